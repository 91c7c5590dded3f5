"""Small bridges with joints, and the sizes that their tests work out by hand."""

from tests.bridges import bar, nodes, triangle

# The worked example's hole: a 25.4 mm bolt in a 12.7 mm plate, 38.1 mm from the edge.
PLATE = {"id": "plate", "E": 200e6, "fy": 248e3, "fu": 400e3}
STEEL = {"id": "steel", "E": 200e6, "fy": 250e3}


def connection(**changes):
    sizes = {"thickness": 0.0127, "diameter": 0.0254, "pitch": 0.08, "gauge": 0.08, "edge_distance": 0.0381}
    return {"id": "J", "material": "plate", "rows": 5, "per_row": 4, "free_length": 0.3, **sizes, **changes}


def small_connection(**changes):
    """Two 20 mm bolts at 100 MPa in one plate: 20 pi kN in shear, and far more in every other check."""
    sizes = {"plates": 1, "rows": 2, "per_row": 1, "diameter": 0.02, "shear_strength": 100e3, "free_length": 0.1}
    return connection(**{**sizes, **changes})


def gusset(**changes):
    """Along the chord it yields at 0.58 x 248 MPa x 1000 mm2 = 143.84 kN; across it, at twice that."""
    sizes = {"plates": 1, "thickness": 0.005, "length": 0.2, "height": 0.4, "shear_factor": 1.0}
    return {"id": "G", "material": "plate", "holes_along": 1, "holes_across": 1, "hole": 0.02, **sizes, **changes}


def joined_triangle(joint=None, **changes):
    """The triangle of `tests.bridges`, whose tie AB carries 40 kN, with a connection at B."""
    members = [bar("A", "B", end_connection="J"), bar("A", "C"), bar("B", "C")]
    data = {"members": members, "materials": [STEEL, PLATE], "connections": [joint or small_connection()]}
    return triangle(**{**data, **changes})


def warren(plates=None, **changes):
    """Three 8 m panels, 3 m deep, with a gusset at B.

    The chord force changes at B by 8 P / 9 under a load P at C, and by 4 P / 9 under one at B: that is the shear
    along the chord.
    """
    points = nodes(A=(0, 0), B=(8, 0), C=(16, 0), D=(24, 0), E=(4, 3), F=(12, 3), G=(20, 3))
    pairs = ("AB", "BC", "CD", "EF", "FG", "AE", "EB", "BF", "FC", "CG", "GD")
    data = {
        "nodes": [{**one, "gusset": "G"} if one["id"] == "B" else one for one in points],
        "members": [bar(*pair) for pair in pairs],
        "supports": [{"node": "A", "fixed": ["x", "y"]}, {"node": "D", "fixed": ["y"]}],
        "materials": [STEEL, PLATE],
        "sections": [{"id": "bar", "A": 0.01, "r": 0.1}],
        "gussets": [plates or gusset()],
        "deck": ["A", "B", "C", "D"],
        "load_cases": [{"id": "dead", "kind": "dead", "loads": [{"node": "C", "fy": -45}]}],
    }
    return triangle(**{**data, **changes})

"""Seeded, irregular trusses that are stable and partly redundant."""

import numpy as np

from tests.bridges import bar, scatter, triangle


def random_truss(seed, dimensions=2, rigid=0.0, tendons=0, counters=0):
    """Each node after the supported ones hangs on as many earlier nodes as it has freedoms, or on one more."""
    random = np.random.default_rng(seed)
    count = dimensions + int(random.integers(3, 6))
    places = random.uniform(-1, 1, (count, dimensions)) + 4 * np.array(
        [(step / 2, step % 2, step % 3 == 2)[:dimensions] for step in range(count)]
    )
    names = [f"N{step}" for step in range(count)]
    members = []
    for step in range(dimensions, count):
        reach = dimensions + (step > dimensions and random.random() < 0.75)
        for other in range(step - reach, step):
            members.append(bar(names[other], names[step], ends="rigid" if random.random() < rigid else "pinned"))
    for member in members:
        member["section"] = str(random.choice(["bar", "heavy"]))
    for at in random.permutation(len(members))[:counters]:
        members[at] |= {"tension_only": True, "ends": "pinned"}

    def loads():
        sizes = random.normal(0, 8, (count, dimensions)) - 10 * np.eye(dimensions)[1]
        return [
            {"node": name, **dict(zip(("fx", "fy", "fz"), size.tolist(), strict=False))}
            for name, size in zip(names, sizes, strict=True)
        ]

    def section(name, scale):
        bending = {"I": 2e-5, "I_out": 1e-5, "J": 1e-5, "Z": 3e-4, "Z_out": 2e-4}
        return {"id": name, "A": 2e-3 * scale, "r": 0.07, **{key: value * scale for key, value in bending.items()}}

    steel = {"id": "steel", "E": 200e6, "fy": 250e3, "random": {"fy": scatter("lognormal", 0.11, 1.1)}}
    held = list("xyz"[:dimensions]) + (["rx", "ry", "rz"] if dimensions == 3 else [])
    return triangle(
        dimensions=dimensions,
        nodes=[
            {"id": name, **dict(zip("xyz", place.tolist(), strict=False))}
            for name, place in zip(names, places, strict=True)
        ],
        members=members,
        supports=[{"node": name, "fixed": held} for name in names[:dimensions]] + [{"node": names[-1], "fixed": ["y"]}],
        sections=[section("bar", 1), section("heavy", 3)],
        materials=[steel],
        tendons=[
            {
                "id": f"T{number}",
                "path": random.choice(names, 3, replace=False).tolist(),
                "A": 3e-4,
                "material": "steel",
                "force": 25.0,
            }
            for number in range(tendons)
        ],
        load_cases=[
            {"id": "dead", "kind": "dead", "loads": loads(), "random": scatter("normal", 0.1, 1.05)},
            {"id": "live", "kind": "live", "loads": loads(), "random": scatter("gumbel", 0.18, 1.2)},
        ],
    )

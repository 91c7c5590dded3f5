import pytest

from tests.bridges import nodes, reference_case, triangle
from trussrel_gui.model.project import Project
from trussrel_gui.results.colours import WORST, bands_for
from trussrel_gui.results.picture import Label, Line
from trussrel_gui.results.truss_picture import truss_picture
from trussrel_gui.results.view import Colouring, TrussView

FORCES = Colouring("Force", "force", "force", {"AB": 40.0, "AC": -50.0, "BC": -50.0})


def texts(picture):
    return {shape.text for shape in picture.shapes if isinstance(shape, Label)}


def lines(picture):
    return [shape for shape in picture.shapes if isinstance(shape, Line)]


def test_the_bare_structure_names_its_nodes_and_members():
    assert texts(truss_picture(triangle(), None, "SI")) == {"A", "B", "C", "AB", "AC", "BC"}


def test_a_view_shows_colours_losses_loads_and_values_in_the_chosen_units():
    view = TrussView("Forces", FORCES, removed=("BC",), marked=("AB",), loads={"C": (0, -60, 0)})
    picture = truss_picture(triangle(), view, "US")
    assert {"AB: 8.99 kip", "13.49 kip"} <= texts(picture)
    by_ends = {tuple(line.points): line for line in lines(picture)}
    assert by_ends[(0, 0), (4, 3)].colour == bands_for(FORCES).colour(-50)
    assert by_ends[(8, 0), (4, 3)].dashed
    assert picture.legend[0][1].endswith("kip")
    assert (WORST, "dashed: taken out") in picture.legend


def test_the_legend_gives_the_magnification_of_the_displaced_shape():
    picture = truss_picture(triangle(), TrussView("Shape", displacements={"C": (0, -0.00315, 0)}), "SI")
    factor = float(picture.legend[-1][1].split("×")[1])
    apex = {line.points[1][1] for line in lines(picture) if line.points[1][0] == 4}
    assert sorted(apex) == pytest.approx([3 - factor * 0.00315, 3])


def test_survey_coordinates_give_the_same_picture():
    far = triangle(nodes=nodes(A=(5e6, 100), B=(5e6 + 8, 100), C=(5e6 + 4, 103)))
    assert truss_picture(far, None, "SI") == truss_picture(triangle(), None, "SI")


def test_the_two_trusses_of_a_3d_bridge_do_not_hide_each_other():
    project = reference_case("crossed36-3d")
    drawn = {frozenset(line.points) for line in lines(truss_picture(project, None, "SI"))}
    assert len(drawn) >= len(project.members)


def test_an_empty_project_has_an_empty_picture():
    assert not truss_picture(Project(), None, "SI").shapes

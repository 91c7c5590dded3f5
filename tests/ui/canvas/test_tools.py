import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from tests.bridges import analyse, bar, column, nodes, reference_case, triangle
from trussrel_gui.errors import InputError
from trussrel_gui.model import edits
from trussrel_gui.model.project import Project
from trussrel_gui.ui.canvas.picking import Plane
from trussrel_gui.ui.canvas.typed_points import typed_point
from trussrel_gui.ui.document import Selection

SHIFT, CONTROL, RIGHT = (
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.ControlModifier,
    Qt.MouseButton.RightButton,
)
TRIANGLE = [[(0, 0), (4, 3)], [(0, 0), (8, 0)], [(4, 3), (8, 0)]]


def test_a_truss_drawn_with_the_mouse_carries_the_hand_calculated_forces(hand):
    hand.press("m")
    hand.click((0, 0), (8, 0), (4, 3), (0, 0))
    hand.escape()
    hand.press("u")
    hand.click((0, 0), (8, 0))
    hand.press("l")
    hand.enter("-60")
    hand.click((4, 3))
    assert hand.spans == TRIANGLE
    forces = column(analyse(hand.project, "static", cases=["Dead"]), "members", "force")
    assert forces == pytest.approx({"M1": 40, "M2": -50, "M3": -50})
    assert hand.document.undo_stack.count() == 6
    hand.document.undo_stack.setIndex(0)
    assert hand.project == Project()


def test_points_lengths_and_angles_can_be_typed(hand):
    hand.press("m")
    hand.enter("0,0", "8<0", "@-4, 300 cm")
    hand.hover((0, 0))
    hand.enter("5")
    assert hand.spans == TRIANGLE


def test_text_that_cannot_be_read_is_kept_and_explained(hand):
    hand.press("n")
    hand.enter("4, 3 kN")
    assert hand.drawing.entry.text() == "4, 3 kN" and "kN" in hand.drawing.entry.meaning.text()
    hand.escape()
    assert not hand.drawing.entry.isVisible() and not hand.project.nodes and hand.canvas.tool.name == "node"


@pytest.mark.parametrize(
    ("text", "units", "decimal_comma", "point"),
    [
        ("12,3", "SI", True, (12.3, 0, 0)),
        ("12,3; 4", "SI", False, (12.3, 4, 0)),
        ("12,3 4,5", "SI", True, (12.3, 4.5, 0)),
        ("10, 5", "US", False, (3.048, 1.524, 0)),
        ("2<90", "SI", False, (0, 2, 0)),
    ],
)
def test_typed_points_follow_the_units_and_the_decimal_comma(text, units, decimal_comma, point):
    assert typed_point(text, units, Plane(2, 0), (0, 0, 0), (1, 0, 0), decimal_comma) == pytest.approx(point)


def test_an_offset_needs_a_point_to_start_from():
    with pytest.raises(InputError, match="no point to measure from"):
        typed_point("@1, 2", "SI", Plane(2, 0), None, None)


def test_points_snap_to_nodes_midpoints_and_intersections(hand):
    corners = nodes(A=(0, 0), B=(8.13, 0), C=(8.13, 3.07), D=(0, 6.14))
    hand.open(triangle(nodes=corners, members=[bar("A", "B"), bar("A", "C"), bar("B", "D")]))
    hand.press("n")
    for kind, point in (("node", (8.13, 3.07)), ("midpoint", (4.065, 0)), ("intersection", (5.42, 3.07 * 2 / 3))):
        bare = hand.canvas.grab().toImage()
        hand.hover(hand.pixel(point) + QPoint(3, -2))
        assert (hand.canvas.tool.aim.kind, hand.canvas.tool.aim.point[:2]) == (kind, pytest.approx(point))
        assert hand.canvas.grab().toImage() != bare
    hand.click(hand.pixel(point) + QPoint(3, -2))
    assert (len(hand.project.members), hand.document.undo_stack.count()) == (5, 1)


def test_a_chord_drawn_through_nodes_is_joined_to_them_and_never_doubled(hand):
    hand.press("n")
    hand.click((0, 0), (4, 0), (8, 0))
    hand.press("m")
    hand.drag((0, 0), (8, 0))
    hand.drag((8, 0), (4, 0))
    assert hand.spans == [[(0, 0), (4, 0)], [(4, 0), (8, 0)]]


def test_a_chain_goes_on_from_the_last_point_after_an_undo(hand):
    hand.press("m")
    hand.click((0, 0), (8, 0), (12, 5))
    hand.press("z", CONTROL)
    hand.click((4, 3), (0, 0))
    assert hand.spans == TRIANGLE


def test_escape_backs_out_one_thing_at_a_time(hand):
    hand.open(triangle())
    hand.click((4, 3))
    hand.drag((4, 3), (5, 2), before_release=hand.escape)
    assert hand.project == triangle() and hand.canvas.scene.xyz[2].tolist() == [4, 3, 0]
    hand.press("t")
    hand.click((0, 0), (8, 0))
    hand.escape()
    assert (hand.canvas.tool.name, hand.project.tendons) == ("tendon", ())
    hand.escape()
    assert hand.canvas.tool.name == "select" and hand.document.selection
    hand.escape()
    assert not hand.document.selection


@pytest.mark.parametrize(("east", "north"), [(0, 0), (512_345.0, 6_234_567.0)])
def test_a_drag_is_one_undo_step_at_any_coordinates(hand, east, north):
    hand.open(edits.move(triangle(), "ABC", (east, north, 0)))
    hand.drag((east + 4, north + 3), (east + 5, north + 2))
    assert (hand.places["C"], hand.document.undo_stack.count()) == ((east + 5, north + 2), 1)
    hand.enter("@0.25, 0")
    assert hand.places["C"] == (east + 5.25, north + 2)


def test_a_node_dropped_on_another_hands_over_its_support(hand):
    supports = [{"node": "A", "fixed": ["x", "y"]}, {"node": "D", "fixed": ["y"]}]
    places = nodes(A=(0, 0), B=(8, 0), C=(4, 3), D=(9, 1))
    hand.open(triangle(nodes=places, members=[bar("A", "B"), bar("A", "C"), bar("D", "C")], supports=supports))
    hand.drag((9, 1), (8, 0))
    assert hand.spans == TRIANGLE and hand.project.supports == triangle().supports


def test_a_box_takes_what_is_inside_and_backwards_what_it_touches(hand):
    hand.open(triangle())
    hand.drag((-0.5, 3.3), (4.5, -0.5))
    assert hand.document.selection == Selection(frozenset("AC"), frozenset(["AC"]))
    hand.drag((7, 2.5), (5, 1))
    assert hand.document.selection == Selection(members=frozenset(["BC"]))
    hand.click((2, 0), (6, 1.5), keys=SHIFT)
    assert hand.document.selection == Selection(members=frozenset(["AB"]))


def test_each_twin_member_can_be_picked(hand):
    hand.open(triangle(members=[bar("A", "B"), bar("B", "A")]))
    picked = set()
    for _ in range(2):
        hand.click((3, 0))
        picked |= hand.document.selection.members
    assert picked == {"AB", "BA"}


def test_tendons_the_deck_and_live_loads_are_drawn(hand):
    hand.open(triangle())
    hand.press("t")
    hand.click((0, 0), (4, 3), (8, 0))
    hand.click((6, 3), button=RIGHT)
    hand.press("d")
    hand.drag((8.5, 0.5), (-0.5, -0.5))
    hand.press("l")
    case = hand.drawing.tools["load"].case
    case.setCurrentText("New live case")
    case.activated.emit(case.currentIndex())
    hand.click((8, 0), (4, 3))
    hand.click((8, 0), keys=SHIFT)
    assert (hand.project.tendons[0].path, hand.project.deck) == (("A", "C", "B"), ("A", "B"))
    assert [(one.kind, [load.fy for load in one.loads]) for one in hand.project.load_cases] == [
        ("dead", [-60]),
        ("live", [-100]),
    ]


def test_the_context_menu_acts_on_what_is_under_the_cursor(hand):
    hand.open(triangle())
    hand.click((2, 0), button=RIGHT)
    [menu] = [one for one in hand.canvas.findChildren(QMenu) if one.isVisible()]
    entry = hand.drawing.controls.commands["delete"]
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(entry).center())
    assert [member.id for member in hand.project.members] == ["AC", "BC"]


def test_the_3d_view_is_turned_and_picked_from(hand):
    hand.open(reference_case("crossed36-3d"))
    far = next(node for node in hand.project.nodes if node.id == "NU3")
    before = hand.pixel(edits.place_of(far))
    hand.drag(QPoint(30, 60), QPoint(110, 80))
    assert (hand.pixel(edits.place_of(far)) - before).manhattanLength() > 20
    hand.click(edits.place_of(far))
    assert hand.document.selection.nodes == {"NU3"} and hand.document.undo_stack.count() == 0


def test_a_stringers_nodes_do_not_hide_the_chord_in_front_of_them(hand):
    beam = [bar("P", "Q", ends="rigid"), bar("Q", "R", ends="rigid")]
    places = nodes(A=(0, 0, 6), B=(8, 0, 6), C=(4, 3, 6), P=(0, 0, 3), Q=(4, 0, 3), R=(8, 0, 3))
    hand.open(triangle(dimensions=3, nodes=places, members=[bar("A", "B"), *beam]))
    hand.press("1", CONTROL)
    hand.click((4, 0))
    assert hand.document.selection == Selection(members=frozenset(["AB"]))


def test_in_plan_a_member_is_drawn_at_the_level_of_its_first_node(hand):
    hand.open(triangle(dimensions=3, nodes=nodes(A=(0, 0, 0), B=(8, 0, 6), C=(4, 3, 0))))
    hand.press("2", CONTROL)
    hand.press("m")
    hand.click((4, 3, 0), (2, 0, 5))
    assert edits.place_of(hand.project.nodes[-1]) == (2, 3, 5)

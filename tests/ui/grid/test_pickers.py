import math

import pytest
from PySide6.QtCore import Qt

from tests.bridges import triangle
from trussrel_gui.model import edits
from trussrel_gui.model.project import by_id
from trussrel_gui.model.project_file import load_project, save_project
from trussrel_gui.model.sections.shapes import Tube
from trussrel_gui.ui.document import Selection
from trussrel_gui.ui.features.grids import choose_section, choose_steel
from trussrel_gui.ui.sections.grade_dialog import GradeDialog
from trussrel_gui.ui.sections.picker import SectionPicker


def shown(window, kind):
    return next(dialog for dialog in window.findChildren(kind) if dialog.isVisible())


def test_a_listed_section_goes_to_the_selected_members_once(qtbot, window, document):
    for name in ("AB", "AC"):
        document.select(Selection(members=frozenset({name})))
        choose_section(window)
        picker = shown(window, SectionPicker)
        qtbot.keyClicks(picker.tables.search, "w12 x 65")
        assert picker.figures["r"].text() == "76.7 mm"
        qtbot.keyClick(picker.tables.search, Qt.Key.Key_Return)
    assert [member.section for member in document.project.members] == ["W12X65", "W12X65", "bar"]
    assert (len(document.project.sections), document.undo_stack.count()) == (2, 2)


def test_dimensions_replace_a_placeholder(window, document, sheet):
    document.reset(triangle(sections=[{"id": "bar", "A": 0.001, "An": 0.0008, "r": 0.05, "placeholder": True}]))
    sections = sheet("Sections")
    sections.click(0, "id")
    choose_section(window, sorted(sections.view.chosen_ids()))
    picker = shown(window, SectionPicker)
    picker.sources.setCurrentWidget(picker.dimensions)
    picker.dimensions.shape.setCurrentText("Welded box")
    editors = picker.dimensions.forms["Welded box"].editors
    editors["web"].setText("200")
    picker.accept()
    assert ("too thick" in picker.notice.text(), picker.figures["A"].text()) == (True, "")
    editors["web"].setText("6")
    assert "slender" in picker.notice.text()
    picker.accept()
    [section] = document.project.sections
    assert (section.id, section.placeholder, section.An) == ("bar", False, None)
    assert (section.A, section.Q < 1) == (pytest.approx(2 * 0.35 * 0.016 + 2 * 0.368 * 0.006), True)
    assert section.description == "Box 400×350×6×16 mm"


def test_q_and_z_follow_the_steel_unless_they_were_typed(document, sheet, tmp_path):
    values = Tube(diameter=0.4, wall=0.008).profile().section_values(250e3, 200e6)
    save_project(triangle(sections=[{"id": "bar", **values}]), tmp_path / "tube.trussrel")
    document.reset(load_project(tmp_path / "tube.trussrel"))
    plastic, elastic = (0.4**3 - 0.384**3) / 6, math.pi * (0.4**4 - 0.384**4) / (32 * 0.4)
    slender = 0.038 * 200e3 / (690 * 50) + 2 / 3  # AISC 360-10 E7-19

    def strengths():
        return document.project.sections[0].Q, document.project.sections[0].Z

    assert strengths() == pytest.approx((1, plastic))
    sheet("Materials").enter(0, "fy", "690")
    assert strengths() == pytest.approx((slender, slender * elastic))
    document.undo_stack.undo()
    sheet("Sections").enter(0, "Q", "0.7")
    document.edit("Add", lambda project: edits.add_items(project, "materials", {"id": "S690", "E": 2e8, "fy": 690e3}))
    sheet("Members").enter(1, "material", "S690")
    assert strengths() == pytest.approx((0.7, slender * elastic))


def test_every_shape_is_sketched_in_both_systems(window, document):
    for units in ("SI", "US"):
        document.reset(triangle(units=units))
        picker = SectionPicker(document, window)
        picker.sources.setCurrentWidget(picker.dimensions)
        for shape in picker.dimensions.forms:
            picker.dimensions.shape.setCurrentText(shape)
            picker.turned.toggle()
            assert picker.sketch.picture, picker.notice.text()


def test_a_grade_comes_with_statistics(window, document):
    document.select(Selection(members=frozenset({"AB"})))
    choose_steel(window)
    dialog = shown(window, GradeDialog)
    dialog.grade.setCurrentText("A36")
    dialog.accept()
    steel = by_id(document.project.materials)[document.project.members[0].material]
    assert (steel.id, steel.fy, steel.random.fy.distribution) == ("A36", pytest.approx(248.2e3, rel=1e-4), "lognormal")


@pytest.mark.parametrize(
    ("name", "description", "becomes"),
    [("IPE 100", "IPE 100", "HEB 200"), ("Tube 90×5", "Tube 90×5 mm (edited)", "HEB 200"), ("T", "Tube 90×5 mm", "T")],
)
def test_a_replaced_section_loses_a_name_that_only_repeats_its_shape(window, document, name, description, becomes):
    document.reset(edits.change_items(triangle(), "sections", ["bar"], id=name, description=description))
    picker = SectionPicker(document, window, [name])
    picker.tables.search.setText("HEB 200")
    picker.accept()
    assert document.project.members[0].section == becomes


def test_with_nothing_selected_the_pickers_replace_a_placeholder(window, document):
    for key, choose, kind in (("sections", choose_section, SectionPicker), ("materials", choose_steel, GradeDialog)):
        [old] = getattr(document.project, key)
        document.reset(document.project.replace(**{key: (old.replace(placeholder=True),)}))
        choose(window)
        shown(window, kind).accept()
        assert [one.placeholder for one in getattr(document.project, key)] == [False]

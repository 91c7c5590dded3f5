import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLineEdit, QWizard

from tests.bridges import triangle
from tests.concrete import loaded_section
from trussrel_gui.model.concrete_presets import concretes
from trussrel_gui.model.project import Analysis, Project
from trussrel_gui.results.picture import Label
from trussrel_gui.ui.features.concrete import PAGE


@pytest.fixture
def editor(window):
    analysis = Analysis(id="loss", type="tendon_loss", section="B20-hogging", bending="hogging")
    window.document.reset(Project(concrete_sections=(loaded_section(fct=3066.0),), analyses=(analysis,)))
    return window.centre.pages[PAGE].content()


def stored(window):
    return window.document.project.concrete_sections[0]


def page(editor, title):
    editor.topics.setCurrentIndex(list(editor.pages).index(title))
    return editor.pages[title]


def type_in(qtbot, field, text, end=Qt.Key.Key_Return):
    field.setFocus()
    field.selectAll()
    qtbot.keyClicks(field, text)
    qtbot.keyClick(field, end)


def choose(qtbot, combo, text):
    combo.setFocus()
    combo.setCurrentText(text)
    combo.textActivated.emit(text)
    qtbot.wait(10)


def trigger(window, text):
    [action] = [one for one in window.findChildren(QAction) if one.text().replace("&", "") == text]
    action.trigger()


@pytest.mark.parametrize("text", ["Concrete girder", "Add a concrete section"])
def test_a_project_starts_from_the_welcome_page(open_window, text):
    window = open_window()
    trigger(window, text)
    assert window.centre.pages[PAGE].content().isVisible()
    assert stored(window).concrete.fct == concretes()["C35/45"].fct


def test_a_section_joins_a_truss(window):
    window.document.reset(triangle())
    trigger(window, "Add a concrete section")
    assert window.centre.pages[PAGE].content().isVisible()
    assert len(window.document.project.members) == 3


def test_a_typed_number_is_one_undo_step_and_is_drawn(window, editor, qtbot):
    type_in(qtbot, page(editor, "Shape").form.editors["height"], "1500")
    assert (stored(window).height, window.document.undo_stack.count()) == (1.5, 1)
    assert "1500.0 mm" in [one.text for one in editor.preview.picture.picture.shapes if isinstance(one, Label)]
    window.document.undo_stack.undo()
    assert editor.pages["Shape"].form.editors["height"].text() == "1200"


def test_an_impossible_draft_is_kept_until_it_is_mended(window, editor, qtbot):
    type_in(qtbot, page(editor, "Shape").form.editors["height"], "1000")
    assert "outside the concrete" in editor.notice.text()
    assert stored(window).height == 1.2
    view = page(editor, "Layers").form.editors["bars"].view
    view.setCurrentIndex(view.model().index(1, 1))
    view.edit(view.currentIndex())
    type_in(qtbot, view.findChild(QLineEdit), "930")
    qtbot.waitUntil(lambda: stored(window).height == 1.0)
    assert stored(window).bars[1].depth == pytest.approx(0.93)
    assert not editor.notice.isVisible()


def test_a_shortcut_sees_what_is_being_typed(window, editor, qtbot):
    type_in(qtbot, page(editor, "Shape").form.editors["height"], "1300", Qt.Key.Key_F2)
    assert stored(window).height == 1.3


def test_every_shape_keeps_the_webs_total_width(window, editor, qtbot):
    for text, strips in (("Box", 3), ("I", 3), ("Rectangle", 1), ("T", 2)):
        choose(qtbot, page(editor, "Shape").form.editors["shape"], text)
        assert (stored(window).shape.lower(), len(stored(window).strips)) == (text.lower(), strips)
        assert stored(window).total_web_width == pytest.approx(1.35)


def test_a_preset_changes_the_material_and_shows_its_curve(window, editor, qtbot):
    choose(qtbot, page(editor, "Concrete").preset, "C50/60")
    assert stored(window).concrete == concretes()["C50/60"]
    assert editor.preview.curve.isVisible()
    type_in(qtbot, editor.pages["Concrete"].form.editors["fct"], "2")
    assert editor.pages["Concrete"].preset.currentText() == "Your own values"
    assert "unsafe" in editor.preview.notice.text()


def test_only_changed_scatter_is_stored(window, editor, qtbot):
    editors = page(editor, "Scatter").form.editors
    type_in(qtbot, editors["fct"].form.editors["cov"], "0.2")
    choose(qtbot, editors["model"].choice, "Fixed: no scatter")
    random = stored(window).random
    assert (random.fct.cov, random.model.cov, random.fc) == (0.2, 0, None)
    assert "Asp" not in random.fct.source


def test_a_girder_is_typed_in(window, editor, qtbot):
    girder = page(editor, "Loads").form.editors["girder"]
    girder.switch.click()
    type_in(qtbot, girder.form.editors["spans"], "20; 25")
    assert stored(window).girder.spans == (20, 25)


def test_renaming_copying_and_deleting(window, editor, qtbot):
    type_in(qtbot, page(editor, "Shape").form.editors["id"], "Pier")
    assert window.document.project.analyses[0].settings["section"] == "Pier"
    editor.buttons["Copy"].click()
    assert editor.section == window.document.project.concrete_sections[1]
    type_in(qtbot, editor.pages["Shape"].form.editors["id"], "Pier")
    assert "Pier" in editor.notice.text()
    editor.buttons["Delete"].click()
    assert [one.id for one in window.document.project.concrete_sections] == [editor.chooser.currentText()] == ["Pier"]


def test_other_units_change_no_stored_number(window, editor, qtbot):
    before = stored(window)
    window.document.edit("Units", lambda project: project.replace(units="US"))
    type_in(qtbot, page(editor, "Shape").form.editors["height"], "50")
    assert stored(window).height == pytest.approx(1.27)
    assert stored(window).replace(height=1.2) == before
    assert editor.pages["Shape"].isVisible()


def test_the_wizard_starts_on_the_shown_section_and_gives_the_verdict(window, editor, settle):
    editor.buttons["Tendon loss…"].click()
    wizard = window.analyses.wizard
    for _ in wizard.steps:
        if wizard.currentPage().short_name != "Review":
            wizard.button(QWizard.WizardButton.NextButton).click()
    wizard.button(QWizard.WizardButton.FinishButton).click()
    settle(window)
    run = window.document.shown_run
    assert (run.settings.section, run.settings.bending) == ("B20-hogging", "hogging")
    assert run.result.value("outcome") == "warns by cracking"

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocumentFragment

from tests.bridges import triangle
from trussrel_gui.model import edits
from trussrel_gui.studies.running import run_analysis
from trussrel_gui.ui.document import Selection


@pytest.fixture
def inspect(window, document):
    def select(key, *names):
        document.select(Selection(**{key: frozenset(names)}))
        return window.workspace.inspector.content.content().panels[key]

    return select


def retype(qtbot, edit, text):
    edit.selectAll()
    qtbot.keyClicks(edit, text)
    qtbot.keyClick(edit, Qt.Key.Key_Return)


def words(facts):
    return " ".join(QTextDocumentFragment.fromHtml(facts.text()).toPlainText().split())


def test_several_members_are_edited_at_once(qtbot, document, inspect):
    document.reset(edits.change_items(triangle(), "members", ["AB"], K=0.9))
    panel = inspect("members", "AB", "AC")
    field = panel.fields["K"]
    assert (panel.heading.text(), field.text(), field.placeholderText()) == ("2 members", "", "varies")
    qtbot.keyClick(field, Qt.Key.Key_Return)
    retype(qtbot, field, "0,75")
    qtbot.keyClick(panel.fields["ends"], Qt.Key.Key_Down)
    found = [(member.K, member.ends) for member in document.project.members]
    assert (found, document.undo_stack.count()) == ([(0.75, "rigid"), (0.75, "rigid"), (1, "pinned")], 2)
    panel.fields["tension_only"].click()
    assert "pinned ends" in panel.notice.text()
    assert not panel.fields["tension_only"].isChecked()


def test_a_node_is_moved_renamed_and_supported(qtbot, document, inspect):
    panel = inspect("nodes", "C")
    assert "Fy -60.0 kN" in words(panel.facts)
    retype(qtbot, panel.fields["y"], "tall")
    assert (panel.fields["y"].text(), "not a number" in panel.notice.text()) == ("tall", True)
    retype(qtbot, panel.fields["y"], "10 ft")
    retype(qtbot, panel.fields["id"], "<b>Apex")
    panel.fields["fixed x"].click()
    support = document.project.supports[-1]
    assert (document.project.nodes[2].y, support.node, support.fixed) == (3.048, "<b>Apex", ("x",))
    assert panel.heading.text() == "Node <b>Apex"


def test_results_are_shown_and_go_stale(qtbot, document, inspect):
    document.reset(triangle(analyses=[{"id": "Forces", "type": "static", "cases": ["dead"]}]))
    document.add_run(run_analysis(document.project, document.project.analyses[0]))
    assert "-50.0 to 40.0 kN" in words(inspect("members", "AB", "AC").headline)
    panel = inspect("members", "AB")
    assert ("40.0 kN" in words(panel.headline), panel.doubt.text()) == (True, "")
    retype(qtbot, panel.fields["K"], "2")
    assert "out of date" in panel.doubt.text()
    assert "KL / r 320" in words(panel.facts)

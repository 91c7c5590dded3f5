"""The joint editor, driven as a user does."""

import pytest
from PySide6.QtGui import QAction

from tests.joints import warren
from trussrel_gui.model.project import by_id
from trussrel_gui.ui.document import Selection
from trussrel_gui.ui.joints.dialog import JointDialog


@pytest.fixture
def editor(window):
    window.document.reset(warren())

    def opened(text, **selected):
        window.document.select(Selection(**{key: frozenset(names) for key, names in selected.items()}))
        next(one for one in window.findChildren(QAction) if one.text().replace("&", "") == text).trigger()
        return next(one for one in window.findChildren(JointDialog) if one.isVisible())

    return opened


def retype(qtbot, dialog, key, text):
    field = dialog.form.editors[key]
    field.selectAll()
    qtbot.keyClicks(field, text + "\t")


def test_one_connection_goes_to_all_selected_members_in_one_undoable_edit(window, editor, qtbot):
    dialog = editor("Connection…", members=["EB", "BF"])
    before = dialog.strengths.topLevelItem(0).text(2)
    retype(qtbot, dialog, "rows", "3")
    assert dialog.strengths.topLevelItem(0).text(2) != before
    assert dialog.usage.text() == "4 member ends will have it"
    dialog.accept()
    [joint] = window.document.project.connections
    assert (joint.rows, joint.material, joint.random.bearing.bias) == (3, "plate", 1.05)
    assert [one.id for one in window.document.project.members if one.connections == (joint.id,) * 2] == ["EB", "BF"]
    window.document.undo_stack.undo()
    assert window.document.project == warren()


def test_rivets_without_a_strength_are_refused_and_the_editor_stays(window, editor):
    dialog = editor("Connection…", members=["EB"])
    dialog.form.editors["fastener"].set_value("rivet")
    dialog.accept()
    assert dialog.isVisible()
    assert not window.document.project.connections
    dialog.reject()


def test_a_gusset_that_is_renamed_stays_at_its_nodes(window, editor, qtbot):
    dialog = editor("Gusset…", nodes=["B"])
    assert dialog.which.value() == "G"
    retype(qtbot, dialog, "id", "Lower")
    dialog.accept()
    assert by_id(window.document.project.nodes)["B"].gusset == "Lower"

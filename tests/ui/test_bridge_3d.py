from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialogButtonBox

from trussrel_gui.model.templates import Template, make_bridge
from trussrel_gui.ui.forms import FormDialog


def test_one_dialog_makes_the_bridge_and_one_undo_takes_it_back(window, qtbot):
    plane = make_bridge(Template(panels=4, span=20.0, depth=3.0))
    window.document.reset(plane)
    [make] = [one for one in window.findChildren(QAction) if "3D bridge" in one.text()]
    make.trigger()
    dialog = window.findChild(FormDialog)
    spacing = dialog.content.editors["spacing"]
    spacing.selectAll()
    qtbot.keyClicks(spacing, "30 ft\t")
    qtbot.mouseClick(dialog.buttons.button(QDialogButtonBox.StandardButton.Ok), Qt.MouseButton.LeftButton)
    assert round(max(node.z for node in window.document.project.nodes), 6) == 9.144
    assert not make.isEnabled()
    window.document.undo_stack.undo()
    assert window.document.project == plane

"""Connections and gussets: their editor, and their tables under the drawing."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from trussrel_gui.ui.widgets import action, tool_button
from trussrel_gui.ui.workbench import Workbench

ORDER = 25


def install(bench: Workbench) -> None:
    actions = [
        action(bench.widget, text, partial(open_editor, bench, key), glyph="joint", tip=tip)
        for text, key, tip in (
            ("Connectio&n…", "connections", "The plates and the bolts or rivets at members' ends"),
            ("G&usset…", "gussets", "The whole plates at nodes, to be checked for shear"),
        )
    ]

    def enable() -> None:
        for one in actions:
            one.setEnabled(bool(bench.document.project.members))

    bench.document.changed.connect(enable)
    enable()
    for one in actions:
        bench.add_action("Model", one)
    bench.add_tab("Joints", partial(_tab, bench))


def open_editor(bench: Workbench, key: str, name: str | None = None) -> None:
    from trussrel_gui.ui.joints.dialog import JointDialog

    dialog = JointDialog(bench.document, key, bench.widget, name)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()


def _tab(bench: Workbench) -> QWidget:
    from trussrel_gui.ui.grid.page import GridPage, PageChoice
    from trussrel_gui.ui.joints.tables import Connections, Gussets

    def edit(page: GridPage, key: str) -> None:
        open_editor(bench, key, min(page.view.chosen_ids(), default=None))

    choice = PageChoice({"Connections": Connections, "Gussets": Gussets}, bench)
    for title, page in choice.pages.items():
        page.setProperty("manual", "joints.md")
        opens = action(page, "Sketch and assign…", partial(edit, page, title.lower()), glyph="joint")
        page.tools.insertWidget(page.tools.indexOf(page.count) - 1, tool_button(opens, labelled=True))
    return choice

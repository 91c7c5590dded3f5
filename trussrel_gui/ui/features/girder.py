"""The twin box girder: a new one from its dimensions, and a change to them."""

from trussrel_gui.ui.widgets import action
from trussrel_gui.ui.workbench import Workbench

ORDER = 6


def install(bench: Workbench) -> None:
    tip = "Two steel boxes under a slab, as a grillage: does it survive a fracture?"
    new = action(bench.widget, "Twin box girder…", lambda: _ask(bench, False), glyph="girder", tip=tip)
    tip = "Change the dimensions or moment-curvature laws that the grillage is made from"
    change = action(bench.widget, "Girder dimensions…", lambda: _ask(bench, True), glyph="girder", tip=tip)

    def enable() -> None:
        change.setVisible(bench.document.project.girder is not None)

    bench.document.changed.connect(enable)
    enable()
    bench.add_action("File", new, submenu="New from template")
    bench.add_starter(new)
    bench.add_action("Model", change)


def _ask(bench: Workbench, changing: bool) -> None:
    from trussrel_gui.ui.girder.dialog import GirderDialog

    GirderDialog(bench, changing).open()

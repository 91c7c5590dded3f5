"""The drawing, with its tools and editing commands."""

from trussrel_gui.errors import Motion
from trussrel_gui.ui.canvas.controls import PAGE, Controls
from trussrel_gui.ui.document import Selection
from trussrel_gui.ui.workbench import Workbench

ORDER = 10


def install(bench: Workbench) -> None:
    controls = Controls(bench)

    def reveal(selection: Selection, motion: Motion | None) -> None:
        bench.show_centre(PAGE)
        controls.drawing.reveal(selection, motion)

    bench.add_centre(
        PAGE, lambda: controls.drawing, lambda project: bool(project.nodes or not project.concrete_sections)
    )
    bench.on_reveal(reveal)

"""Help > Verify Installation."""

from typing import TYPE_CHECKING

from trussrel_gui.progress import Progress
from trussrel_gui.ui.widgets import action
from trussrel_gui.ui.workbench import Workbench

if TYPE_CHECKING:
    from trussrel_gui.verification.installation import Verification

ORDER = 90


def install(bench: Workbench) -> None:
    def show(verification: "Verification") -> None:
        from trussrel_gui.ui.window.verification_dialog import VerificationDialog

        VerificationDialog(bench, verification).show()

    def start() -> None:
        bench.run_task("Verifying the installation", _verify, show)

    tip = "Run every kind of study on problems with known answers"
    bench.add_action("Help", action(bench.widget, "&Verify installation", start, glyph="pass", tip=tip))


def _verify(progress: Progress) -> "Verification":
    from trussrel_gui.verification.installation import verify_installation

    return verify_installation(progress)

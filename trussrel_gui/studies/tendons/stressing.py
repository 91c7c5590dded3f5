"""What the engineer must know before a tendon is stressed as stated."""

from trussrel_gui.model.project import Project
from trussrel_gui.model.tendon_losses import loss_account
from trussrel_gui.results.text import amount

_UNEVEN = 0.15  # of the mean force along a tendon


def stressing_warnings(project: Project) -> list[str]:
    found = []
    for tendon in project.tendons:
        account = loss_account(project, tendon)
        if (jacking := account.jacking(tendon.force)) > account.allowed_at_jack * (1 + 1e-6):
            found.append(
                f"Tendon {tendon.id} needs {amount(jacking, 'force')} at the jack, but its steel allows only "
                f"{amount(account.allowed_at_jack, 'force')} (0.8 fu and 0.9 fy). Give it more area."
            )
        spread = (max(account.after_friction) - min(account.after_friction)) / account.mean_after_friction
        if spread > _UNEVEN:
            found.append(
                f"Friction makes the force in tendon {tendon.id} vary by {spread:.0%} along it, while the analysis "
                "takes one force. Jack it from both ends."
            )
    return found

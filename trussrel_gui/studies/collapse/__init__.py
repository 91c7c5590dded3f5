"""Pushdown, sudden loss and their reliability."""

TITLE = "Progressive collapse"
TYPES: tuple[str, ...] = (
    "pushdown",
    "sudden_loss",
    "sudden_loss_ranking",
    "collapse_reliability",
    "four_indices",
    "collapse_risk",
)

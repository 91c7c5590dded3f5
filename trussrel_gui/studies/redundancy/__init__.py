"""Which members the bridge cannot afford to lose."""

TITLE = "Redundancy"
TYPES: tuple[str, ...] = ("redundancy",)

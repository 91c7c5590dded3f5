"""What post-tensioning buys, and design to a target index."""

TITLE = "Post-tensioning and design"
TYPES: tuple[str, ...] = ("partial_factors", "sizing")

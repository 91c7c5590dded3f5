"""What post-tensioning buys, and design to a target index."""

TITLE = "Post-tensioning and design"
TYPES: tuple[str, ...] = ("tendon_comparison", "tendon_force", "partial_factors", "sizing")

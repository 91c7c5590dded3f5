"""Pushdown, sudden loss and their reliability."""

TITLE = "Progressive collapse"
TYPES: tuple[str, ...] = ()

"""Indices found by sampling."""

TITLE = "Sampling and your own limit states"
TYPES: tuple[str, ...] = ("limit_state",)

"""Indices found by sampling."""

TITLE = "Sampling and your own limit states"
TYPES: tuple[str, ...] = ("member_sampling", "deflection_reliability", "limit_state")

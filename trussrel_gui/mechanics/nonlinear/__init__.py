"""Pushdown and sudden loss of pinned and rigid-jointed structures, for many samples at once."""

"""Runs projects whose answers are known, and sets ours beside them."""

"""Choosing steel sections and grades."""

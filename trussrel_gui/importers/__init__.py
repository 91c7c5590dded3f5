"""Drawings and tables from other programs."""

"""Bending of post-tensioned concrete sections with bonded tendons, and the moments in their girders."""

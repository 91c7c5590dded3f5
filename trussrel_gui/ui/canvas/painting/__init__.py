"""Paints a scene, in pixels, on the screen or into a file."""

"""The tools, each of which turns gestures on the canvas into edits."""

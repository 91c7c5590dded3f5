"""The drawing: what it shows, its tools and the edits that start from it."""

"""Grillages: section analysis, and hinges from moment-curvature laws."""

"""The tables under the drawing, and the inspector beside it."""

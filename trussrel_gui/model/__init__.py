"""The project as an immutable value: its records, checks, edits, units and file."""

"""The live list of problems, and the stability in the status bar."""

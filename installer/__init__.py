"""Builds what users install. `python -m installer --help` lists the commands."""

"""Each module here plugs one feature into the window.

It has `ORDER`, which places its menu entries and tabs, and `install(bench: Workbench)`. All are imported at start-up,
so they import their dialogs and numerical code only when these are first used.
"""

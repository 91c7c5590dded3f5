"""The drawing's colours by name."""

from PySide6.QtGui import QColor

from trussrel_gui.ui import theme

_LOAD = ("#8a3fb0", "#cf9bee")  # light, dark: apart from every band of a result
_PRINTED = {
    "ink": "#1d2530",
    "muted": "#5b6675",
    "faint": "#aab3bf",
    "paper": "#ffffff",
    "panel": "#f2f4f7",
    "fail": "#b8202b",
    "caution": "#8f5a00",
    "caution_wash": "#fff3d9",
    "load": _LOAD[0],
}


def screen_ink(name: str) -> QColor:
    return theme.colour(_LOAD[theme.is_dark()] if name == "load" else name)


def printed_ink(name: str) -> QColor:
    """An exported picture is for paper, whatever the theme."""
    return QColor(_PRINTED.get(name, name))

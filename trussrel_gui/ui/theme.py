"""The light and dark themes. Widgets that paint themselves hear of a change by `QEvent.PaletteChange`."""

from string import Template
from typing import Literal

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from trussrel_gui.bundled import bundled

Mode = Literal["system", "light", "dark"]

_COLOURS = {  # light, dark
    "ink": ("#1d2530", "#e4e8ee"),
    "muted": ("#5b6675", "#a0aab8"),
    "faint": ("#aab3bf", "#5d6775"),
    "edge": ("#bcc4cf", "#4b5463"),
    "ticked": ("#1d5fb8", "#3b7fd6"),
    "rule": ("#d8dde4", "#363d48"),
    "paper": ("#ffffff", "#1b1f26"),
    "stripe": ("#f8f9fb", "#1f242c"),
    "panel": ("#f2f4f7", "#252a33"),
    "hover": ("#e4e9f0", "#323945"),
    "accent": ("#1d5fb8", "#6aa8f5"),
    "on_accent": ("#ffffff", "#10151c"),
    "accent_wash": ("#dfebfb", "#263c5a"),
    "pass": ("#16754a", "#5fcf97"),
    "pass_wash": ("#e4f5ec", "#1b3429"),
    "fail": ("#b8202b", "#ff8b8b"),
    "fail_wash": ("#fde9ea", "#43242a"),
    "caution": ("#8f5a00", "#f0b750"),
    "caution_wash": ("#fff3d9", "#3d3220"),
}
_Role = QPalette.ColorRole
_ROLES = {
    "panel": (_Role.Window, _Role.Button),
    "ink": (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText),
    "paper": (_Role.Base, _Role.ToolTipBase),
    "stripe": (_Role.AlternateBase,),
    "accent": (_Role.Highlight, _Role.Link, _Role.LinkVisited, _Role.Accent),
    "on_accent": (_Role.HighlightedText,),
    "muted": (_Role.PlaceholderText,),
    "rule": (_Role.Mid, _Role.Midlight),
}
_dark: bool | None = None


def is_dark() -> bool:
    return bool(_dark)


def colour(name: str) -> QColor:
    """A colour of the current theme by its name in `_COLOURS`; "#rrggbb" stands for itself."""
    return QColor(_COLOURS[name][is_dark()] if name in _COLOURS else name)


def chosen_mode() -> Mode:
    """The user's choice, as it was last stored."""
    stored = QSettings().value("theme")
    return "light" if stored == "light" else "dark" if stored == "dark" else "system"


def apply_theme(mode: Mode) -> None:
    global _dark
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    dark = mode == "dark" or (mode == "system" and system_is_dark)
    if dark == _dark:
        return
    if _dark is None:
        application.setStyle("Fusion")
    _dark = dark
    application.setPalette(_palette())
    application.setStyleSheet(_style_sheet())


def _palette() -> QPalette:
    palette = QPalette(colour("panel"))
    for name, roles in _ROLES.items():
        for role in roles:
            palette.setColor(role, colour(name))
    for role in _ROLES["ink"]:
        palette.setColor(QPalette.ColorGroup.Disabled, role, colour("faint"))
    return palette


def _style_sheet() -> str:
    controls = bundled("resources/controls").as_posix()
    sheet = Template(bundled("resources/window.qss").read_text(encoding="utf-8"))
    return sheet.substitute({name: colour(name).name() for name in _COLOURS}, controls=controls)

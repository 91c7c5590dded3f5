from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QWidget

from trussrel_gui.bundled import bundled
from trussrel_gui.ui.icons import icon
from trussrel_gui.ui.theme import apply_theme, colour


def solid_colours(name):
    image = icon(name).pixmap(48, 48).toImage()
    pixels = (image.pixelColor(x, y) for x in range(0, 48, 2) for y in range(48))
    return {pixel.name() for pixel in pixels if pixel.alpha() == 255}


def test_every_icon_draws_something():
    assert [path.stem for path in bundled("resources/icons").glob("*.svg") if not solid_colours(path.stem)] == []


def test_icons_and_widgets_follow_the_theme(window, qapp):
    heard = []

    class Listener(QWidget):
        def changeEvent(self, event):
            if event.type() == QEvent.Type.PaletteChange:
                heard.append(colour("paper").lightness())

    window.add_under_drawing(Listener())
    qapp.processEvents()
    light = solid_colours("save")
    apply_theme("dark")
    qapp.processEvents()
    assert heard[-1] < 60
    assert colour("ink").name() in solid_colours("save") - light

"""A hand on the mouse and the keyboard, which points at model coordinates."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from trussrel_gui.ui.canvas.drawing import Drawing
from trussrel_gui.ui.forms import FormDialog

NO_KEY = Qt.KeyboardModifier.NoModifier


class Hand:
    def __init__(self, window):
        self.window, self.document, self.drawing = window, window.document, Drawing.of(window)
        self.canvas = self.drawing.canvas
        self.open(self.document.project)

    @property
    def project(self):
        return self.document.project

    @property
    def places(self):
        return {node.id: (node.x, node.y) for node in self.project.nodes}

    @property
    def spans(self):
        return sorted(sorted((self.places[one.start], self.places[one.end])) for one in self.project.members)

    def open(self, project):
        self.document.reset(project)
        QApplication.processEvents()
        self.canvas.setFocus()

    def pixel(self, point):
        return point if isinstance(point, QPoint) else self.canvas.pixel_of(*point)

    def hover(self, point):
        QTest.mouseMove(self.canvas, self.pixel(point))
        self.canvas.grab()

    def click(self, *points, keys=NO_KEY, button=Qt.MouseButton.LeftButton):
        for point in points:
            QTest.mouseClick(self.canvas, button, keys, self.pixel(point))

    def drag(self, start, end, keys=NO_KEY, button=Qt.MouseButton.LeftButton, before_release=None):
        start, end = self.pixel(start), self.pixel(end)
        QTest.mousePress(self.canvas, button, keys, start)
        self.hover((start + end) / 2)
        self.hover(end)
        if before_release:
            before_release()
        QTest.mouseRelease(self.canvas, button, keys, end)

    def press(self, key, keys=NO_KEY):
        QTest.keyClick(QApplication.focusWidget(), key, keys)

    def enter(self, *texts):
        for text in texts:
            for character in text:
                self.press(character)
            self.canvas.grab()
            self.press(Qt.Key.Key_Return)

    def escape(self):
        self.press(Qt.Key.Key_Escape)

    def command(self, name, **values):
        """Choose a menu entry, fill in its dialog if it has one, and press OK."""
        assert self.drawing.controls.commands[name].isEnabled()
        self.drawing.controls.commands[name].trigger()
        for dialog in (one for one in self.window.findChildren(FormDialog) if one.isVisible()):
            for key, value in values.items():
                dialog.content.editors[key].set_value(value)
            QTest.mouseClick(dialog.buttons.button(QDialogButtonBox.StandardButton.Ok), Qt.MouseButton.LeftButton)
            return dialog
        return None

    def colour_at(self, point):
        return self.canvas.grab().toImage().pixelColor(self.pixel(point)).name()


@pytest.fixture
def hand(window):
    return Hand(window)

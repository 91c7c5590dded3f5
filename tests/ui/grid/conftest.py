import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QLineEdit

from tests.bridges import triangle


class Sheet:
    """A table as the user works it: cells go by their row on the screen and their field's key."""

    def __init__(self, qtbot, page):
        self.qtbot, self.page, self.view = qtbot, page, page.view

    def index(self, row, key):
        return self.page.grid.index(row, [spec.key for spec in self.page.grid.specs].index(key))

    def column(self, key):
        return [self.index(row, key).data() for row in range(self.page.grid.rowCount())]

    def click(self, row, key, modifier=Qt.KeyboardModifier.NoModifier, on_tick=False):
        self.view.scrollTo(self.index(row, key))
        cell = self.view.visualRect(self.index(row, key))
        at = cell.center()
        at.setX(cell.left() + 10 if on_tick else cell.right() - 6)
        self.view.setFocus()
        self.qtbot.mouseClick(self.view.viewport(), Qt.MouseButton.LeftButton, modifier, at)

    def select(self, first, last):
        self.click(*first)
        self.click(*last, Qt.KeyboardModifier.ShiftModifier)

    @property
    def editor(self):
        return next((one for one in self.view.findChildren(QLineEdit) if one.isVisible()), None)

    def type(self, text, then=Qt.Key.Key_Return):
        self.qtbot.keyClicks(self.view, text[0])
        editor = self.editor
        self.qtbot.keyClicks(editor, text[1:])
        QApplication.processEvents()
        self.qtbot.keyClick(QApplication.activePopupWidget() or editor, then)
        QApplication.processEvents()

    def enter(self, row, key, text):
        self.click(row, key)
        self.type(text)

    def press(self, key, modifier=Qt.KeyboardModifier.ControlModifier):
        self.qtbot.keyClick(self.view, key, modifier)

    def paste(self, text, as_new=False):
        QGuiApplication.clipboard().setText(text)
        modifier = Qt.KeyboardModifier.ControlModifier
        self.press(Qt.Key.Key_V, modifier | Qt.KeyboardModifier.ShiftModifier if as_new else modifier)


@pytest.fixture
def document(window):
    window.document.reset(triangle())
    return window.document


@pytest.fixture
def sheet(qtbot, window):
    def show(title, part=""):
        window.show_tab(title)
        page = window.tabs.pages[title].content()
        if part:
            page.buttons[part].click()
            page = page.pages[part]
        QApplication.processEvents()
        return Sheet(qtbot, page)

    return show

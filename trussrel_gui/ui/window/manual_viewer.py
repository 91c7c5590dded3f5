"""Shows the Markdown pages under `docs/`, with no network."""

from pathlib import Path

from PySide6.QtCore import QEvent, QModelIndex, Qt, QUrl
from PySide6.QtGui import QCursor, QResizeEvent, QTextCursor
from PySide6.QtWidgets import QApplication, QLineEdit, QSplitter, QTextBrowser, QToolTip, QTreeWidgetItem, QWidget

from trussrel_gui.bundled import bundled
from trussrel_gui.ui.widgets import (
    action,
    add_group,
    column,
    fit_to_screen,
    hide_empty_groups,
    holding,
    navigation_tree,
    plain_tip,
    row,
    tool_button,
)
from trussrel_gui.ui.window.manual_pages import Page, pages_by_topic
from trussrel_gui.ui.window.manual_style import heading_position, set_page


class ManualViewer(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("TrussRel manual")
        self.items: dict[Page, QTreeWidgetItem] = {}
        self._history: list[Page] = []
        self.search = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.contents = navigation_tree()
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for topic, pages in pages_by_topic().items():
            group = add_group(self.contents, topic)
            for page in pages:
                self.items[page] = QTreeWidgetItem(group, [page.title])
                self.items[page].setToolTip(0, plain_tip(page.title))
        self.contents.expandAll()
        self.text = _PageView()
        self._back = action(self, "Back", self._go_back, glyph="back", keys="Alt+Left", tip="The page before")
        self.addActions([self._back, action(self, "Close", self.close, keys="Esc")])
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(holding(column(row(tool_button(self._back), self.search), self.contents)))
        splitter.addWidget(self.text)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([290, 780])
        self.setLayout(column(splitter, margin=8))
        fit_to_screen(self, 1080, 760)
        self.contents.currentItemChanged.connect(self._show_item)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        self.text.anchorClicked.connect(self._follow)

    @property
    def page(self) -> Page:
        return self._history[-1]

    def open_page(self, name: str) -> None:
        """`name` is a path under `docs/`, with a heading after # if wanted."""
        file, _, heading = name.partition("#")
        self._go_to(bundled("docs") / file, heading)

    def _go_to(self, path: Path, heading: str) -> None:
        if item := next((item for page, item in self.items.items() if page.path == path.resolve()), None):
            self.contents.setCurrentItem(item)
            self.text.verticalScrollBar().setValue(heading_position(self.text.document(), heading))

    def _show_item(self, chosen: QTreeWidgetItem) -> None:
        if page := next((page for page, item in self.items.items() if item is chosen), None):
            self._history.append(page)
            self._back.setEnabled(len(self._history) > 1)
            self.text.show_page(self.page)
            self._find_next()

    def _go_back(self) -> None:
        self._history.pop()
        self.contents.setCurrentIndex(QModelIndex())
        self.contents.setCurrentItem(self.items[self._history.pop()])

    def _follow(self, link: QUrl) -> None:
        if link.isRelative():
            self._go_to(self.page.path.parent / link.path() if link.path() else self.page.path, link.fragment())
        else:
            QApplication.clipboard().setText(link.toString())
            QToolTip.showText(QCursor.pos(), plain_tip("The address is copied: paste it into your browser."), self)

    def _filter(self, words: str) -> None:
        for page, item in self.items.items():
            item.setHidden(words.casefold() not in page.shown_text.casefold())
        hide_empty_groups(self.contents)
        self.text.moveCursor(QTextCursor.MoveOperation.Start)
        self._find_next()

    def _find_next(self) -> None:
        if self.search.text() and not self.text.find(self.search.text()):
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
            self.text.find(self.search.text())


class _PageView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self._page: Page | None = None
        self._set_for = 0

    def show_page(self, page: Page) -> None:
        self._page, self._set_for = page, self.width()
        set_page(self.document(), page.shown_text, page.path.parent, self.width() - 20, self.devicePixelRatioF())
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if not 0 <= self.width() - self._set_for < 60:
            self._set_again()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._set_again()

    def _set_again(self) -> None:
        if page := getattr(self, "_page", None):
            scrolled = self.verticalScrollBar().value()
            self.show_page(page)
            self.verticalScrollBar().setValue(scrolled)

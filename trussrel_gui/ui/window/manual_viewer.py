"""Shows the Markdown pages under `docs/`, with no network."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QUrl
from PySide6.QtGui import QCursor, QResizeEvent, QTextCursor
from PySide6.QtWidgets import QApplication, QLineEdit, QListWidget, QSplitter, QTextBrowser, QToolTip, QWidget

from trussrel_gui.bundled import bundled
from trussrel_gui.ui.widgets import action, column, fit_to_screen, holding, plain_tip, row, tool_button, with_role
from trussrel_gui.ui.window.manual_style import heading_position, set_page

_OPENING_PAGES = ("tutorial.md", "window.md", "reliability-primer.md")


@dataclass(frozen=True)
class Page:
    path: Path
    text: str

    @property
    def title(self) -> str:
        heading = next((line[2:] for line in self.text.splitlines() if line.startswith("# ")), self.path.stem)
        is_filed_apart = self.path.parent.name != "docs" and self.path.parent.name[:5] not in heading.lower()
        return (f"{self.path.parent.name.capitalize()}: " * is_filed_apart + heading).replace("`", "")


def manual_pages() -> list[Page]:
    """Those for a new user first, then the topics, then what is filed in folders."""
    folder = bundled("docs").resolve()

    def rank(page: Page) -> tuple[int, bool, str]:
        name = page.path.relative_to(folder).as_posix()
        return (*_OPENING_PAGES, name).index(name), "/" in name, page.title.casefold()

    return sorted((Page(path, path.read_text(encoding="utf-8")) for path in folder.rglob("*.md")), key=rank)


class ManualViewer(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("TrussRel manual")
        self._pages = manual_pages()
        self._history: list[int] = []
        self.search = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.contents = with_role(QListWidget(), "navigation")
        self.contents.setWordWrap(True)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems([page.title for page in self._pages])
        self.text = _PageView()
        self._back = action(self, "Back", self._go_back, glyph="back", keys="Alt+Left", tip="The page before")
        self.addActions([self._back, action(self, "Close", self.close, keys="Esc")])
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(holding(column(row(tool_button(self._back), self.search), self.contents)))
        splitter.addWidget(self.text)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([250, 800])
        self.setLayout(column(splitter, margin=8))
        fit_to_screen(self, 1080, 760)
        self.contents.currentRowChanged.connect(self._show_row)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        self.text.anchorClicked.connect(self._follow)

    @property
    def page(self) -> Page:
        return self._pages[max(self.contents.currentRow(), 0)]

    def open_page(self, name: str) -> None:
        """`name` is a path under `docs/`, with a heading after # if wanted."""
        file, _, heading = name.partition("#")
        self._go_to(bundled("docs") / file, heading)

    def _go_to(self, path: Path, heading: str) -> None:
        rows = [row for row, page in enumerate(self._pages) if page.path == path.resolve()]
        if rows:
            self.contents.setCurrentRow(rows[0])
            self.text.verticalScrollBar().setValue(heading_position(self.text.document(), heading))

    def _show_row(self, row: int) -> None:
        if row >= 0:
            self._history.append(row)
            self._back.setEnabled(len(self._history) > 1)
            self.text.show_page(self.page)
            self._find_next()

    def _go_back(self) -> None:
        self._history.pop()
        self.contents.setCurrentRow(self._history.pop())

    def _follow(self, link: QUrl) -> None:
        if link.isRelative():
            self._go_to(self.page.path.parent / link.path() if link.path() else self.page.path, link.fragment())
        else:
            QApplication.clipboard().setText(link.toString())
            QToolTip.showText(QCursor.pos(), plain_tip("The address is copied: paste it into your browser."), self)

    def _filter(self, words: str) -> None:
        for index, page in enumerate(self._pages):
            self.contents.setRowHidden(index, words.casefold() not in page.text.casefold())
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
        set_page(self.document(), page.text, page.path.parent, self.width() - 20, self.devicePixelRatioF())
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

"""The concrete section editor: forms beside a drawing to scale."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QSplitter, QStackedWidget, QTabBar, QWidget

from trussrel_gui.errors import InputError
from trussrel_gui.model import edits
from trussrel_gui.model.concrete import ConcreteSection
from trussrel_gui.model.concrete_presets import new_section
from trussrel_gui.model.project import Project, by_id
from trussrel_gui.studies.concrete.settings import usual_bending
from trussrel_gui.ui.canvas.confirming import delete_asking
from trussrel_gui.ui.concrete.pages import MaterialPage, Page, make_pages
from trussrel_gui.ui.concrete.preview import Preview
from trussrel_gui.ui.document import Document
from trussrel_gui.ui.forms import Notice, file_form
from trussrel_gui.ui.forms.line_editors import Combo
from trussrel_gui.ui.forms.validation import validated
from trussrel_gui.ui.widgets import action, clear, column, row, scrolling, tool_button
from trussrel_gui.ui.workbench import Workbench

_KEY = "concrete_sections"


def add_section(document: Document, like: ConcreteSection | None = None) -> bool:
    name = edits.fresh_id(document.project, _KEY, like.id if like else "S1")
    section = like.replace(id=name) if like else new_section(name)
    return document.edit("Add concrete section", lambda project: edits.add_items(project, _KEY, section))


def _ends_typing(event: QKeyEvent) -> bool:
    """Enter, or one of the window's shortcuts that read the project."""
    key = Qt.Key(event.key())
    if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
        return key in (Qt.Key.Key_S, Qt.Key.Key_E, Qt.Key.Key_N, Qt.Key.Key_O, Qt.Key.Key_W, Qt.Key.Key_Q)
    return key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or Qt.Key.Key_F1 <= key <= Qt.Key.Key_F12


class SectionEditor(QWidget):
    """What is typed is a draft until it makes a possible section, so that related values can be changed in turn."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench, self._document = bench, bench.document
        self.section: ConcreteSection | None = None
        self.pages: dict[str, Page] = {}
        self._units, self._names = "", [one.id for one in bench.document.project.concrete_sections]
        self._fields: dict[str, list[QLineEdit]] = {}
        self._touched: set[str] = set()
        self._is_filling = False
        self.setProperty("manual", "concrete-sections.md")
        self.chooser, self.notice, self.preview = Combo(), Notice(), Preview()
        self.chooser.setAccessibleName("Section")
        self.chooser.setMinimumWidth(130)
        self.chooser.textActivated.connect(self._choose)
        self.topics, self._stack = QTabBar(expanding=False), QStackedWidget()
        self.topics.setAccessibleName("What to edit")
        self.topics.currentChanged.connect(self._show_topic)
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self.commit)
        self._lay_out()
        self._document.changed.connect(self._follow_project)
        self._document.opened.connect(self._start_afresh)
        self._follow_project()

    def _lay_out(self) -> None:
        document = self._document
        tools: list[tuple[str, Callable[[], object], str, str]] = [
            ("Add", lambda: add_section(document), "add", "Add a section"),
            ("Copy", lambda: add_section(document, self.section), "copy", "Add a copy of this section"),
            ("Delete", self._delete, "delete", "Delete this section"),
            ("Capacity…", lambda: self._analyse("section_capacity"), "plot", "The moments that it can take"),
            ("Tendon loss…", lambda: self._analyse("tendon_loss"), "analyse", "Will it crack before it fails?"),
        ]
        self.buttons = {
            text: tool_button(action(self, text, do, glyph=glyph, tip=tip), labelled=text.endswith("…"))
            for text, do, glyph, tip in tools
        }
        add, copy, delete, *analyses = self.buttons.values()
        split = QSplitter(childrenCollapsible=False)
        split.addWidget(self.preview)
        split.addWidget(self._stack)
        split.setStretchFactor(0, 1)
        split.setSizes([560, 400])
        box = column(
            row(self.chooser, add, copy, delete, None, *analyses, margin=4), self.topics, self.notice, split, spacing=0
        )
        box.setStretchFactor(split, 1)
        self.setLayout(box)

    def _make_pages(self, project: Project) -> None:
        self._units, self.pages = project.units, make_pages(project)
        if layout := self._stack.layout():
            clear(layout)
        for title, page in self.pages.items():
            page.edited.connect(lambda title=title: self._edited(title))
            self._fields[title] = list(page.findChildren(QLineEdit))
            for field in self._fields[title]:
                field.installEventFilter(self)
            self._stack.addWidget(scrolling(page))
        for title in list(self.pages)[self.topics.count() :]:
            self.topics.addTab(title)

    def _start_afresh(self) -> None:
        self.section, self._names = None, [one.id for one in self._document.project.concrete_sections]
        self._follow_project()

    def _follow_project(self) -> None:
        project = self._document.project
        sections = by_id(project.concrete_sections)
        added = [name for name in sections if name not in self._names]
        wanted = added[0] if added else self.section.id if self.section else ""
        self._names = list(sections)
        self.chooser.clear()
        self.chooser.addItems(self._names)
        section = sections.get(wanted) or next(iter(sections.values()), None)
        if section and (section != self.section or project.units != self._units):
            self._show(section)
        self.section = section
        self.chooser.setCurrentText(section.id if section else "")

    def _choose(self, name: str) -> None:
        self._show(by_id(self._document.project.concrete_sections)[name])

    def _show(self, section: ConcreteSection, except_on: frozenset[str] = frozenset()) -> None:
        self.section, self._touched, self._is_filling = section, set(), True
        if self._document.project.units != self._units:
            self._make_pages(self._document.project)
        for title, page in self.pages.items():
            if title in except_on:
                page.applied(section)
            else:
                page.show_section(section)
        self._is_filling = False
        self.notice.say("")
        self._show_topic()

    def _show_topic(self) -> None:
        self._stack.setCurrentIndex(self.topics.currentIndex())
        if self.section and (page := self.pages.get(self.topics.tabText(self.topics.currentIndex()))):
            self.preview.show_section(self.section, page.curve, self._document.project.units)

    def _edited(self, title: str) -> None:
        """A typed number is taken on Enter or on leaving its field, not at each key."""
        if self._is_filling:
            return
        self._touched.add(title)
        focused = QApplication.focusWidget()
        if not (isinstance(focused, QLineEdit) and focused in self._fields[title] and focused.isModified()):
            self._soon.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut or (isinstance(event, QKeyEvent) and _ends_typing(event)):
            self.commit()
        return False

    def leaveEvent(self, event: QEvent) -> None:
        """The toolbar takes no focus, yet Save and Run must see what has been typed."""
        self.commit()

    def commit(self) -> bool:
        """Store the draft as one undo step, or say why it is not yet a section."""
        before = self.section
        if before is None or not self._touched:
            return True
        try:
            after = self._drafted(before)
            changed = edits.replace_item(self._document.project, _KEY, before.id, after)
        except InputError as error:
            self.notice.say(f"Not applied yet. {error}")
            return False
        self._names = [after.id if name == before.id else name for name in self._names]
        self._show(after, except_on=frozenset(self._touched))
        return self._document.edit("Change concrete section", lambda _: changed)

    def _drafted(self, before: ConcreteSection) -> ConcreteSection:
        values = file_form(before)
        for title in self._touched:
            values |= self.pages[title].changes()
        for layers, steel, title in (("bars", "bar_steel", "Bar steel"), ("tendons", "tendon_steel", "Tendon steel")):
            if values.get(layers) and not values.get(steel) and isinstance(page := self.pages[title], MaterialPage):
                values[steel] = page.shown()
        return validated(ConcreteSection, values, self._document.project.units)

    def _delete(self) -> None:
        if self.section:
            delete_asking(self._document, self, concrete_sections=[self.section.id])

    def _analyse(self, analysis_type: str) -> None:
        if self.commit() and self.section:
            settings: dict[str, object] = {"section": self.section.id, "bending": usual_bending(self.section)}
            self._bench.set_up_analysis(analysis_type, settings)

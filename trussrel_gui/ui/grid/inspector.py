"""The inspector: what is selected, its values to edit, and its rows from the result on show."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QFormLayout, QWidget

from trussrel_gui.errors import InputError
from trussrel_gui.model import edits
from trussrel_gui.model.project import Project
from trussrel_gui.ui.document import Document
from trussrel_gui.ui.forms import Context, Notice
from trussrel_gui.ui.grid.editing import edit_or_raise
from trussrel_gui.ui.grid.inspector_facts import Block, load_facts, member_facts, project_facts, result_facts
from trussrel_gui.ui.grid.inspector_fields import TickField, field_for
from trussrel_gui.ui.grid.tables.items import ItemTable, Members, Nodes, Tendons
from trussrel_gui.ui.grid.tables.supports import DIRECTIONS, directions_of
from trussrel_gui.ui.widgets import clear, column, holding, label, plain_tip, scrolling, tool_button

_ONE_AT_A_TIME = ("id", "start", "end", "path")


def _form() -> QFormLayout:
    form = QFormLayout()
    form.setContentsMargins(0, 0, 0, 0)
    form.setHorizontalSpacing(8)
    form.setVerticalSpacing(4)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form


def _show_blocks(box: QBoxLayout, blocks: Sequence[Block]) -> None:
    for heading, facts in blocks:
        form = _form()
        form.setContentsMargins(0, 6, 0, 0)
        if heading:
            form.addRow(label(heading, "strong", wrap=True))
        for name, text, fails in facts:
            value = label(text, "error" if fails else "", wrap=True)
            value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            form.addRow(label(name, "muted", wrap=True), value)
        box.addWidget(holding(form))


class ItemPanel(QWidget):
    """The selected items of one kind. Its fields last from one edit to the next, so the keyboard keeps its place."""

    def __init__(self, kind: type[ItemTable], document: Document, actions: Sequence[QAction] = ()) -> None:
        super().__init__()
        self._kind, self._document = kind, document
        self._built_for: object = None
        self._ids: frozenset[str] = frozenset()
        self.fields: dict[str, Any] = {}
        self.heading, self.notice = label(role="heading", wrap=True), Notice()
        self._results, self._editors, self._facts = column(spacing=0), column(), column(spacing=0)
        buttons = [tool_button(one, labelled=True) for one in actions]
        self.setLayout(column(self.heading, self.notice, self._editors, *buttons, self._facts, self._results))

    def refresh(self) -> None:
        project = self._document.project
        self._ids = getattr(self._document.selection, self._kind.subject)
        self.setVisible(bool(self._ids))
        if not self._ids:
            return
        table, context = self._kind(project), Context(project)
        rows = [row for row in table.rows if row.id in self._ids]
        self.heading.setText(table.name(rows[0]) if len(rows) == 1 else f"{len(rows):,} {table.noun}s")
        self.notice.say("")
        if self._built_for != (built_for := (project.units, project.dimensions, len(rows) == 1)):
            self._built_for = built_for
            self._build(table, context, several=len(rows) > 1)
        held = {support.node: support.fixed for support in project.supports}
        for key, field in self.fields.items():
            way = key.removeprefix("fixed ")
            values = [way in held.get(row.id, ()) if way != key else getattr(row, key) for row in rows]
            field.show_values(values, context)
        clear(self._facts)
        if isinstance(table, Members):
            _show_blocks(self._facts, member_facts(project, rows, [table.value(row, "length") for row in rows]))
        elif isinstance(table, Nodes):
            _show_blocks(self._facts, load_facts(project, self._ids))
        self._show_results()

    def _show_results(self) -> None:
        clear(self._results)
        run, system = self._document.shown_run, self._document.project.units
        if run and (blocks := list(result_facts(run.result, self._kind.subject, self._ids, system))):
            doubt = Notice(self)
            self._results.addWidget(doubt)
            if self._document.is_stale:
                doubt.say("These results are out of date.", caution=True)
            elif not run.result.converged:
                doubt.say("This analysis did not converge.")
            _show_blocks(self._results, blocks)

    def _build(self, table: ItemTable, context: Context, several: bool) -> None:
        clear(self._editors)
        self.fields, form = {}, _form()
        for spec in table.specs:
            if spec.key not in table.derived and not (several and spec.key in _ONE_AT_A_TIME):
                self.fields[spec.key] = field = field_for(spec, context, partial(self._store, spec.key), self._attempt)
                field.setToolTip(plain_tip(spec.meta.help))
                field.setAccessibleName(spec.meta.label)
                form.addRow(label("Name" if spec.key == "id" else spec.meta.label, "muted"), field)
        for way in directions_of(table.project) if isinstance(table, Nodes) else ():
            self.fields[f"fixed {way}"] = tick = TickField(partial(self._fix, way), self._attempt)
            tick.setAccessibleName(DIRECTIONS[way].label)
            form.addRow(label(DIRECTIONS[way].label, "muted"), tick)
        self._editors.addWidget(holding(form))

    def _attempt(self, edit: Callable[[], None]) -> bool:
        try:
            edit()
        except InputError as error:
            self.notice.say(str(error))
            return False
        self.notice.say("")
        return True

    def _store(self, key: str, value: Any) -> None:
        table, before = self._kind(self._document.project), self._document.selection
        changes = {place: {key: value} for place, row in enumerate(table.rows) if row.id in self._ids}
        name = table.noun if len(changes) == 1 else f"{len(changes)} {table.noun}s"
        edit_or_raise(self._document, f"Edit {name}", lambda _: table.changed(changes))
        if key == "id":
            self._document.select(replace(before, **{table.subject: frozenset({value})}))

    def _fix(self, way: str, is_fixed: bool) -> None:
        def changed(project: Project) -> Project:
            held = {support.node: support.fixed for support in project.supports}
            alike: dict[tuple[str, ...], list[str]] = {}
            for node in sorted(self._ids):
                fixed = tuple(one for one in DIRECTIONS if (is_fixed if one == way else one in held.get(node, ())))
                alike.setdefault(fixed, []).append(node)
            for fixed, nodes in alike.items():
                project = edits.set_supports(project, nodes, fixed)
            return project

        edit_or_raise(self._document, "Edit supports", changed)


class Inspector(QWidget):
    def __init__(self, document: Document, member_actions: Sequence[QAction] = ()) -> None:
        super().__init__()
        self._document = document
        self.setProperty("manual", "tables.md")
        self.panels = {
            "members": ItemPanel(Members, document, member_actions),
            "tendons": ItemPanel(Tendons, document),
            "nodes": ItemPanel(Nodes, document),
        }
        self._title, self._facts = label(role="heading", wrap=True), column()
        hint = label("Select members, nodes or tendons to see and edit their values.", "muted", wrap=True)
        self._overview = holding(column(self._title, self._facts, hint, spacing=8))
        content = holding(column(self._overview, *self.panels.values(), None, margin=8, spacing=16))
        self.setLayout(column(scrolling(content)))
        for signal in (document.changed, document.selection_changed, document.runs_changed):
            signal.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self._overview.setVisible(not self._document.selection)
        if not self._document.selection:
            self._title.setText(self._document.project.title or "Untitled project")
            clear(self._facts)
            _show_blocks(self._facts, project_facts(self._document.project))
        for panel in self.panels.values():
            panel.refresh()

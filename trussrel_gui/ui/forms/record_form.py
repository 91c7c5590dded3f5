"""A form for any record, made from its fields."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from trussrel_gui.errors import InputError
from trussrel_gui.model.fields import FieldSpec, fields_of
from trussrel_gui.model.project import Project
from trussrel_gui.model.record import Record
from trussrel_gui.ui.forms.buttons import flat_button
from trussrel_gui.ui.forms.cells import Context, file_form
from trussrel_gui.ui.forms.editors import editor_for, takes_full_width
from trussrel_gui.ui.forms.validation import check_keys, validated
from trussrel_gui.ui.widgets import label, plain_tip, with_role


class RecordForm(QWidget):
    """Shows `keys`, or every field. `editors` holds each field's widget, by key.

    `folder` is the project's, for file names. In an analysis's settings, "section" means a concrete section.
    """

    edited = Signal()

    def __init__(
        self,
        record_class: type[Record],
        values: Mapping[str, Any] | Record | None,
        project: Project,
        keys: Iterable[str] | None = None,
        *,
        folder: Path | None = None,
        in_analysis: bool | None = None,
        parent: QWidget | None = None,
    ) -> None:
        super().__init__(parent)
        if in_analysis is None:
            in_analysis = record_class.__module__.startswith("trussrel_gui.studies")
        self._record, self._context = record_class, Context(project, in_analysis, folder)
        specs = {spec.key: spec for spec in fields_of(record_class)}
        self._specs = specs if keys is None else {key: specs[key] for key in keys}
        self._is_whole = len(self._specs) == len(specs)
        self._given: dict[str, Any] = {}
        self._hidden: set[str] = set()
        self._labels: dict[str, QWidget] = {}
        self.editors: dict[str, Any] = {}
        self.more = flat_button("Advanced", checkable=True)
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setHorizontalSpacing(14)
        self._layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for spec in self._specs.values():
            if not spec.meta.advanced:
                self._add(spec)
        self._layout.addRow(self.more)
        for spec in self._specs.values():
            if spec.meta.advanced:
                self._add(spec)
        self.more.toggled.connect(self._show_rows)
        self.set_values(values)
        self._show_rows()

    def set_values(self, values: Mapping[str, Any] | Record | None) -> None:
        """Fields that are absent take their defaults. `edited` is not emitted."""
        self._given = file_form(values or {})
        blocked = self.blockSignals(True)
        for key, spec in self._specs.items():
            self.editors[key].set_value(self._given.get(key, file_form(spec.default)))
        self.blockSignals(blocked)
        # A folded field that is not at its default would act unseen.
        advanced = (spec for spec in self._specs.values() if spec.meta.advanced and spec.key in self._given)
        if any(self._given[spec.key] != file_form(spec.default) for spec in advanced):
            self.more.setChecked(True)

    def values(self) -> dict[str, Any]:
        """The shown fields in the file's form and stored units. Raises `InputError`, naming the field."""
        entered = self.entered()
        if self._is_whole:
            validated(self._record, entered, self._context.system)
            return entered
        check_keys(self._record, entered, self._specs, self._context.system)
        return {key: entered[key] for key in self._specs}

    def record(self) -> Any:
        """The whole record; fields that are not shown are as they were given."""
        return validated(self._record, self.entered(), self._context.system)

    def entered(self) -> dict[str, Any]:
        """Everything given and typed, read but not yet checked against the record's limits."""
        entered = dict(self._given)
        for key, spec in self._specs.items():
            try:
                entered[key] = self.editors[key].value()
            except InputError as error:
                if key not in self._hidden:
                    raise InputError(f"{spec.meta.label}: {error}") from error
                entered[key] = self._given.get(key, file_form(spec.default))
        return entered

    def set_shown(self, key: str, shown: bool) -> None:
        """Hide a field that does not apply; it keeps its value."""
        self._hidden = self._hidden - {key} if shown else self._hidden | {key}
        self._show_rows()

    def _add(self, spec: FieldSpec) -> None:
        self.editors[spec.key] = editor = editor_for(spec, self._context, self._record)
        editor.setObjectName(spec.key)
        editor.setAccessibleName(spec.meta.label)
        editor.setToolTip(plain_tip(spec.meta.help))
        editor.edited.connect(self.edited)
        self._labels[spec.key] = caption = label(spec.meta.label)
        caption.setToolTip(editor.toolTip())
        if takes_full_width(editor):
            with_role(caption, "strong").setContentsMargins(0, 6, 0, 0)
            self._layout.addRow(caption)
            self._layout.addRow(editor)
        else:
            self._layout.addRow(caption, editor)

    def _show_rows(self) -> None:
        unfolded = self.more.isChecked()
        self.more.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)
        applying = [spec for spec in self._specs.values() if spec.key not in self._hidden]
        self._layout.setRowVisible(self.more, any(spec.meta.advanced for spec in applying))
        for key, spec in self._specs.items():
            for widget in (self._labels[key], self.editors[key]):
                self._layout.setRowVisible(widget, key not in self._hidden and (unfolded or not spec.meta.advanced))

"""Chooses the editor for a field."""

from dataclasses import replace
from typing import Any, get_args, get_origin

from PySide6.QtWidgets import QWidget

from trussrel_gui.model.fields import FieldSpec, Kind, fields_of
from trussrel_gui.model.record import Meta, Record
from trussrel_gui.model.scatter import Scatter
from trussrel_gui.ui.forms.cells import ORDERED_KEYS, Context, entry_of
from trussrel_gui.ui.forms.line_editors import ChoiceEdit, FileEdit, FlagEdit, IdEdit, ParagraphEdit, typed_edit
from trussrel_gui.ui.forms.list_table import ListTable
from trussrel_gui.ui.forms.tick_lists import ChoiceTicks, IdTicks

_KINDS: dict[Any, Kind] = {float: "number", int: "integer", str: "text", bool: "flag"}
_ORDINALS = ("First", "Second", "Third", "Fourth")


def editor_for(spec: FieldSpec, context: Context, owner: type[Record] | None = None) -> Any:
    """A widget with `value()`, `set_value()` and the signal `edited`. `owner` is the record that has the field."""
    if spec.depth:
        return _list_editor(spec, context, owner)
    if spec.record:
        from trussrel_gui.ui.forms.nested import NestedEdit, ScatterEdit, offered_presets

        if spec.record is Scatter:
            return ScatterEdit(offered_presets(spec.key), context, spec.optional)
        return NestedEdit(spec.record, context, spec.optional)
    if spec.kind == "flag":
        return ChoiceEdit({None: "automatic", True: "yes", False: "no"}) if spec.optional else FlagEdit()
    if spec.kind == "choice":
        return ChoiceEdit({**({None: "not set"} if spec.optional else {}), **spec.choices})
    if context.lists(spec):
        return IdEdit(spec, context)
    if spec.kind == "text" and spec.key == "file":
        return FileEdit(spec, context)
    return ParagraphEdit() if spec.meta.multiline and not spec.optional else typed_edit(spec, context)


def takes_full_width(editor: QWidget) -> bool:
    """Tables and forms go under their label rather than beside it."""
    return isinstance(editor, ListTable) or hasattr(editor, "form")


def _list_editor(spec: FieldSpec, context: Context, owner: type[Record] | None) -> Any:
    if spec.depth == 1:
        if spec.record:
            return ListTable(fields_of(spec.record), "record", context, spec.optional)
        if spec.kind == "choice" and not spec.optional:
            return ChoiceTicks(spec)
        if context.lists(spec) and spec.key not in ORDERED_KEYS:
            return IdTicks(spec, context)
        if spec.kind == "other" and owner and (parts := _tuple_parts(owner.model_fields[spec.key].annotation)):
            return ListTable(parts, "tuple", context, spec.optional)
        if spec.kind in ("number", "integer", "choice"):
            return typed_edit(spec, context)
    return ListTable([entry_of(spec)], "single", context, spec.optional)


def _tuple_parts(annotation: Any) -> list[FieldSpec]:
    """The columns of the first tuple of fixed length in an annotation, such as (name, name, coefficient)."""
    arguments = get_args(annotation)
    if get_origin(annotation) is tuple and Ellipsis not in arguments:
        return [_part(place, argument) for place, argument in enumerate(arguments)]
    return next((parts for argument in arguments if (parts := _tuple_parts(argument))), [])


def _part(place: int, annotation: Any) -> FieldSpec:
    kind = _KINDS.get(getattr(annotation, "__origin__", annotation), "other")
    label = "Value" if kind == "number" else _ORDINALS[place] if place < len(_ORDINALS) else f"Part {place + 1}"
    spec = FieldSpec(f"part {place}", Meta(label), kind, depth=0, optional=False, required=True)
    metas = [extra for extra in getattr(annotation, "__metadata__", ()) if isinstance(extra, Meta)]
    return replace(spec, meta=metas[-1]) if metas else spec

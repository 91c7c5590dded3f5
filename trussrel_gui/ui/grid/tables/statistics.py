"""Every value that may be random, with its statistics and their source."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from trussrel_gui.errors import InputError, some_of
from trussrel_gui.model.fields import FieldSpec, fields_of
from trussrel_gui.model.presets import Slot, slots, with_scatter
from trussrel_gui.model.project import Project
from trussrel_gui.model.record import Meta
from trussrel_gui.model.scatter import Scatter
from trussrel_gui.ui.forms.nested import FIXED, OWN, OWN_SOURCE, PRESET_KEYS, START
from trussrel_gui.ui.grid.tables.table import Table, Values, own_column


class Statistics(Table):
    noun = "variable"
    derived = frozenset({"label"})
    has_own_rows = False
    when_empty = "Statistics appear here once there are loads, materials and members."

    def list_rows(self) -> Sequence[Any]:
        return list(slots(self.project))

    def list_columns(self) -> Sequence[FieldSpec]:
        preset = own_column("preset", Meta("Preset", help="Published statistics, or none."), default=FIXED)
        numbers = (replace(spec, optional=True) for spec in fields_of(Scatter))
        return [own_column("label", Meta("Variable")), preset, *numbers]

    def value(self, row: Any, key: str) -> Any:
        if key == "label":
            return row.label
        if key == "preset":
            return _preset_name(row)
        return getattr(row.scatter, key) if row.scatter else None

    def name(self, row: Any) -> str:
        return row.label

    def offered(self, row: Any, key: str) -> list[str]:
        return [*(preset.name for preset in row.presets), OWN, FIXED] if key == "preset" else []

    def is_doubtful(self, row: Any) -> bool:
        """A value that usually scatters and is fixed here makes every index look better."""
        return row.scatter is None and row.default is not None

    def changed(self, changes: Mapping[int, Values], added: Sequence[Values] = ()) -> Project:
        if added:
            raise InputError("Variables come from the loads, materials and sections; rows cannot be added here.")
        project = self.project
        for place, values in changes.items():
            project = with_scatter(project, self.rows[place], *self._scatter(self.rows[place], dict(values)))
        return project

    def _scatter(self, slot: Slot, values: Values) -> tuple[Scatter | None, float | None]:
        name, before, period = values.pop("preset", ""), slot.scatter, None
        if name.casefold() in (FIXED.casefold(), "fixed") or values.get("distribution", "") is None:
            return None, None
        if name not in ("", OWN):
            preset = next((one for one in slot.presets if one.name.casefold() == name.casefold()), None)
            if preset is None:
                raise InputError(f"{slot.label}: the presets are {some_of(self.offered(slot, 'preset'), 10)}.")
            before, period = preset.scatter.replace(correlation=before.correlation if before else 0.0), preset.period
        values = {key: value for key, value in values.items() if value is not None or key in PRESET_KEYS}
        if not (before or values or name):
            return None, None
        old: Values = dict(before) if before else {**START, "source": OWN_SOURCE}
        is_cited = any(old["source"] == preset.scatter.source for preset in slot.presets)
        if is_cited and any(values.get(key, old[key]) != old[key] for key in PRESET_KEYS):
            values.setdefault("source", OWN_SOURCE)
        return self.checked(Scatter, {**old, **values}, slot.label), period


def _preset_name(slot: Slot) -> str:
    if slot.scatter is None:
        return FIXED
    for preset in slot.presets:
        if all(getattr(preset.scatter, key) == getattr(slot.scatter, key) for key in PRESET_KEYS):
            return preset.name
    return OWN

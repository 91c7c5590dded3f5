"""The project's connections and gussets as tables."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from trussrel_gui.model.fields import FieldSpec
from trussrel_gui.model.joints import Connection, Gusset
from trussrel_gui.model.project import Project
from trussrel_gui.model.record import Meta
from trussrel_gui.ui.document import Selection
from trussrel_gui.ui.grid.tables.items import ItemTable
from trussrel_gui.ui.grid.tables.table import Values, own_column
from trussrel_gui.ui.joints.choices import new_values, uses


class _Joints(ItemTable):
    derived = frozenset({"used"})

    def list_columns(self) -> Sequence[FieldSpec]:
        first, *rest = super().list_columns()
        return [first, own_column("used", Meta("Used at", "count", "The number of ends or nodes."), "integer"), *rest]

    def value(self, row: Any, key: str) -> Any:
        return self._uses[row.id] if key == "used" else getattr(row, key)

    def blank_rows(self, selection: Selection) -> list[Values]:
        return [new_values(self.project, self.key)]

    def extended(self, project: Project, added: Sequence[Values]) -> Project:
        usual = {"random": new_values(project, self.key)["random"]}
        return super().extended(project, [usual | values for values in added])

    @cached_property
    def _uses(self) -> Counter[str | None]:
        return uses(self.project, self.key)


class Connections(_Joints):
    key, record, noun = "connections", Connection, "connection"
    when_empty = "No connections, so no joint is checked. Select members and choose Model > Connection."


class Gussets(_Joints):
    key, record, noun = "gussets", Gusset, "gusset"
    when_empty = "No gussets, so none is checked for shear. Select nodes and choose Model > Gusset."

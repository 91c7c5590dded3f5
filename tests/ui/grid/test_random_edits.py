import random

import pytest

from trussrel_gui.errors import InputError
from trussrel_gui.model import edits
from trussrel_gui.model.project_file import load_project, save_project
from trussrel_gui.model.templates import Template
from trussrel_gui.studies.new_bridge import new_bridge
from trussrel_gui.ui.document import Document, Selection
from trussrel_gui.ui.grid.model import GridModel
from trussrel_gui.ui.grid.tables import items, loads, statistics, supports

TABLES = [
    *(items.Nodes, items.Members, items.Tendons, items.Sections, items.Materials, items.Cases),
    *(loads.NodalLoads, loads.DeckLoads, loads.MemberForces, loads.DeckNodes),
    *(supports.Supports, statistics.Statistics),
]
TEXTS = ["", " ", "0", "1", "-3", "0,5", "2 ft", "1e40", "1e-200", "yes", "no", "live", "rigid", "gumbel", "fixed"]
TEXTS += ["L1", "U2", "L0, L2", "L0-L1", "Dead", "HL-93", "S355", "Top chord", "Asphalt", '"', "=A1", "٣", "[1"]


@pytest.mark.parametrize("kind", TABLES, ids=lambda kind: kind.__name__)
def test_whatever_is_typed_is_stored_or_refused_and_can_be_undone(qapp, tmp_path, kind):
    chance = random.Random(kind.__name__)
    for dimensions, units in ((2, "SI"), (3, "US")):
        start = edits.add_tendon(new_bridge(Template(span=24.0, panels=4, units=units)), ["L0", "L4"])
        document = Document(start.replace(dimensions=dimensions))
        grid = GridModel(kind, document)
        for _ in range(150):
            _random_gesture(chance, grid, document)
            grid.refresh()
            for row in range(min(grid.rowCount(), 3)):
                assert all(isinstance(grid.copied_text(row, column), str) for column in range(grid.columnCount()))
        assert document.undo_stack.count()
        save_project(document.project, tmp_path / "edited.trussrel")
        assert load_project(tmp_path / "edited.trussrel") == document.project
        document.undo_stack.setIndex(0)
        assert document.project == start.replace(dimensions=dimensions)


def _random_gesture(chance, grid, document):
    gesture, table, before = chance.random(), grid.table, document.project
    column = chance.randrange(grid.columnCount())
    if gesture < 0.8:
        row = chance.randrange(grid.rowCount() + 1)
        columns = range(column, min(column + chance.choice((1, 1, 3)), grid.columnCount()))
        if not grid.put_texts({(row, one): chance.choice(TEXTS) for one in columns}):
            assert document.project is before
    elif gesture < 0.88:
        grid.sort(column)
        grid.set_filter(chance.choice(("", "", f"{grid.specs[column].meta.label} > {chance.choice(TEXTS)}")), None)
    elif gesture < 0.97:
        try:
            grid.change({}, table.blank_rows(Selection(nodes=frozenset({"L1", "U2"}))))
        except InputError:
            assert document.project is before
    elif table.rows and table.has_own_rows:
        document.edit("Delete", lambda _: table.without([chance.randrange(len(table.rows))], True))

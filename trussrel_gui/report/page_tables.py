"""Short tables laid on a page, among its other blocks."""

import math
from collections.abc import Sequence
from dataclasses import replace

from trussrel_gui.report.cells import CAPTION, HEADER, LABEL, NOTE
from trussrel_gui.report.lettering import text_width
from trussrel_gui.report.page import COLUMN_WIDTH, COLUMNS, Page, Span
from trussrel_gui.report.table_layout import LaidColumn, footnotes, laid_out, shading_note
from trussrel_gui.results.result import Table, Value

_LABELS = 11  # the least columns for the headings of a table that is turned on its side
_MOST_WIDENED = 6


def place_table(page: Page, table: Table, most_rows: int, exact: bool) -> bool:
    """False, with nothing written, if the table needs a sheet of its own. `exact` is for inputs."""
    if len(table.rows) > most_rows or not table.columns:
        return False
    columns = laid_out(table, page.pen.system)
    lines = _upright(table, columns, exact) or _on_its_side(table, columns, exact)
    if not lines:
        return False
    if table.title:
        page.caption(Span(table.title, look=CAPTION))
    notes = (table.note, shading_note(table, page.pen.system), *(() if exact else footnotes(table)))
    note = " ".join(filter(None, notes))
    page.block([*lines, [Span(note, look=NOTE)]] if note else lines, headed=bool(lines[0][0].look.fill))
    page.gap()
    return True


def _upright(table: Table, columns: Sequence[LaidColumn], exact: bool) -> list[list[Span]]:
    needed = [math.ceil(laid.width / COLUMN_WIDTH) for laid in columns]
    widest_text = max(range(len(columns)), key=lambda at: needed[at] * (columns[at].look.align == "left"))
    if sum(needed) > COLUMNS and needed[widest_text] > 8:
        needed[widest_text] = max(needed[widest_text] + COLUMNS - sum(needed), 8)  # it wraps
    if (spare := COLUMNS - sum(needed)) < 0:
        return []
    spans = [span + min((spare + index) // len(needed), _MOST_WIDENED) for index, span in enumerate(needed)]
    placed = list(zip(columns, spans, strict=True))
    body = [[_cell(row.get(laid.column.key), span, laid, exact) for laid, span in placed] for row in table.rows]
    return [[Span(laid.heading, span, laid.heading_look) for laid, span in placed], *body]


def _on_its_side(table: Table, columns: Sequence[LaidColumn], exact: bool) -> list[list[Span]]:
    """A line for each column, for a table of few rows and many columns."""
    wanted = max(math.ceil(laid.width / COLUMN_WIDTH) for laid in columns)
    span = min((COLUMNS - _LABELS) // max(len(table.rows), 1), max(wanted - 2, 5), 10)
    words = (word for row in table.rows for value in row.values() if isinstance(value, str) for word in value.split())
    if not table.rows or span < max(4, (max(map(text_width, words), default=0) + 4) / COLUMN_WIDTH):
        return []
    lines = []
    for laid in columns:
        cells = (_cell(row.get(laid.column.key), span, laid, exact) for row in table.rows)
        label = Span(laid.heading, COLUMNS - span * len(table.rows), LABEL)
        fills_cell = laid.look.align == "left" and laid.width > span * COLUMN_WIDTH
        lines.append([label, *(replace(one, look=replace(one.look, align="right", inset=fills_cell)) for one in cells)])
    if columns[0].look.align == "left":  # the first column names the rows
        lines[0] = [replace(cell, look=replace(HEADER, align=cell.look.align)) for cell in lines[0]]
    return lines


def _cell(value: Value, span: int, laid: LaidColumn, exact: bool) -> Span:
    return Span(value, span, replace(laid.look, wrap=True), laid.column, exact=exact)

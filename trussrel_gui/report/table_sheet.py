"""A table on a sheet of its own, with a frozen, filtered header that repeats on every page."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from trussrel_gui.importers.options import counted
from trussrel_gui.progress import Progress
from trussrel_gui.report.book import Book
from trussrel_gui.report.cells import ALARM, NOTE, Look
from trussrel_gui.report.lettering import line_count
from trussrel_gui.report.page import PAGE_WIDTH, row_height
from trussrel_gui.report.table_layout import PADDING, LaidColumn, footnotes, laid_out, shading_note
from trussrel_gui.results.result import Table

_TITLE = Look(14, True, "1F4E79")
_MOST_ROWS = 1_000_000  # Excel stops at 1,048,576
_NARROWEST = 560  # pixels, so that the notes above a table of two columns stay readable
_WIDEST_PAGE = 1600  # pixels; a wider table would print too small to read
_FILTER_BUTTON = 12  # points


def add_table_sheet(
    book: Book, name: str, table: Table, source: str, progress: Progress, alarm: str = "", exact: bool = False
) -> str:
    """Returns the sheet's name. `source` says whose table it is; `exact` is for inputs."""
    system = book.pen.system
    columns = laid_out(table, system)
    natural = sum(column.width for column in columns)
    filled = min(max(PAGE_WIDTH, natural), max(_NARROWEST, 1.4 * natural))
    columns = [replace(column, width=column.width * filled / natural) for column in columns]
    widths = [column.width for column in columns] or [_NARROWEST]
    holds = counted(len(table.rows), "row")
    sheet = book.add_sheet(name, holds, landscape=natural > 1.3 * PAGE_WIDTH, alarm=bool(alarm))
    if natural > _WIDEST_PAGE:
        sheet.page_setup.fitToWidth, sheet.print_title_cols = math.ceil(1.1 * natural / _WIDEST_PAGE), "A:A"
    for index, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(index)].width = width / 7
    cut = f"Only the first {_MOST_ROWS:,} of {len(table.rows):,} rows fit." if len(table.rows) > _MOST_ROWS else ""
    notes = " ".join(filter(None, (source, table.note, shading_note(table, system), cut)))
    row = 1
    for text, look in ((table.title, _TITLE), (alarm, ALARM), (notes, NOTE)):
        if text:
            _across(book, sheet, row, text, look, widths)
            row += 1
    last = _write_table(book, sheet, row, table, columns, progress, exact)
    for offset, text in enumerate(footnotes(table), 2):
        _across(book, sheet, last + offset, text, NOTE, widths)
    return sheet.title


def _across(book: Book, sheet: Worksheet, row: int, text: str, look: Look, widths: Sequence[float]) -> None:
    first = 1
    if sum(widths) > _WIDEST_PAGE:
        # On the first page across, and clear of the first column, which the other pages repeat.
        first, widths = 2, widths[1 : sum(total <= _WIDEST_PAGE / 2 for total in accumulate(widths))]
    if len(widths) > 1:
        sheet.merge_cells(start_row=row, end_row=row, start_column=first, end_column=first + len(widths) - 1)
    book.pen.text(sheet.cell(row, first), text, look)  # type: ignore[arg-type]
    sheet.row_dimensions[row].height = row_height(line_count(text, sum(widths) - PADDING, look.size), look)


def _write_table(
    book: Book, sheet: Worksheet, top: int, table: Table, columns: Sequence[LaidColumn], progress: Progress, exact: bool
) -> int:
    """Returns the last row."""
    if not columns:
        return top
    pen, rows = book.pen, table.rows[:_MOST_ROWS]
    for index, laid in enumerate(columns, 1):
        pen.text(sheet.cell(top, index), laid.heading, laid.heading_look)  # type: ignore[arg-type]
    lines = max(line_count(laid.heading, laid.width - PADDING + 4) for laid in columns)
    sheet.row_dimensions[top].height = row_height(lines, columns[0].look) + _FILTER_BUTTON
    for number, row in enumerate(rows, top + 1):
        if number % 200 == 0:
            progress(number / (top + len(rows)), f"Writing {table.title}")
        for index, laid in enumerate(columns, 1):
            pen.value(sheet.cell(number, index), row.get(laid.column.key), laid.column, laid.look, exact)  # type: ignore[arg-type]
        wrapped = (line_count(str(row.get(laid.column.key)), laid.width - PADDING) for laid in columns if laid.wraps)
        if (lines := max(wrapped, default=1)) > 1:
            sheet.row_dimensions[number].height = row_height(lines, columns[0].look)
    sheet.freeze_panes = f"{'B' if len(columns) > 6 else 'A'}{top + 1}"
    sheet.auto_filter.ref = f"A{top}:{get_column_letter(len(columns))}{top + len(rows)}"
    sheet.print_title_rows = f"{top}:{top}"
    return top + len(rows)

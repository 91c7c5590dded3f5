"""A sheet that reads like a document: blocks down the page, none of them cut by a page break."""

import io
import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from openpyxl.drawing.image import Image as SheetImage
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor, TwoCellAnchor
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.utils import get_column_letter
from openpyxl.utils.units import pixels_to_EMU
from openpyxl.worksheet.pagebreak import Break
from PIL.Image import Image

from trussrel_gui.model.units import with_unit
from trussrel_gui.report.book import Book, link
from trussrel_gui.report.cells import BODY, ENTRY, HEADING, LABEL, Look
from trussrel_gui.report.lettering import line_count
from trussrel_gui.report.painter import png_bytes
from trussrel_gui.report.table_layout import PADDING
from trussrel_gui.results.result import Column, Figure, Value
from trussrel_gui.results.text import value_text

COLUMNS = 32
COLUMN_WIDTH = 21  # pixels
PAGE_WIDTH = COLUMNS * COLUMN_WIDTH
_ROW = 15.0  # points
_TALLEST_ROW = 409.0
_LONGEST_PARAGRAPH = 1800  # letters; a longer one would not fit the tallest row


def row_height(lines: int, look: Look) -> float:
    return min(lines * look.size * 1.3 + 4, _TALLEST_ROW)


@dataclass(frozen=True)
class Span:
    """A value that fills some of the page's columns."""

    value: Value
    columns: int = COLUMNS
    look: Look = BODY
    column: Column | None = None  # gives a number its unit and limits
    to_sheet: str = ""
    exact: bool = False


class Page:
    def __init__(self, book: Book, name: str, holds: str, alarm: bool = False) -> None:
        self.book, self.pen = book, book.pen
        self.sheet = book.add_sheet(name, holds, alarm=alarm)
        self.row = 1
        self._room = 0.97 * book.page_height
        self._used = 0.0
        self._waiting: list[Sequence[Span]] = []  # headings, written once it is known that what follows fits too
        for index in range(1, COLUMNS + 1):
            self.sheet.column_dimensions[get_column_letter(index)].width = COLUMN_WIDTH / 7

    def finish(self) -> None:
        self.sheet.print_area = f"A1:{get_column_letter(COLUMNS)}{max(self.row - 1, 1)}"

    def heading(self, text: str) -> None:
        """A heading with nothing under it is left out."""
        self._waiting = [[Span("", look=Look(4))], [Span(text, look=HEADING)], [Span("", look=Look(1))]]

    def caption(self, *spans: Span) -> None:
        """A line that stays with whatever comes next."""
        self._waiting.append(spans)

    def line(self, *spans: Span) -> None:
        self._make_room(self._height(spans))
        self._write(spans)

    def paragraph(self, text: str, look: Look = BODY) -> None:
        for paragraph in text.splitlines():
            for part in textwrap.wrap(paragraph, _LONGEST_PARAGRAPH):
                self.line(Span(part, look=look))

    def bullets(self, texts: Iterable[str], look: Look = BODY) -> None:
        parts = (part for text in texts for part in enumerate(textwrap.wrap(text, _LONGEST_PARAGRAPH)))
        bullet = replace(look, align="center")
        self.block([(Span("" if index else "•", 1, bullet), Span(part, COLUMNS - 1, look)) for index, part in parts])

    def figures(self, figures: Iterable[Figure], exact: bool = False) -> None:
        lines = []
        for figure in figures:
            label = with_unit(figure.label, figure.quantity, self.pen.system)
            column = Column(figure.key, figure.label, figure.quantity)
            lines.append((Span(label, 16, LABEL), Span(figure.value, COLUMNS - 16, ENTRY, column, exact=exact)))
        self.block(lines)

    def block(self, lines: Sequence[Sequence[Span]], headed: bool = False) -> None:
        """Lines that stay on one page, unless they are many. If `headed`, the first is repeated after a break."""
        if lines:
            self._make_room(min(sum(map(self._height, lines)), self._room / 2))
        for spans in lines:
            self._make_room(self._height(spans))
            if headed and not self._used and spans is not lines[0]:
                self._write(lines[0])
            self._write(spans)

    def gap(self) -> None:
        self._advance(8)

    def images(self, images: Sequence[Image], across: int = 1) -> None:
        """One row of images, each filling its share of the page's width."""
        width = PAGE_WIDTH / across - 4
        heights = [width * image.height / image.width for image in images]
        top = self._empty_rows(0.75 * max(heights))
        for index, (image, height) in enumerate(zip(images, heights, strict=True)):
            self.float_image(image, top, index * COLUMNS // across, width, height)

    def float_image(self, image: Image, row: int, column: int, width: float, height: float) -> None:
        placed: Any = SheetImage(io.BytesIO(png_bytes(image)))
        size = XDRPositiveSize2D(pixels_to_EMU(width), pixels_to_EMU(height))
        placed.anchor = OneCellAnchor(AnchorMarker(col=column, row=row - 1), size)
        self.sheet.add_image(placed)

    def chart(self, chart: Any, points: float) -> None:
        top = self._empty_rows(points)
        ends = (
            AnchorMarker(col=0, row=top - 1, rowOff=pixels_to_EMU(5)),
            AnchorMarker(col=COLUMNS - 1, colOff=pixels_to_EMU(18), row=self.row - 2),
        )
        chart.anchor = TwoCellAnchor("oneCell", *ends)
        self.sheet.add_chart(chart)

    def _empty_rows(self, points: float) -> int:
        """Leave empty rows for a drawing; returns the first."""
        rows = math.ceil(points / _ROW + 0.2)
        self._make_room(rows * _ROW)
        for _ in range(rows):
            self._advance(_ROW)
        return self.row - rows

    def _height(self, spans: Sequence[Span]) -> float:
        def lines(span: Span) -> int:
            text = value_text(span.value, span.column.quantity if span.column else "text", self.pen.system)
            room = max(span.columns * COLUMN_WIDTH - PADDING, 12)
            return line_count(text, room, span.look.size) if span.look.wrap else 1

        return max(row_height(lines(span), span.look) for span in spans)

    def _make_room(self, points: float) -> None:
        waiting, self._waiting = self._waiting, []
        if self._used and self._used + points + sum(map(self._height, waiting)) > self._room:
            self.sheet.row_breaks.append(Break(self.row - 1))
            self._used = 0.0
        for spans in waiting:
            self._write(spans)

    def _write(self, spans: Sequence[Span]) -> None:
        first = 1
        for span in spans:
            last = first + span.columns - 1
            if span.value != "" or span.look.fill or span.look.rule:
                if last > first:
                    self.sheet.merge_cells(start_row=self.row, end_row=self.row, start_column=first, end_column=last)
                for index in range(first + 1, last + 1):
                    self.pen.style(self.sheet.cell(self.row, index), span.look)
                cell: Any = self.sheet.cell(self.row, first)
                self.pen.value(cell, span.value, span.column or Column("", ""), span.look, span.exact)
                if span.to_sheet:
                    link(cell, span.to_sheet)
            first = last + 1
        self._advance(self._height(spans))

    def _advance(self, points: float) -> None:
        self.sheet.row_dimensions[self.row].height = points
        self.row += 1
        self._used += points

"""Typesets a Markdown page: Qt's own rendering has no spacing, no table rules and pictures at full size."""

import re
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextBlock, QTextCursor, QTextDocument, QTextFormat, QTextFrameFormat, QTextTable

from trussrel_gui.ui.theme import colour

_MARGIN = 22


def set_page(document: QTextDocument, markdown: str, folder: Path, width: int, pixel_ratio: float) -> None:
    feature = QTextDocument.MarkdownFeature
    document.setUndoRedoEnabled(False)
    document.setMarkdown(markdown, feature.MarkdownDialectGitHub | feature.MarkdownNoHTML)
    document.setDocumentMargin(_MARGIN)
    whole = QTextCursor(document)
    whole.beginEditBlock()
    for block in _blocks(document):
        _space(block)
        _fit_pictures(document, block, folder, width - 2 * _MARGIN, pixel_ratio)
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            _rule(frame)
    whole.endEditBlock()


def heading_position(document: QTextDocument, anchor: str) -> int:
    """How far down the heading with this GitHub-style anchor is; 0 if there is none."""
    for block in _blocks(document):
        if (
            block.blockFormat().headingLevel()
            and re.sub(r"[^\w -]", "", block.text()).lower().replace(" ", "-") == anchor
        ):
            return round(document.documentLayout().blockBoundingRect(block).top())
    return 0


def _blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    return map(document.findBlockByNumber, range(document.blockCount()))


def _space(block: QTextBlock) -> None:
    cursor, look = QTextCursor(block), block.blockFormat()
    if cursor.currentTable():
        return
    if look.hasProperty(QTextFormat.Property.BlockCodeLanguage) or look.nonBreakableLines():
        look.setBackground(colour("panel"))
        look.setNonBreakableLines(False)
    else:
        look.setTopMargin(18 if look.headingLevel() > 1 else 4 if block.textList() else 8)
        look.setBottomMargin(4 if block.textList() else 8)
    cursor.setBlockFormat(look)


def _fit_pictures(document: QTextDocument, block: QTextBlock, folder: Path, width: int, pixel_ratio: float) -> None:
    for span in block.textFormats():
        if not span.format.isImageFormat():
            continue
        look = span.format.toImageFormat()
        image = QImage(str(folder / look.name()))
        if image.isNull():
            continue
        shown = max(min(width, image.width()), 50)
        fitted = image.scaledToWidth(round(shown * pixel_ratio), Qt.TransformationMode.SmoothTransformation)
        name = f"fitted:{shown}/{look.name()}"
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), fitted)
        look.setName(name)
        look.setWidth(shown)
        cursor = QTextCursor(document)
        cursor.setPosition(block.position() + span.start)
        cursor.setPosition(block.position() + span.start + span.length, QTextCursor.MoveMode.KeepAnchor)
        cursor.setCharFormat(look)


def _rule(table: QTextTable) -> None:
    look = table.format()
    look.setBorder(1)
    look.setBorderCollapse(True)
    look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    look.setBorderBrush(colour("rule"))
    look.setCellPadding(5)
    look.setCellSpacing(0)
    look.setTopMargin(6)
    look.setBottomMargin(10)
    table.setFormat(look)
    for index in range(table.columns()):
        cell = table.cellAt(0, index)
        heading = cell.format()
        heading.setBackground(colour("panel"))
        cell.setFormat(heading)

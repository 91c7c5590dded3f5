"""Paints a `Picture` with Qt."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from trussrel_gui.results.picture import Dot, Label, Line, Picture, Point, Polygon, Shape
from trussrel_gui.ui.theme import colour

_MARGIN = 12.0
_LEGEND_ROW = 20.0
_SHARE_LEFT_OF_ANCHOR = {"left": 0.0, "centre": 0.5, "right": 1.0}


class PictureView(QWidget):
    """The picture, as large as fits, between its title and its legend."""

    def __init__(self, picture: Picture | None = None, parent: QWidget | None = None, *, titled: bool = True) -> None:
        super().__init__(parent)
        self.picture, self._titled = picture, titled
        self.setMinimumSize(120, 80)

    def set_picture(self, picture: Picture | None) -> None:
        self.picture = picture
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(480, 260)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour("paper"))
            if self.picture:
                paint_picture(painter, self.picture, QRectF(self.rect()), titled=self._titled)


def paint_picture(painter: QPainter, picture: Picture, frame: QRectF, *, titled: bool = True) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    area = frame.adjusted(_MARGIN, _MARGIN / 2, -_MARGIN, -_MARGIN / 2)
    if titled and picture.title:
        painter.setFont(_font(painter, 13, bold=True))
        painter.setPen(colour("ink"))
        title = painter.fontMetrics().elidedText(picture.title, Qt.TextElideMode.ElideRight, int(area.width()))
        painter.drawText(area, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop, title)
        area.setTop(area.top() + 22)
    area.setBottom(area.bottom() - _paint_legend(painter, picture.legend, area))
    if not picture.shapes or area.isEmpty():
        return
    # Sizes are given for a picture 1000 wide, but text must stay legible in a small one.
    zoom = min(max(frame.width() / 1000, 0.8), 1.2)
    place = _fitted(painter, picture.shapes, area, zoom)
    for shape in picture.shapes:
        _paint_shape(painter, shape, place, zoom)


def _font(painter: QPainter, pixels: float, bold: bool = False) -> QFont:
    font = QFont(painter.font())
    font.setPixelSize(max(9, round(pixels)))
    font.setBold(bold)
    return font


def _label_box(painter: QPainter, label: Label, zoom: float) -> QRectF:
    """About the label's anchor, in pixels."""
    size = QFontMetricsF(_font(painter, label.size * zoom)).size(0, label.text)
    left = label.offset[0] * zoom - _SHARE_LEFT_OF_ANCHOR[label.align] * size.width()
    return QRectF(QPointF(left, -label.offset[1] * zoom - size.height() / 2), size)


def _fitted(painter: QPainter, shapes: Sequence[Shape], area: QRectF, zoom: float) -> Callable[[Point], QPointF]:
    points = [at for one in shapes for at in (one.points if isinstance(one, Line | Polygon) else (one.at,))]
    xs, ys = zip(*points or [(0.0, 0.0)], strict=True)
    left, top, width, height = min(xs), max(ys), max(xs) - min(xs), max(ys) - min(ys)
    labels = [(one.at, _label_box(painter, one, zoom)) for one in shapes if isinstance(one, Label)]
    largest = min(area.width() / max(width, 1e-12), area.height() / max(height, 1e-12))
    scale = largest
    # Labels keep their size as the drawing shrinks, so the scale at which they fit is found by iteration.
    for attempt in range(8):
        extent = QRectF(0, 0, width * scale, height * scale).adjusted(-4, -4, 4, 4)
        for (x, y), box in labels:
            extent = extent.united(box.translated((x - left) * scale, (top - y) * scale))
        spare = min(area.width() / extent.width(), area.height() / extent.height())
        if spare > 0.995 or attempt == 7:
            break
        scale = max(scale * spare, largest / 4)
    origin = area.center() - extent.center()
    return lambda at: QPointF(origin.x() + (at[0] - left) * scale, origin.y() + (top - at[1]) * scale)


def _paint_shape(painter: QPainter, shape: Shape, place: Callable[[Point], QPointF], zoom: float) -> None:
    if isinstance(shape, Line):
        style = Qt.PenStyle.DashLine if shape.dashed else Qt.PenStyle.SolidLine
        cap, join = Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
        painter.setPen(QPen(colour(shape.colour), shape.width * zoom, style, cap, join))
        painter.drawPolyline(QPolygonF([place(at) for at in shape.points]))
    elif isinstance(shape, Polygon):
        painter.setPen(QPen(colour(shape.outline), 1.2 * zoom) if shape.outline else QPen(Qt.PenStyle.NoPen))
        painter.setBrush(colour(shape.fill) if shape.fill else Qt.BrushStyle.NoBrush)
        painter.drawPolygon(QPolygonF([place(at) for at in shape.points]))
    elif isinstance(shape, Dot):
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour(shape.colour))
        painter.drawEllipse(place(shape.at), shape.radius * zoom, shape.radius * zoom)
    else:
        box = _label_box(painter, shape, zoom).translated(place(shape.at))
        painter.setFont(_font(painter, shape.size * zoom))
        painter.setPen(colour(shape.colour))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, shape.text)


def _paint_legend(painter: QPainter, legend: Sequence[tuple[str, str]], area: QRectF) -> float:
    """In centred rows along the bottom. Returns the height taken."""
    painter.setFont(_font(painter, 11))
    rows: list[list[tuple[str, str, float]]] = []
    for tint, meaning in legend:
        width = painter.fontMetrics().horizontalAdvance(meaning) + 34
        if not rows or sum(entry[2] for entry in rows[-1]) + width > area.width():
            rows.append([])
        rows[-1].append((tint, meaning, width))
    painter.setPen(colour("muted"))
    for number, entries in enumerate(rows):
        x = area.center().x() - sum(entry[2] for entry in entries) / 2
        y = area.bottom() - (len(rows) - number) * _LEGEND_ROW
        for tint, meaning, room in entries:
            painter.fillRect(QRectF(x, y + _LEGEND_ROW / 2 - 3, 16, 6), colour(tint))
            painter.drawText(QRectF(x + 21, y, room, _LEGEND_ROW), Qt.AlignmentFlag.AlignVCenter, meaning)
            x += room
    return len(rows) * _LEGEND_ROW

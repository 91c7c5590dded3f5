"""The view as a file: the same painting as on the screen, on white and without the grid."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRect, QSize, QSizeF, Qt
from PySide6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from trussrel_gui.files import write_atomically
from trussrel_gui.ui.canvas.camera import Camera
from trussrel_gui.ui.canvas.painting.inks import printed_ink
from trussrel_gui.ui.canvas.painting.sheet import Sheet
from trussrel_gui.ui.canvas.painting.truss import paint_scene
from trussrel_gui.ui.canvas.scene import Scene

_PNG_SCALE = 3
_DOTS_PER_INCH = 96


def export_view(scene: Scene, camera: Camera, path: Path) -> None:
    """Write a PNG, an SVG or a PDF, as the suffix says. The screen's own scale makes no difference."""
    size, content = QSize(round(camera.width), round(camera.height)), QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)

    def paint(device: QPaintDevice, scale: int = 1) -> None:
        with QPainter(device) as painter:
            painter.scale(scale, scale)
            painter.setClipRect(area := QRect(0, 0, size.width(), size.height()))
            painter.fillRect(area, Qt.GlobalColor.white)
            paint_scene(Sheet(painter, camera, printed_ink, is_printed=True), scene)

    if path.suffix.lower() == ".svg":
        svg = QSvgGenerator()
        svg.setOutputDevice(content)
        svg.setSize(size)
        svg.setViewBox(QRect(0, 0, size.width(), size.height()))
        svg.setResolution(_DOTS_PER_INCH)
        paint(svg)
    elif path.suffix.lower() == ".pdf":
        pdf = QPdfWriter(content)
        pdf.setResolution(_DOTS_PER_INCH)
        inches = QSizeF(size) / _DOTS_PER_INCH
        pdf.setPageSize(QPageSize(inches, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch))
        pdf.setPageMargins(QMarginsF())
        pdf.setCreator("TrussRel")
        paint(pdf)
    else:
        image = QImage(size * _PNG_SCALE, QImage.Format.Format_RGB32)
        paint(image, _PNG_SCALE)
        image.save(content, "PNG")  # type: ignore[call-overload]
    write_atomically(path, bytes(content.data().data()))

"""The program's icon in the forms that each system wants, all drawn from the one SVG file."""

from pathlib import Path

from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from installer.shell import ROOT

SVG = ROOT / "resources" / "icons" / "trussrel.svg"


def write_icon(path: Path, pixels: int = 1024) -> Path:
    """The suffix chooses the format. Pillow puts the smaller sizes in an .ico or .icns file."""
    image = QImage(pixels, pixels, QImage.Format.Format_RGBA8888)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(SVG)).render(painter)
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.frombytes("RGBA", (pixels, pixels), bytes(image.constBits())).save(path)
    return path

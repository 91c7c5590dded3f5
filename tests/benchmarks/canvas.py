"""Milliseconds of CPU time for a frame of the drawing at 5,000 members, beside an item for each member.

Run with `python -m tests.benchmarks.canvas [WIDTH HEIGHT]`.
A frame runs from the mouse event or the new result to the painted window.
"""

import os
import statistics
import sys
import tempfile
import time
from dataclasses import replace

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPointF, QSettings, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QGraphicsLineItem, QGraphicsView

from tests.bridges import bar, triangle
from trussrel_gui.model.templates import Template, make_bridge
from trussrel_gui.results.colours import bands_for
from trussrel_gui.results.view import Colouring, TrussView
from trussrel_gui.ui.canvas.drawing import Drawing
from trussrel_gui.ui.document import Selection
from trussrel_gui.ui.theme import apply_theme
from trussrel_gui.ui.window.main_window import MainWindow

FRAMES = 40
LEFT, MIDDLE = Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton


def lattice(columns=70, rows=24):
    """Fills the canvas with members, which is the worst case."""
    cells = [(i, j) for i in range(columns + 1) for j in range(rows + 1)]
    steps = [((i, j), (i + di, j + dj)) for i, j in cells for di, dj in ((1, 0), (0, 1), (1, 1))]
    return triangle(
        nodes=[{"id": f"{i}.{j}", "x": 3.0 * i, "y": 3.0 * j} for i, j in cells],
        members=[
            bar(f"{i}.{j}", f"{k}.{m}", id=f"M{n}")
            for n, ((i, j), (k, m)) in enumerate(steps)
            if k <= columns and m <= rows
        ],
        supports=[{"node": f"{i}.0", "fixed": ["x", "y"]} for i in (0, columns)],
        load_cases=[{"id": "dead", "kind": "dead", "loads": [{"node": f"{i}.0", "fy": -60} for i in range(columns)]}],
    )


class PaintCounter(QObject):
    count = 0

    def eventFilter(self, watched, event):
        self.count += event.type() == QEvent.Type.Paint
        return False


def frame_time(widget, step):
    times, paints = [], PaintCounter()
    (widget if isinstance(widget, QGraphicsView) else widget.findChild(QGraphicsView)).viewport().installEventFilter(
        paints
    )
    for frame in range(FRAMES):
        began = time.thread_time()
        step(frame)
        for _ in range(3):
            QApplication.processEvents()
        times.append(1000 * (time.thread_time() - began))
    assert paints.count >= FRAMES, "frames were not painted"
    return statistics.median(times)


def colourings(project):
    draws = np.random.default_rng(1).normal(4, 1.5, (2, len(project.members))).tolist()
    names = [member.id for member in project.members]
    return [Colouring("Index", "index", "safety", dict(zip(names, row, strict=True)), centre=3.5) for row in draws]


def dragging(canvas, button, start):
    def send(kind, at, pressed):
        held = Qt.MouseButton.NoButton if kind == QEvent.Type.MouseButtonRelease else button
        QApplication.sendEvent(canvas, QMouseEvent(kind, at, at, pressed, held, Qt.KeyboardModifier.NoModifier))

    send(QEvent.Type.MouseButtonPress, start, button)
    spent = frame_time(
        canvas, lambda n: send(QEvent.Type.MouseMove, start + QPointF(9 + n, n % 7), Qt.MouseButton.NoButton)
    )
    canvas.escaped.emit()
    send(QEvent.Type.MouseButtonRelease, start, button)
    return spent


def ours(window, project, zoom):
    document, canvas = window.document, Drawing.of(window).canvas
    document.reset(project)
    deadline = time.monotonic() + 3
    while time.monotonic() < deadline:
        QApplication.processEvents()
        time.sleep(0.01)
    node = project.nodes[len(project.nodes) // 2 + 5]
    if zoom > 1:
        canvas.look(replace(canvas.camera, scale=canvas.camera.scale * zoom, centre=(node.x, node.y, 0)))
    pan = dragging(canvas, MIDDLE, QPointF(20, 20))
    drag = dragging(canvas, LEFT, QPointF(canvas.pixel_of(node.x, node.y)))
    document.select(Selection())
    views = [TrussView("Index", colouring) for colouring in colourings(project)]
    recolour = frame_time(canvas, lambda frame: document.show_view(views[frame % 2]))
    return pan, drag, recolour, frame_time(canvas, lambda _: canvas.refine())


def item_for_each_member(project, size):
    plot, place = pg.PlotWidget(), {node.id: (node.x, node.y) for node in project.nodes}
    plot.setAntialiasing(True)
    items = [QGraphicsLineItem(*place[member.start], *place[member.end]) for member in project.members]
    first, second = colourings(project)
    bands = bands_for(first)
    pens = {colour: pg.mkPen(colour, width=1) for colour in bands.colours}

    def recolour(frame):
        for item, value in zip(items, (first, second)[frame % 2].members.values(), strict=True):
            item.setPen(pens[bands.colour(value)])

    for item in items:
        item.setParentItem(plot.getViewBox().childGroup)
    plot.setRange(xRange=(0, 210), yRange=(0, 72))
    plot.resize(size)
    plot.show()
    times = frame_time(plot, recolour), frame_time(plot, lambda _: plot.getViewBox().translateBy(x=0.1))
    plot.close()
    return times


def main():
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        apply_theme("light")
        window = MainWindow()
        window.resize(*map(int, sys.argv[1:] or (1366, 768)))
        window.show()
        wall, viaduct = lattice(), make_bridge(Template(kind="pratt", spans=80, panels=16))
        print("| Model | Members | Pan | Drag | Recolour | Still frame |\n|---|---|---|---|---|---|")
        for name, project, zoom in (
            ("Lattice, all in view", wall, 1),
            ("Lattice, zoomed in 5 times", wall, 5),
            ("Viaduct, all in view", viaduct, 1),
            ("Viaduct, one span in view", viaduct, 80),
        ):
            times = " | ".join(f"{spent:.1f}" for spent in ours(window, project, zoom))
            print(f"| {name} | {len(project.members):,} | {times} |")
        size = Drawing.of(window).canvas.size()
        recolour, pan = item_for_each_member(wall, size)
        print(f"| Lattice, a pyqtgraph item for each member | {len(wall.members):,} | {pan:.1f} | | {recolour:.1f} | |")
        print(f"Canvas of {size.width()} x {size.height()} pixels on the {application.platformName()} platform")
        window.close()


if __name__ == "__main__":
    main()

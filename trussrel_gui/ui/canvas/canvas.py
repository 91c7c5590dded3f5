"""The surface that the truss is drawn on. It pans and zooms, and hands the other gestures to the current tool."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QEvent, QPoint, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QNativeGestureEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QGraphicsItem, QWidget

from trussrel_gui.arrays import Floats
from trussrel_gui.model.units import unit_of
from trussrel_gui.ui.canvas.camera import Camera, round_step
from trussrel_gui.ui.canvas.controls import Controls
from trussrel_gui.ui.canvas.painting.captions import legend_height, paint_grid
from trussrel_gui.ui.canvas.painting.highlights import paint_selection
from trussrel_gui.ui.canvas.painting.inks import screen_ink
from trussrel_gui.ui.canvas.painting.sheet import Sheet
from trussrel_gui.ui.canvas.painting.truss import paint_scene
from trussrel_gui.ui.canvas.picking import Picker
from trussrel_gui.ui.canvas.scene import Scene
from trussrel_gui.ui.widgets import column

if TYPE_CHECKING:
    from trussrel_gui.ui.canvas.tools.tool import Tool

_EMPTY_SHEET = np.array([(0.0, 0.0, 0.0), (24.0, 6.0, 0.0)])
_FINEST_GRID = 11  # pixels
_LARGE_MODEL = 1500  # members
_REFINE_MS = 180
_ZOOM_PER_NOTCH = 1.25
_Key, _Button = Qt.Key, Qt.MouseButton
_ARROWS = {_Key.Key_Left: (40, 0), _Key.Key_Right: (-40, 0), _Key.Key_Up: (0, 40), _Key.Key_Down: (0, -40)}


class _Layer(pg.GraphicsObject):
    """One item for a whole layer: an item for each member would be many times slower."""

    def __init__(self, paint: Callable[[QPainter], None]) -> None:
        super().__init__()
        self._paint, self._bounds = paint, QRectF()

    def resize(self, bounds: QRectF) -> None:
        self.prepareGeometryChange()
        self._bounds = bounds

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: object) -> None:
        self._paint(painter)


class Canvas(QWidget):
    camera_changed = Signal()
    typed = Signal(str)  # the first character of a number
    escaped = Signal()
    gestured = Signal()  # the tool has had a click or a key
    menu_wanted = Signal(QPoint)
    tool: "Tool"

    def __init__(self, controls: Controls, scene: Scene) -> None:
        super().__init__()
        self._controls, self._document = controls, controls.bench.document
        self.scene, self.camera = scene, Camera()
        self.follows_model = True  # it stays fitted until the user pans, zooms or draws
        self.is_draft = False  # while frames follow each other quickly, large models are drawn in hairlines
        self._picker: Picker | None = None
        self._pressed: tuple[Qt.MouseButton, Floats] | None = None
        self._last, self._is_dragging = np.zeros(2), False
        self._refine = QTimer(self, singleShot=True, interval=_REFINE_MS)
        self._refine.timeout.connect(self.refine)
        self._view = pg.GraphicsView(background=None)
        self._view.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._view.setCacheMode(self._view.CacheModeFlag.CacheNone)
        # The truss is cached, so that moving the cursor repaints only what lies over it.
        self._truss, self._overlay = _Layer(self._paint_truss), _Layer(self._paint_overlay)
        self._truss.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        self._view.addItem(self._truss)
        self._view.addItem(self._overlay)
        self.setLayout(column(self._view))
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setMinimumSize(200, 120)
        self.setAccessibleName("Drawing of the truss")
        self.addActions(controls.canvas_actions)
        self._document.selection_changed.connect(self._redraw)
        self.gestured.connect(self.update_overlay)

    def pixel_of(self, x: float, y: float, z: float = 0.0) -> QPoint:
        return QPoint(*(round(value) for value in np.clip(self.camera.pixels((x, y, z)), -1e9, 1e9)))

    def screen_x(self, model_x: ArrayLike) -> Floats | None:
        """Stations along the span as pixels from the canvas's left edge. None in the 3D view."""
        camera = self.camera
        along = (np.asarray(model_x, float) - camera.centre[0]) * camera.scale + camera.width / 2
        return None if camera.projection == "3d" else along

    @property
    def picker(self) -> Picker:
        self._picker = self._picker or Picker(self.scene, self.camera)
        return self._picker

    @property
    def grid_step(self) -> float:
        unit = unit_of("length", self.scene.units).size
        return self._controls.grid_step or unit * round_step(_FINEST_GRID / self.camera.scale / unit, (1, 5))

    def show_scene(self, scene: Scene) -> None:
        before, self.scene = self.scene, scene
        if self.follows_model and (before.geometry is not scene.geometry or _frame(before) != _frame(scene)):
            self.fit()
        self._redraw()

    def look(self, camera: Camera, follows_model: bool = False) -> None:
        self.follows_model = follows_model
        if camera != self.camera:
            self.camera = camera
            self._redraw()
            self.camera_changed.emit()

    def fit(self) -> None:
        scene, xyz = self.scene, self.scene.geometry.xyz
        is_dimensioned = "dimensions" in scene.shows and self.camera.projection != "3d"
        side, above, below = (84, 58, 100) if is_dimensioned else (50, 54, 34)
        if scene.forces is not None:
            above, below = 70, max(below, 56)
        if len(xyz) < 2:
            xyz = _EMPTY_SHEET + (xyz[0] if len(xyz) else 0)
        self.look(self.camera.fitted(xyz, (side, above, below + legend_height(scene, self.camera))), follows_model=True)

    @property
    def shows_all(self) -> bool:
        return bool(self.camera.sees(self.camera.pixels(self.scene.geometry.xyz), -10).all())

    def zoom_to(self, points: Floats) -> None:
        """Close in on some points, keeping a few members around them in sight."""
        geometry = self.scene.geometry
        around = min(4 * geometry.usual_length, geometry.size) or 1.0
        self.look(self.camera.fitted(points, (84, 62, 80), around))

    def zoom(self, notches: float, about: ArrayLike | None = None) -> None:
        self.look(self.camera.zoomed(_ZOOM_PER_NOTCH**notches, self.camera.middle if about is None else about))

    def update_overlay(self) -> None:
        self._overlay.update()

    def refine(self) -> None:
        self._refine.stop()
        self.is_draft = False
        self._truss.update()

    def drop_gesture(self) -> None:
        self._pressed, self._is_dragging = None, False

    def _redraw(self) -> None:
        self._picker, self.is_draft = None, True
        self._truss.update()

    def _paint_truss(self, painter: QPainter) -> None:
        is_large = len(self.scene.geometry.ends) > _LARGE_MODEL
        sheet = Sheet(painter, self.camera, screen_ink, self.is_draft, is_hurried=is_large)
        painter.fillRect(self.rect(), screen_ink("paper"))
        if "grid" in self.scene.shows and not self.scene.colouring:
            paint_grid(sheet, self.grid_step)
        if self._document.selection:
            paint_selection(sheet, self.scene, self.picker, self._document.selection)
        paint_scene(sheet, self.scene)
        if sheet.cut_corners:
            self._refine.start()

    def _paint_overlay(self, painter: QPainter) -> None:
        self.tool.paint(Sheet(painter, self.camera, screen_ink, draft=True))

    def resizeEvent(self, event: QResizeEvent) -> None:
        for layer in (self._truss, self._overlay):
            layer.resize(QRectF(self.rect()))
        showed_all = self.shows_all
        self.look(replace(self.camera, width=self.width(), height=self.height()), self.follows_model)
        if self.follows_model or (showed_all and not self.shows_all):
            self.fit()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.look(self.camera.zoomed(1 + event.value(), _pixel(event)))
            return True
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_truss"):
            self._redraw()
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        if not self._pressed:
            self._last = _pixel(event)
            self._pressed, self._is_dragging = (event.button(), self._last), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel, self.tool.keys = _pixel(event), event.modifiers()
        if not self._pressed:
            self.tool.hover(pixel)
        elif self._is_dragging or np.abs(pixel - self._pressed[1]).sum() >= QApplication.startDragDistance() / 2:
            button, origin = self._pressed
            was_dragging, self._is_dragging = self._is_dragging, True
            if button == _Button.LeftButton:
                if not was_dragging:
                    self.tool.start_drag(origin)
                self.tool.drag(pixel, pixel - self._last)
            elif button == _Button.RightButton and self.camera.projection == "3d":
                self.look(self.camera.turned(pixel - self._last))
            else:
                self.look(self.camera.panned(pixel - self._last))
            self._last = pixel
        self.update_overlay()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self._pressed or event.button() != self._pressed[0]:
            return
        self.mouseMoveEvent(event)
        pixel, was_dragging = _pixel(event), self._is_dragging
        self.drop_gesture()
        if event.button() == _Button.LeftButton:
            (self.tool.end_drag if was_dragging else self.tool.click)(pixel)
            self.tool.hover(pixel)
        elif event.button() == _Button.RightButton and not was_dragging and not self.tool.finish():
            self.menu_wanted.emit(event.position().toPoint())
        self.gestured.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == _Button.MiddleButton:
            self.fit()
        elif event.button() != _Button.LeftButton or not self.tool.double_click():
            self.mousePressEvent(event)
        self.gestured.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self.tool.leave()
        self.update_overlay()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        if turn.x() or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.look(self.camera.panned(((turn.x() or turn.y()) / 2, 0)))
        else:
            self.zoom(turn.y() / 120, _pixel(event))
        if not self._pressed:
            self.tool.hover(_pixel(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = _Key(event.key())
        if key == _Key.Key_Escape:
            self.escaped.emit()
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            self.tool.finish()
        elif key in _ARROWS:
            self.look(self.camera.panned(_ARROWS[key]))
        elif key == _Key.Key_Menu:
            self.menu_wanted.emit(self.rect().center())
        elif event.text() and event.text() in "0123456789.-@" and not self._pressed:
            self.typed.emit(event.text())
        else:
            event.ignore()
        self.gestured.emit()


def _frame(scene: Scene) -> tuple[object, ...]:
    """What decides the margins around the truss."""
    return bool(scene.legend), "dimensions" in scene.shows, scene.forces is None


def _pixel(event: QMouseEvent | QWheelEvent | QNativeGestureEvent) -> Floats:
    return np.array([event.position().x(), event.position().y()])

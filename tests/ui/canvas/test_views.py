import hashlib
import math
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.bridges import bar, reference_case, triangle
from trussrel_gui.model import edits
from trussrel_gui.results.colours import MISSING, WORST, bands_for
from trussrel_gui.results.view import Animation, Colouring, TrussView
from trussrel_gui.studies.running import run_analysis

STATIC = {"id": "forces", "type": "static", "cases": ["dead"]}


def choose(box, text):
    box.setCurrentIndex(box.findText(text))
    box.activated.emit(box.currentIndex())


def run_static(hand):
    hand.open(triangle(analyses=[STATIC]))
    hand.document.add_run(run_analysis(hand.project, hand.project.analyses[0]))


def exported_texts(hand, modals, path):
    modals.choose(path)
    hand.command("export_svg")
    return [element.text for element in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def test_members_take_the_colour_of_their_band(hand):
    hand.open(triangle())
    index = Colouring("Index", "index", "safety", {"AB": 2.9, "AC": -math.inf}, centre=3.5)
    hand.document.show_view(TrussView("Index", index))
    QApplication.processEvents()
    assert [hand.colour_at(point) for point in ((1, 0), (1, 0.75), (7, 0.75))] == [
        bands_for(index).colour(2.9),
        WORST,
        MISSING,
    ]
    assert {"fails", "2.5 to 3", "unloaded"} < {meaning for _, meaning in hand.canvas.scene.legend}


def test_the_chooser_offers_groups_and_the_runs_views(hand):
    run_static(hand)
    box, first = hand.drawing.bars.colour_by, hand.document.view
    assert box.currentText() == first.title
    choose(box, "Section")
    assert hand.document.view is None and [name for _, name in hand.canvas.scene.legend] == ["bar"]
    choose(box, first.title)
    assert hand.document.view is first


def test_the_deflected_shape_is_drawn_to_its_stated_scale(hand):
    hand.open(triangle())
    hand.document.show_view(TrussView("Shape", displacements={"C": (0, -0.00315, 0)}))
    hand.drawing.bars.magnification.setValue(200)
    assert hand.canvas.scene.xyz[2].tolist() == pytest.approx([4, 3 - 0.63, 0])
    assert hand.canvas.scene.notes == ("Displacements × 200, largest 3.15 mm",)


def test_drawing_over_a_displaced_shape_finds_the_nodes_at_rest(hand):
    hand.open(triangle())
    hand.document.show_view(TrussView("Mode 1", displacements={"C": (0, -1, 0)}))
    assert hand.canvas.scene.xyz[2, 1] < 3 and hand.canvas.scene.notes == ("The movement is not to scale",)
    hand.press("m")
    hand.click((4, 3), (6, 3))
    assert hand.project.members[-1].start == "C"


def test_a_stale_result_says_so_and_shows_no_numbers(hand, modals, tmp_path):
    run_static(hand)
    assert {"40.0", "-50.0"} < set(exported_texts(hand, modals, tmp_path / "fresh.svg"))
    hand.drag((4, 3), (4, 2))
    texts = exported_texts(hand, modals, tmp_path / "stale.svg")
    assert any("Out of date" in text for text in texts) and "40.0" not in texts
    hand.document.undo_stack.undo()
    assert not hand.canvas.scene.stale


def test_an_animation_plays_to_its_end_and_can_be_stepped(hand, qtbot):
    hand.open(triangle())
    moves = [[(0, 0, 0), (0, 0, 0), (0, -drop, 0)] for drop in (0, 0.5, 1)]
    frames = Animation("Time", "time", [0, 0.1, 0.2], moves, [[40, -50, -50], [60, -70, -70], [math.nan, 0, 0]])
    hand.document.show_view(TrussView("Loss", animation=frames))
    player = hand.drawing.bars.player
    QTest.keyClick(player.slider, Qt.Key.Key_Left)
    assert (hand.canvas.scene.title, hand.canvas.scene.xyz[2, 1]) == ("Time 0.1000 s", 2.5)
    QTest.mouseClick(player.button, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: not player.button.isChecked())
    hand.canvas.grab()
    assert hand.canvas.scene.lost.tolist() == [True, False, False]


def test_a_variant_gives_way_to_the_project_when_it_is_drawn_on(hand):
    hand.open(triangle())
    hand.document.show_view(TrussView("Layout", project=edits.add_tendon(triangle(), "AB")))
    assert hand.canvas.scene.geometry.tendon_ids == ["T1"]
    hand.press("m")
    assert hand.canvas.scene.geometry.project is hand.project


def test_the_wheel_zooms_about_the_cursor_and_fit_brings_all_back(hand, qtbot):
    hand.open(triangle())
    fitted, at = hand.canvas.camera, QPointF(hand.pixel((4, 3)))
    keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False
    with qtbot.waitSignal(hand.canvas.camera_changed):
        QApplication.sendEvent(hand.canvas, QWheelEvent(at, at, QPoint(), QPoint(0, 240), *keys))
    assert hand.canvas.camera.scale > 1.5 * fitted.scale and (hand.pixel((4, 3)) - at.toPoint()).manhattanLength() <= 1
    [before] = hand.canvas.screen_x([4])
    hand.drag(QPoint(50, 50), QPoint(90, 50), button=Qt.MouseButton.MiddleButton)
    assert hand.canvas.screen_x([4]) == pytest.approx([before + 40])
    hand.press("f")
    assert hand.canvas.camera == fitted


@pytest.mark.parametrize("name", ["crossed36-3d", "pratt64-two-drape", "warren23"])
def test_every_view_paints_at_every_zoom(hand, name):
    hand.open(reference_case(name))
    for switch in hand.drawing.controls.layers.values():
        switch.setChecked(True)
    node = edits.place_of(hand.project.nodes[1])
    for projection in ("elevation", "plan", "3d"):
        hand.drawing.look_from(projection)
        for scale in (1e-6, 0.5, 300, 1e6):
            hand.canvas.look(replace(hand.canvas.camera, scale=scale, centre=node))
            assert hand.colour_at(QPoint(1, 1)) and not hand.canvas.grab().isNull()
        hand.click(node)
        assert len(hand.document.selection.nodes) == 1
        hand.escape()


def test_the_view_is_exported_and_names_stay_text(hand, modals, tmp_path):
    hand.open(triangle(members=[bar("A", "B", id="<b>&=A1\x07")]))
    hand.drawing.controls.layers["member_names"].trigger()
    assert {"<b>&=A1", "60 kN", "8 m", "C"} < set(exported_texts(hand, modals, tmp_path / "view.svg"))
    modals.choose(tmp_path / "view.png", tmp_path / "view.pdf", tmp_path / "missing" / "view.png")
    for kind in ("png", "pdf", "png"):
        hand.command(f"export_{kind}")
    picture = QImage(str(tmp_path / "view.png"))
    assert picture.size() == hand.canvas.size() * 3 and picture.pixelColor(hand.pixel((1, 0)) * 3).lightness() < 60
    assert (tmp_path / "view.pdf").read_bytes().startswith(b"%PDF") and "Cannot write" in modals.texts[-1]


ON_A_SCALED_SCREEN = """
import sys
from pathlib import Path
from PySide6.QtCore import QSettings, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from tests.bridges import triangle
from trussrel_gui.ui.canvas.drawing import Drawing
from trussrel_gui.ui.canvas.export import export_view
from trussrel_gui.ui.window.main_window import MainWindow

application, picture = QApplication([]), Path(sys.argv[1])
QSettings.setDefaultFormat(QSettings.Format.IniFormat)
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(picture.parent))
window = MainWindow()
window.document.reset(triangle())
canvas = Drawing.of(window).canvas
canvas.setFixedSize(600, 300)
window.show()
application.processEvents()
QTest.mouseClick(canvas, Qt.MouseButton.LeftButton, pos=canvas.pixel_of(4, 3))
shot = canvas.grab().toImage()
is_drawn_there = shot.pixelColor(canvas.pixel_of(1, 0) * shot.devicePixelRatio()).lightness() < 128
export_view(canvas.scene, canvas.camera, picture)
print(canvas.devicePixelRatio(), *window.document.selection.nodes, is_drawn_there)
window.close()
"""


def test_on_scaled_screens_a_click_selects_its_node_and_exports_match(tmp_path):
    pictures = set()
    for factor in ("1.0", "1.5", "2.0"):
        picture = tmp_path / f"{factor}.png"
        ran = subprocess.run(
            [sys.executable, "-c", ON_A_SCALED_SCREEN, picture],
            env={**os.environ, "QT_SCALE_FACTOR": factor},
            cwd=Path(__file__).parents[3],
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert ran.stdout.split() == [factor, "C", "True"], ran.stderr
        pictures.add(hashlib.sha256(picture.read_bytes()).digest())
    assert len(pictures) == 1

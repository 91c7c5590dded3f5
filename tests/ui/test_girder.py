"""A twin box girder from its template to an edit in plan, and a calibration that is cancelled, in the window."""

import threading

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton

from tests.propped_weight import CHECK, propped_weight
from trussrel_gui.model.project import by_id
from trussrel_gui.studies.calibration import load_factor_calibration
from trussrel_gui.ui.canvas.drawing import Drawing
from trussrel_gui.ui.girder.dialog import GirderDialog


def opened(window, text):
    next(action for action in window.findChildren(QAction) if action.text() == text).trigger()
    return next(one for one in window.findChildren(GirderDialog) if one.isVisible())


def retype(qtbot, field, text):
    field.selectAll()
    qtbot.keyClicks(field, f"{text}\t")


def test_a_girder_is_made_shown_in_plan_edited_and_made_again(window, qtbot, settle):
    dialog = opened(window, "Twin box girder…")
    for key, text in (("span", "100 ft"), ("panels", "6"), ("box_spacing", "1")):
        retype(qtbot, dialog.editors[key], text)
    dialog.accept()
    assert dialog.isVisible() and "boxes overlap" in dialog.notice.text()
    retype(qtbot, dialog.editors["box_spacing"], "3.6")
    dialog.accept()
    made, canvas = window.document.project, Drawing.of(window).canvas
    assert (max(node.x for node in made.nodes), canvas.camera.projection) == (30.48, "plan")
    settle(window)

    start, end = (by_id(made.nodes)[name] for name in ("B1", "C1"))
    place = canvas.camera.pixels([start.x, 0, (start.z + end.z) / 2]).round().astype(int).tolist()
    qtbot.mouseClick(canvas, Qt.MouseButton.LeftButton, pos=QPoint(*place))
    assert window.document.selection.members == {"B1-C1"}
    Drawing.of(window).controls.commands["delete"].trigger()
    assert by_id(made.members).keys() - by_id(window.document.project.members).keys() == {"B1-C1"}
    window.analyses.run(["Member reliability"])
    settle(window)
    assert len(window.document.shown_run.result.table("members").rows) == len(made.members) - 1

    dialog = opened(window, "Girder dimensions…")
    assert "edited by hand" in dialog.notice.text()
    dialog.accept()
    assert window.document.project.members == made.members
    window.document.undo_stack.undo()
    assert len(window.document.project.members) == len(made.members) - 1


def test_a_typed_curve_replaces_the_one_from_the_dimensions(window):
    dialog = opened(window, "Twin box girder…")
    dialog.curves.typed["girder_curve"].click()
    points = [{"curvature": 0.001, "moment": 8000}, {"curvature": 0.02, "moment": 7000}]
    dialog.curves.forms["girder_curve"].set_values({"sagging": points, "depth": 1.7})
    dialog.accept()
    assert "Half a box" in dialog.notice.text() and "falls at point 2" in dialog.notice.text()
    points[1]["moment"] = 9000
    dialog.curves.forms["girder_curve"].set_values({"sagging": points, "depth": 1.7})
    dialog.accept()
    section = by_id(window.document.project.sections)["Half box"]
    assert (section.moment_curvature.sagging[-1].moment, section.I) == (9000, pytest.approx(8000 / 0.001 / 200e6))


def test_a_cancelled_calibration_resumes_and_offers_its_check(window, qtbot, settle, kept_points, monkeypatch):
    keep, cancelled = load_factor_calibration.keep_point, threading.Event()
    monkeypatch.setattr(load_factor_calibration, "keep_point", lambda *point: keep(*point) and cancelled.wait(60))
    window.document.reset(propped_weight())
    window.analyses.run(["Calibration"])
    qtbot.waitUntil(lambda: any(kept_points.glob("*.json")), timeout=120_000)
    for task in window.runner.tasks:
        task.cancel()
    cancelled.set()
    settle(window)
    assert window.analyses.state("Calibration") == "not run"
    window.analyses.run(["Calibration"])
    settle(window)
    assert window.document.shown_run.result.value("reused") == 1
    next(one for one in window.results.findChildren(QPushButton) if one.text() == "Apply").click()
    assert window.document.project.analyses[-1].type == "load_factor_check"


def test_the_check_asks_for_its_factor_on_the_page_that_has_it(window):
    window.document.reset(propped_weight())
    window.analyses.set_up("load_factor_check", CHECK)
    wizard = window.analyses.wizard
    for _ in wizard.steps:
        wizard.next()
    assert wizard.currentPage().short_name == "Target"
    wizard.reject()

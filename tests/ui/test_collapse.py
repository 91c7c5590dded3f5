"""The collapse studies as a user sets them up, watches them and reports them."""

import gc
import math
import threading

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from tests.studies.collapse.small_frames import hangers
from tests.studies.collapse.test_collapse_reliability import normal_hangers, plastic_index
from trussrel_gui.mechanics.nonlinear import solver
from trussrel_gui.mechanics.nonlinear.kernels import entries
from trussrel_gui.ui.canvas.drawing import Drawing
from trussrel_gui.ui.document import Selection
from trussrel_gui.ui.window.status import StatusBar


def ask(window, study, table="", rows="", **settings):
    """Goes through the wizard, pasting `rows` into one of its first page's tables."""
    window.analyses.set_up(study, {"large_displacements": False, **settings})
    wizard = window.analyses.wizard
    wizard.next()
    if table:
        QApplication.clipboard().setText(rows)
        wizard.currentPage().form.editors[table].buttons["Paste"].click()
    for _ in wizard.steps:
        if wizard.currentPage() is not wizard.review:
            wizard.next()
    assert wizard.currentPage() is wizard.review
    wizard.accept()


@pytest.fixture(scope="module", autouse=True)
def compiled():
    solver.warm()


def test_the_slider_steps_through_a_pushdown(window, qtbot, settle):
    window.document.reset(hangers(dead=100))
    ask(window, "pushdown")
    settle(window)
    first, steps = window.document.shown_run.result.views
    assert (first.title, first.loads["B"][1]) == ("Under 4.00 times the live load", pytest.approx(-400))
    window.document.show_view(steps)
    slider = Drawing.of(window).bars.player.slider
    qtbot.keyClick(slider, Qt.Key.Key_Home)
    qtbot.keyClick(slider, Qt.Key.Key_Right)
    factor, forces = steps.animation.steps[slider.value()], steps.animation.forces[slider.value()]
    assert 0 < factor < 1
    assert forces == pytest.approx([50 + 50 * factor] * 2)
    assert f"{factor:.3f}" in Drawing.of(window).presenter.scene.title


def test_clicking_a_ranked_member_plays_its_loss(window, settle):
    window.document.reset(hangers(dead=100, live=0))
    ask(window, "sudden_loss_ranking", rise_time=0, damping=0)
    settle(window)
    assert "survives each of the 2" in window.banner.headline.text()
    window.document.select(Selection(members=frozenset({"2"})))
    settle(window)
    view = window.document.view
    assert Drawing.of(window).bars.player.isVisible()
    assert view.colouring.members["1"] == pytest.approx(150, rel=0.01)
    assert all(math.isnan(forces[1]) for forces in view.animation.forces)


def test_the_four_indices_and_the_risk_reach_the_workbook(window, modals, settle, tmp_path):
    window.document.reset(normal_hangers(3, 250, 200, period=5, lasting_cov=0.2))
    ask(window, "four_indices", "scenarios", "one bar\t3")
    settle(window)
    ask(window, "collapse_risk", "hazards", "=rust\t0.1\t3\t0.5\tno")
    settle(window)
    modals.answer("Export…")
    modals.choose(tmp_path / "report.xlsx")
    window.commands.excel.trigger()
    settle(window)
    rows = [row for sheet in load_workbook(tmp_path / "report.xlsx") for row in sheet.values]
    damaged = next(row for row in rows if row[0] == "Damaged, one bar")
    heading = next(row for row in rows if "P(hazard)" in row and "Its index" in row)
    hazard = dict(zip(heading, rows[rows.index(heading) + 1], strict=True))
    # The wizard adds the usual scatter of E, which a plastic mechanism does not feel.
    assert [damaged[1], hazard["Its index"]] == pytest.approx([plastic_index(2, 250, 200)] * 2, abs=0.08)
    assert hazard["Hazard"] == "=rust"


def test_a_wait_for_the_compiler_is_explained_and_can_be_cancelled(window, qtbot, settle, monkeypatch):
    compiled = threading.Event()

    def still_compiling(*_):
        compiled.wait(60)

    still_compiling.signatures = []
    monkeypatch.setattr(entries, "push_down", still_compiling)
    window.document.reset(hangers(dead=100))
    ask(window, "sudden_loss_ranking")
    status = window.findChild(StatusBar)
    qtbot.waitUntil(lambda: "Preparing the solver" in window.runner.shown_tasks[0].message, timeout=20_000)
    assert window.runner.shown_tasks[0].fraction == 0
    status.cancel.click()
    settle(window)
    # A collection on the compiler's thread would destroy Qt objects there.
    assert window.document.shown_run is None and not gc.isenabled()
    compiled.set()
    qtbot.waitUntil(gc.isenabled)

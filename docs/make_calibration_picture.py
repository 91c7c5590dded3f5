"""Draws the two examples' calibration curves beside the points of Miao and Ghosn (2016), and prints their factors.

Run `python -m docs.make_calibration_picture` from the checkout. The first run takes a few minutes.
"""

import os
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QApplication, QToolButton

from trussrel_gui.bundled import bundled
from trussrel_gui.model.project_file import load_project
from trussrel_gui.results.result import Plot
from trussrel_gui.studies.running import run_saved
from trussrel_gui.ui.results.plot_view import PlotView
from trussrel_gui.ui.theme import apply_theme

PICTURE = Path(__file__).resolve().parent / "pictures" / "calibration.png"
EXAMPLES = {"Truss": "calibration-36m", "Girder": "twin-box-girder-36m"}


def curves() -> Plot:
    ours, theirs = [], []
    for kind, name in EXAMPLES.items():
        result = run_saved(load_project(bundled(f"projects/{name}.trussrel")), ["Calibration"])[0].result
        print(kind, *result.table("factors").rows, sep="\n")
        ours += [replace(one, label=f"{kind}: {one.label.lower()}") for one in result.plots[0].series[:-1]]
        theirs.append(result.plots[0].series[-1])
    return replace(result.plots[0], series=(*ours, *theirs), levels=result.plots[0].levels[:1])


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    apply_theme("light")
    view = PlotView(curves(), "SI")
    for button in view.findChildren(QToolButton):
        button.hide()
    view.resize(900, 560)
    view.show()
    view.chart.setRange(xRange=(1, 6), yRange=(-1.5, 4), padding=0)
    application.processEvents()
    view.grab().save(str(PICTURE))


if __name__ == "__main__":
    main()

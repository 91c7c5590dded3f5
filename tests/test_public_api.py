import doctest

from openpyxl import load_workbook

import trussrel_gui
from trussrel_gui.bundled import bundled


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = doctest.testfile(str(bundled("docs/python-api.md")), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 8) == (0, True)
    assert len(load_workbook(tmp_path / "loss-0.2.xlsx").sheetnames) > 2


def test_the_public_names_are_the_promised_ones():
    assert set(trussrel_gui.__all__) >= {"AnalysisError", "InputError", "__version__", "load", "run", "save"}
    page = bundled("docs/python-api.md").read_text(encoding="utf-8")
    assert all(f"`{name}" in page for name in trussrel_gui.__all__ if name != "__version__")

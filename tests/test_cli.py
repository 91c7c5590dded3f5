import json
import os
import subprocess
import sys

import pytest
from openpyxl import load_workbook

from tests.bridges import scatter, triangle_data
from trussrel_gui.cli import main

STATIC = {"id": "forces", "type": "static", "cases": ["dead"]}


@pytest.fixture
def saved(tmp_path):
    def write(**changes):
        path = tmp_path / "bridge.trussrel"
        path.write_text(json.dumps(triangle_data(**changes)))
        return str(path)

    return write


def test_runs_with_no_display_and_never_loads_qt(saved, tmp_path):
    script = "import sys; from trussrel_gui.cli import main; c = main(); sys.exit(c or 'PySide6' in sys.modules)"
    words = ["run", saved(analyses=[STATIC]), "--json", "-", "--xlsx", str(tmp_path / "out.xlsx")]
    bare = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "QT_QPA_PLATFORM")}
    done = subprocess.run([sys.executable, "-c", script, *words], capture_output=True, text=True, env=bare)
    assert (done.returncode, done.stderr) == (0, "")
    rows = json.loads(done.stdout)["analyses"]["forces"]["tables"]["members"]
    assert [row["force"] for row in rows] == pytest.approx([40, -50, -50])
    assert load_workbook(tmp_path / "out.xlsx").sheetnames


def test_an_analysis_that_is_not_run_cannot_spoil_the_others(saved, capsys):
    path = saved(analyses=[STATIC, {"id": "later", "type": "from_the_future", "size": 3}])
    assert main(["run", path, "--only", "forces"]) == 0
    assert main(["run", path]) == 2
    assert 'Analysis "later"' in capsys.readouterr().err


@pytest.mark.parametrize(
    ("analysis", "words"),
    [
        (STATIC | {"cases": ["snow"]}, ["forces", "snow"]),
        (STATIC | {"remove": ["XY"]}, ["forces", "XY"]),
        (STATIC | {"caes": []}, ["forces", "caes"]),
        (STATIC | {"cases": ["dead", "dead"]}, ["dead", "twice"]),
        (STATIC | {"remove": ["AB"]}, ["mechanism", "AB"]),
    ],
)
def test_bad_settings_exit_with_2_and_one_line(saved, capsys, analysis, words):
    assert main(["run", saved(analyses=[analysis])]) == 2
    output = capsys.readouterr()
    assert (output.out, output.err.count("\n")) == ("", 1)
    assert all(word in output.err for word in words)


def test_not_converged_exits_with_1_and_gives_no_index(saved, capsys):
    loads = [{"id": "dead", "kind": "dead", "loads": [{"node": "C", "fy": -60}], "random": scatter("gumbel", 0.2)}]
    analysis = {"id": "b", "type": "member_reliability", "cases": ["dead"], "buckling": "aisc", "max_iterations": 1}
    steel = [{"id": "steel", "E": 200e6, "fy": 250e3, "random": {"fy": scatter("lognormal", 0.1)}}]
    assert main(["run", saved(load_cases=loads, materials=steel, analyses=[analysis]), "--json", "-"]) == 1
    result = json.loads(capsys.readouterr().out)["analyses"]["b"]
    assert (result["converged"], result["summary"]["beta"]) == (False, None)


def test_results_never_overwrite_the_project(saved):
    path = saved(analyses=[STATIC])
    assert main(["run", path, "--json", path]) == 2
    assert main(["run", path]) == 0


def test_unwritable_target_is_named(saved, tmp_path, capsys):
    assert main(["run", saved(analyses=[STATIC]), "--xlsx", str(tmp_path / "missing" / "out.xlsx")]) == 2
    assert "out.xlsx" in capsys.readouterr().err

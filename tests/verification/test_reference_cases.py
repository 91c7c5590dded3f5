"""The reference projects, against OpenSees, OpenTURNS, concreteproperties and closed forms.

Each value's source and tolerance stand in the `.expected.json` beside its project.
"""

import json

import pytest

from tests.bridges import CASES
from trussrel_gui.cli import main
from trussrel_gui.studies.catalogue import types_by_topic

KNOWN_TYPES = {name for types in types_by_topic().values() for name in types}
EXPECTED = {path.name.split(".")[0]: json.loads(path.read_text()) for path in sorted(CASES.glob("*.expected.json"))}


def saved_analyses():
    for case, expected in EXPECTED.items():
        for analysis in json.loads((CASES / f"{case}.trussrel").read_text())["analyses"]:
            if "expect" in expected and analysis["type"] in KNOWN_TYPES:
                yield pytest.param(case, analysis["id"], id=f"{analysis['type']}-{case}-{analysis['id']}")


@pytest.mark.parametrize(("case", "analysis"), list(saved_analyses()))
def test_agrees_with_the_reference(case, analysis, capsys):
    assert main(["run", str(CASES / f"{case}.trussrel"), "--only", analysis, "--json", "-"]) == 0
    result = json.loads(capsys.readouterr().out)["analyses"][analysis]
    items = [item for item in EXPECTED[case]["expect"] if item["analysis"] == analysis]
    assert items
    for item in items:
        if "summary" in item:
            found, wanted = {"": result["summary"][item["summary"]]}, {"": item["value"]}
        else:
            rows = {row["id"]: row for row in result["tables"][item["table"]]}
            found, wanted = {key: rows[key][item["column"]] for key in item["values"]}, item["values"]
        assert found == pytest.approx(wanted, abs=item["tolerance"]), item["source"]


@pytest.mark.parametrize("case", [case for case, expected in EXPECTED.items() if "refused" in expected])
def test_faulty_project_is_refused_by_name(case, capsys):
    assert main(["run", str(CASES / f"{case}.trussrel")]) == 2
    message = capsys.readouterr().err
    assert message.count("\n") == 1
    assert all(word in message for word in EXPECTED[case]["refused"])

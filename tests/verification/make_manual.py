"""Runs the verification tests and writes `docs/verification.md` from what they compared.

python -m tests.verification.make_manual
"""

import inspect
import math
import re
import sys
from numbers import Real
from pathlib import Path
from string import Template

import pytest

from trussrel_gui.bundled import bundled
from trussrel_gui.verification.comparison import Comparison, by_quantity, worst
from trussrel_gui.version import __version__

HERE = Path(__file__).parent
_SCALAR = type(pytest.approx(0))
_VALUES = ["Reference", "Ours", "Difference", "Tolerance"]
_OWN_SECTIONS = ("test_reference_cases", "test_published_values")
_MIAO_TABLE_8 = {"ultimate": "above 4.60", "damaged": -0.67, "progressive": -2.05}


class Recorder:
    """A plugin that keeps each test's comparisons: its own, or else those that it makes by `pytest.approx`."""

    def __init__(self):
        self.tests = []

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self, item):
        found, equals = [], _SCALAR.__eq__

        def recording(wanted, ours):
            same = equals(wanted, ours)
            if same and isinstance(ours, Real) and isinstance(wanted.expected, Real) and math.isfinite(ours):
                name, case = item.originalname, item.callspec.id if hasattr(item, "callspec") else ""
                reference, limit = float(wanted.expected), float(wanted.tolerance)
                found.append(
                    Comparison(name, "", "", case, inspect.getdoc(item.function) or "", reference, float(ours), limit)
                )
            return same

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(_SCALAR, "__eq__", recording)
            outcome = yield
        self.tests.append((item, getattr(item, "comparisons", found)))
        return outcome

    def of(self, module, case=""):
        chosen = (own for item, own in self.tests if item.path.stem == module and case in item.name)
        return [one for own in chosen for one in own]


def shown(value, digits=6):
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:z.{digits}g}"
    return "none" if value is None else " ".join(value.split()).replace("|", "/")


def values(one):
    if one.difference is None:
        return [shown(one.reference), shown(one.ours), "", ""]
    limit = shown(one.tolerance, 2) if math.isfinite(one.tolerance) else "not reproduced"
    rounding = abs(one.difference) < 1e-12 * max(abs(one.reference), 1e-3)
    return [shown(one.reference), shown(one.ours), shown(0 if rounding else one.difference, 2), limit]


def table(heads, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in [heads, ["---"] * len(heads), *rows])


def projects(comparisons):
    sections = []
    for study in sorted({one.study for one in comparisons}):
        groups = by_quantity(one for one in comparisons if one.study == study)
        sources = list(dict.fromkeys(worst(group).source for group in groups))
        rows = []
        for group in groups:
            one = worst(group)
            where = f", {one.item}" if one.item else ""
            count = f" (worst of {len(group)})" if len(group) > 1 else ""
            rows.append(
                [one.problem, shown(f"{one.quantity}{where}{count}"), *values(one), str(sources.index(one.source) + 1)]
            )
        notes = "\n".join(f"{number}. {source}" for number, source in enumerate(sources, 1))
        sections.append(f"### {study}\n\n{table(['Problem', 'Quantity', *_VALUES, 'Source'], rows)}\n\n{notes}")
    return "\n\n".join(sections)


def paper(comparisons):
    groups = by_quantity(comparisons)
    rows = [[one.quantity, one.item, one.source, *values(one)] for group in groups for one in group]
    return table(["Quantity", "Of", "Printed in", "Published", *_VALUES[1:]], rows)


def miao_table_8(references):
    ours = {one.problem: one.ours for one in references}
    rows = [
        [kind.capitalize(), shown(beta), f"{ours[f'crossed36-collapse: beta-{kind}']:.2f}"]
        for kind, beta in _MIAO_TABLE_8.items()
    ]
    return table(["Index", "Published, their truss", "Ours, our truss"], rows)


def parts(recorder):
    sections = []
    for module in dict.fromkeys(item.module for item, _ in recorder.tests if item.path.stem not in _OWN_SECTIONS):
        stem, rows = Path(module.__file__).stem, []
        for group in by_quantity(recorder.of(stem)):
            one = worst(group)
            name = f"{_words(one.problem)}. {one.source}".rstrip(". ")
            rows.append(
                [
                    shown(name),
                    str(len(group)),
                    shown(re.sub(r"\b[a-z]+\d+\b", "", one.item).strip("- ")) if len(one.item) < 32 else "",
                    *values(one),
                ]
            )
        if rows:
            heads = ["Problem", "Values", "Worst case", *_VALUES]
            sections.append(f"### {_words(stem)}\n\n{inspect.getdoc(module) or ''}\n\n{table(heads, rows)}")
    return "\n\n".join(sections)


def _words(name):
    return name.removeprefix("test_").replace("_", " ").capitalize()


def main():
    recorder = Recorder()
    if failed := pytest.main([str(HERE), "-q", "-p", "no:xdist"], plugins=[recorder]):
        return failed
    references = recorder.of(_OWN_SECTIONS[0])
    names = ("pratt", "kudsi_and_fu", "miao_and_ghosn", "asp_and_laaksonen")
    text = Template((HERE / "manual_template.md").read_text(encoding="utf-8")).substitute(
        version=__version__,
        tests=len(recorder.tests),
        values=f"{sum(math.isfinite(one.tolerance) for _, own in recorder.tests for one in own):,}",
        projects=projects(references),
        parts=parts(recorder),
        miao_table_8=miao_table_8(references),
        **{name: paper(recorder.of(_OWN_SECTIONS[1], name)) for name in names},
    )
    bundled("docs/verification.md").write_text(text, encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())

"""Runs the verification tests and writes `docs/verification.md` from what they compared.

python -m tests.verification.make_manual
"""

import inspect
import math
import re
import sys
from dataclasses import dataclass
from numbers import Real
from pathlib import Path
from string import Template

import pytest

from trussrel_gui.bundled import bundled
from trussrel_gui.verification.comparison import Comparison
from trussrel_gui.version import __version__

HERE = Path(__file__).parent
TEMPLATE, MANUAL = HERE / "manual_template.md", bundled("docs/verification.md")
_SCALAR = type(pytest.approx(0))
_VALUES = ["Reference", "Ours", "Difference", "Tolerance"]
OWN_SECTIONS = ("test_reference_cases", "test_published_values")
_NAMES = "AASHTO AISC EN Eurocode Euler Finnish Gumbel HS20 IPE IRC IS800 OpenSees OpenTURNS Q U W12x65 Whitmore"
_CAPITALS = {name.lower().replace("'", ""): name for name in [*_NAMES.split(), "Engesser's", "Turkstra's", "paper's"]}
_MIAO_TABLE_8 = {"ultimate": "above 4.60", "damaged": -0.67, "progressive": -2.05}


@dataclass(frozen=True)
class Check:
    """One run of a test, with what it compared."""

    module: str
    about: str  # the module's docstring
    test: str
    case: str
    comparisons: list[Comparison]


class Recorder:
    """A plugin that keeps each test's comparisons: its own, or else those that it makes by `pytest.approx`."""

    def __init__(self):
        self.checks = []

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self, item):
        found, equals = [], _SCALAR.__eq__
        name, case = item.originalname, item.callspec.id if hasattr(item, "callspec") else ""
        source = inspect.getdoc(item.function) or ""

        def recording(wanted, ours):
            same = equals(wanted, ours)
            if same and isinstance(ours, Real) and isinstance(wanted.expected, Real) and math.isfinite(ours):
                reference, limit = float(wanted.expected), float(wanted.tolerance)
                found.append(Comparison(name, "", "", case, source, reference, float(ours), limit))
            return same

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(_SCALAR, "__eq__", recording)
            outcome = yield
        about = inspect.getdoc(item.module) or ""
        self.checks.append(Check(item.path.stem, about, name, case, getattr(item, "comparisons", found)))
        return outcome


def compared_by(checks, module, case=""):
    return [one for check in checks if check.module == module and case in check.case for one in check.comparisons]


def worst(comparisons):
    return max(comparisons, key=lambda one: one.share_of_tolerance)


def by_quantity(comparisons):
    """Those that differ only in their item stay together."""
    groups = {}
    for one in comparisons:
        groups.setdefault((one.problem, one.study, one.quantity), []).append(one)
    return list(groups.values())


def shown(value, digits=6):
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{float(f'{value:.{digits}g}'):z.10g}"
    return "none" if value is None else " ".join(value.split()).replace("|", "/")


def values(one):
    if one.difference is None:
        return [shown(one.reference), shown(one.ours), "", ""]
    limit = shown(one.tolerance, 2) if math.isfinite(one.tolerance) else "not reproduced"
    rounding = abs(one.difference) < 1e-12 * max(abs(one.reference), 1e-3)
    return [shown(one.reference), shown(one.ours), shown(0 if rounding else one.difference, 2), limit]


def table(heads, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in [heads, ["---"] * len(heads), *rows])


def overview(comparisons):
    rows = []
    for study in sorted({one.study for one in comparisons}):
        own = [one for one in comparisons if one.study == study]
        link = f"[{study}](#{re.sub(r'[^a-z0-9 -]', '', study.lower()).replace(' ', '-')})"
        problems = len({one.problem for one in own})
        rows.append([link, str(problems), str(len(own)), f"{worst(own).share_of_tolerance:.0%}"])
    return table(["Study", "Problems", "Values", "Largest difference over its tolerance"], rows)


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


def part_row(group):
    one = worst(group)
    # Of pytest's name for a case, bare numbers, flags and stand-ins such as "expected3" tell a reader nothing.
    case = " ".join(word for word in one.item.split("-") if not re.fullmatch(r"[\d.e]*|True|False|[a-z_]+\d+", word))
    return [in_words(one.problem), str(len(group)), shown(case), *values(one), shown(one.source)]


def parts(checks):
    sections = []
    for module, about in {one.module: one.about for one in checks if one.module not in OWN_SECTIONS}.items():
        blocks = [f"### {in_words(module)}", about]
        if rows := [part_row(group) for group in by_quantity(compared_by(checks, module))]:
            blocks.append(table(["Problem", "Values", "Worst case", *_VALUES, "Notes"], rows))
        own = [one for one in checks if one.module == module]
        with_values = {one.test for one in own if one.comparisons}
        if others := dict.fromkeys(in_words(one.test) for one in own if one.test not in with_values):
            blocks += ["Checked by a bound or a rule, with no single reference value:"]
            blocks += ["\n".join(f"- {name}." for name in others)]
        sections.append("\n\n".join(blocks))
    return "\n\n".join(sections)


def in_words(name):
    """A test's name as a sentence, with the capitals that it had to do without."""
    words = [_CAPITALS.get(word, word) for word in name.removeprefix("test_").split("_")]
    return " ".join([words[0][0].upper() + words[0][1:], *words[1:]])


def manual(checks):
    references = compared_by(checks, OWN_SECTIONS[0])
    names = ("pratt", "kudsi_and_fu", "miao_and_ghosn", "asp_and_laaksonen")
    return Template(TEMPLATE.read_text(encoding="utf-8")).substitute(
        version=__version__,
        tests=len(checks),
        overview=overview(references),
        projects=projects(references),
        parts=parts(checks),
        miao_table_8=miao_table_8(references),
        **{name: paper(compared_by(checks, OWN_SECTIONS[1], name)) for name in names},
    )


def main():
    recorder = Recorder()
    if failed := pytest.main([str(HERE), "-q", "-p", "no:xdist"], plugins=[recorder]):
        return failed
    MANUAL.write_text(manual(recorder.checks), encoding="utf-8", newline="\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())

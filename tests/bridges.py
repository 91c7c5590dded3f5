"""Small bridges and short cuts that many tests share."""

from pathlib import Path

from trussrel_gui.model.project import Analysis
from trussrel_gui.model.project_file import load_project, project_from_data
from trussrel_gui.studies.running import run_analysis

CASES = Path(__file__).parent / "verification" / "cases"


def reference_case(name):
    return load_project(CASES / f"{name}.trussrel")


def bar(start, end, **more):
    return {"id": start + end, "start": start, "end": end, "section": "bar", "material": "steel", **more}


def nodes(**places):
    return [{"id": name, **dict(zip("xyz", place, strict=False))} for name, place in places.items()]


def triangle_data(**changes):
    """Span 8 m, rise 3 m, 60 kN at the apex: AB carries +40 kN, AC and BC -50 kN, and C drops 3.150 mm."""
    return {
        "format": "trussrel",
        "version": 1,
        "title": "Triangle",
        "nodes": nodes(A=(0, 0), B=(8, 0), C=(4, 3)),
        "members": [bar("A", "B"), bar("A", "C"), bar("B", "C")],
        "supports": [{"node": "A", "fixed": ["x", "y"]}, {"node": "B", "fixed": ["y"]}],
        "materials": [{"id": "steel", "E": 200e6, "fy": 250e3}],
        "sections": [{"id": "bar", "A": 0.001, "r": 0.05}],
        "load_cases": [{"id": "dead", "kind": "dead", "loads": [{"node": "C", "fy": -60}]}],
        **changes,
    }


def triangle(**changes):
    return project_from_data(triangle_data(**changes))


def scatter(distribution, cov, bias=1.0, **more):
    return {"distribution": distribution, "bias": bias, "cov": cov, **more}


def analyse(project, analysis_type, **settings):
    return run_analysis(project, Analysis(id="test", type=analysis_type, **settings)).result


def column(result, table, key):
    return {row["id"]: row.get(key) for row in result.table(table).rows}

"""The cost of the report and of the imports, beside that of the library's bare reading or writing of the same file."""

import io
import tempfile
import time
from pathlib import Path

import ezdxf
import openpyxl

from trussrel_gui.importers.dxf_export import export_drawing
from trussrel_gui.importers.dxf_import import import_drawing
from trussrel_gui.importers.dxf_lines import read_lines
from trussrel_gui.importers.options import Options
from trussrel_gui.importers.table_export import export_workbook
from trussrel_gui.importers.table_import import import_tables, read_tables
from trussrel_gui.model.templates import Template, make_bridge
from trussrel_gui.report.workbook import write_workbook
from trussrel_gui.studies.running import run_saved


def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def values_in(path):
    return [list(sheet.values) for sheet in openpyxl.load_workbook(path, read_only=True)]


def write_bare(sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(io.BytesIO())


def measure(spans, folder):
    project = make_bridge(Template(kind="pratt", span=64.0, panels=16, depth=8.0, spans=spans))
    runs = run_saved(project, [one.id for one in project.analyses if one.type == "member_reliability"])
    report, drawing, tables = folder / "report.xlsx", folder / "truss.dxf", folder / "tables.xlsx"
    export_drawing(project, drawing)
    export_workbook(project, tables)
    writing = seconds(lambda: write_workbook(project, runs, report))
    cells = values_in(report)
    for name, ours, bare in (
        ("Report", writing, seconds(lambda: write_bare(cells))),
        (
            "DXF import",
            seconds(lambda: import_drawing(read_lines(drawing), Options())),
            seconds(lambda: ezdxf.readfile(drawing)),
        ),
        (
            "Workbook import",
            seconds(lambda: import_tables(read_tables([tables]), Options())),
            seconds(lambda: values_in(tables)),
        ),
    ):
        print(f"| {name} | {len(project.members):,} | {ours:.2f} | {bare:.2f} | {ours / bare:.1f} |")


if __name__ == "__main__":
    print("| Job | Members | TrussRel (s) | Library alone (s) | Ratio |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for count in (1, 78):
            measure(count, Path(scratch))

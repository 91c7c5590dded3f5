"""The `trussrel` command. Each branch imports what it needs, so that none pays for another's libraries."""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from trussrel_gui.errors import AnalysisError, InputError, some_of
from trussrel_gui.progress import SILENT, Progress
from trussrel_gui.version import __version__

_USAGE = """trussrel [PROJECT]
       trussrel run PROJECT [--only ID]... [--json FILE] [--xlsx FILE [--short]]
       trussrel import FILE... -o PROJECT
       trussrel verify [--xlsx FILE]"""


def main(arguments: Sequence[str] | None = None) -> int:
    # Before numpy loads: its threads spin on our small products, and double the processor time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    words = list(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A console's code page may lack a symbol of ours or a letter in a member's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if words[:1] == ["run"]:
            with _little_collecting():
                return _run(words[1:])
        if words[:1] == ["import"]:
            return _import(words[1:])
        if words[:1] == ["verify"]:
            return _verify(words[1:])
        return _open_window(words)
    except (InputError, AnalysisError) as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        print("Cancelled.", file=sys.stderr)
        return 1


def _open_window(words: list[str]) -> int:
    parser = argparse.ArgumentParser("trussrel", _USAGE, "Reliability of bridge trusses.")
    parser.add_argument("project", nargs="?", type=Path, help="a project to open in the window")
    parser.add_argument("--version", action="version", version=f"TrussRel {__version__}")
    parser.add_argument("--prepare", action="store_true", help="compile the collapse solver ahead of its first use")
    options = parser.parse_args(words)
    if options.prepare:
        return _prepare()
    from trussrel_gui.ui.app import open_window

    return open_window(options.project)


def _prepare() -> int:
    if hasattr(os, "nice"):
        os.nice(10)
    from trussrel_gui.mechanics.nonlinear.solver import warm

    warm()
    return 0


def _import(words: list[str]) -> int:
    from trussrel_gui.importers.command import import_command

    return import_command(words)


def _run(words: list[str]) -> int:
    parser = argparse.ArgumentParser("trussrel run", description="Run a project's saved analyses with no display.")
    parser.add_argument("project", type=Path)
    parser.add_argument("--only", action="append", metavar="ID", help="run this analysis; may be repeated")
    parser.add_argument("--json", metavar="FILE", help="write the results as JSON; - is standard output")
    parser.add_argument("--xlsx", type=Path, metavar="FILE", help="write the Excel report")
    parser.add_argument("--short", action="store_true", help="leave the long tables of details out of the report")
    options = parser.parse_args(words)
    from trussrel_gui.files import write_atomically
    from trussrel_gui.model.project_file import load_project
    from trussrel_gui.report.json_report import results_json
    from trussrel_gui.results.text import worded
    from trussrel_gui.studies.running import run_saved

    for target in (options.json, options.xlsx):
        if target and Path(target).resolve() == options.project.resolve():
            raise InputError(f"{target} is the project itself; choose another name for the results.")
    project = load_project(options.project)
    with _terminal_progress() as progress:
        runs = run_saved(project, options.only, progress, options.project.parent)
    if options.json == "-":
        sys.stdout.write(results_json(runs))
    else:
        for run in runs:
            print(f"{run.analysis.id}: {worded(run.result.verdict, project.units)}")
            for warning in run.result.warnings:
                print(f"  Warning: {worded(warning, project.units)}")
        if options.json:
            write_atomically(Path(options.json), results_json(runs).encode())
    if options.xlsx:
        from trussrel_gui.report.workbook import write_workbook

        write_workbook(project, runs, options.xlsx, short=options.short)
    if unfinished := [run.analysis.id for run in runs if not run.result.converged]:
        raise AnalysisError(f"Not converged: {some_of(unfinished)}. The results say where.")
    return 0


def _verify(words: list[str]) -> int:
    parser = argparse.ArgumentParser("trussrel verify", description="Run every study on problems with known answers.")
    parser.add_argument("--xlsx", type=Path, metavar="FILE", help="write the comparison as an Excel workbook")
    options = parser.parse_args(words)
    from trussrel_gui.verification.installation import verify_installation

    with _terminal_progress() as progress:
        verification = verify_installation(progress)
    for one in verification.failures:
        where = ", ".join(filter(None, (one.problem, one.quantity, one.item)))
        print(f"{where}: {one.ours}, where the reference is {one.reference}")
    print(verification.verdict)
    if options.xlsx:
        from trussrel_gui.verification.workbook import write_verification

        write_verification(verification, options.xlsx)
    return 1 if verification.failures else 0


@contextmanager
def _little_collecting() -> Iterator[None]:
    """A short run is mostly imports, whose objects all live to the end: looking through them for garbage is wasted."""
    thresholds = gc.get_threshold()
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@contextmanager
def _terminal_progress() -> Iterator[Progress]:
    if sys.stderr is None or not sys.stderr.isatty():
        yield SILENT
        return
    try:
        yield Progress(_show)
    finally:
        print("\r".ljust(80), end="\r", file=sys.stderr)


def _show(fraction: float, message: str) -> None:
    print(f"\r{fraction:4.0%} {message[:73]:<73}", end="", file=sys.stderr, flush=True)

"""The first sheet: whose job it is, the verdicts, and what the reader must know before relying on them."""

import base64
import datetime
import io
from collections.abc import Iterator, Sequence
from dataclasses import replace

from PIL import Image

from trussrel_gui.errors import InputError, some_of
from trussrel_gui.model.project import Project
from trussrel_gui.report.analysis_sheets import Chapter, add_picture_row
from trussrel_gui.report.cells import ALARM, BODY, ENTRY, LABEL, LINK, NOTE, TITLE, Look, toned
from trussrel_gui.report.page import COLUMNS, Page, Span
from trussrel_gui.results.picture import Picture
from trussrel_gui.results.result import Figure
from trussrel_gui.results.truss_picture import truss_picture
from trussrel_gui.version import __version__

_LOGO_ROOM = 160, 64  # pixels
_LOGO_COLUMNS = 8
_MOST_LOGO_PIXELS = 25_000_000


def fill_summary(page: Page, chapters: Sequence[Chapter]) -> None:
    project = page.book.project
    _add_title_block(page, project)
    page.heading("Verdicts")
    if unfinished := [chapter.name for chapter in chapters if not chapter.result.converged]:
        page.paragraph(f"NOT CONVERGED: {some_of(unfinished)}. Do not rely on those results.", ALARM)
    for chapter in chapters:
        number = Span(str(chapter.number), 2, replace(LINK, align="center"), to_sheet=chapter.sheet)
        verdict = Span(chapter.verdict, COLUMNS - 14, ENTRY)
        page.line(chapter.status(5), number, Span(chapter.name, 7, LABEL), verdict)
    if not chapters:
        page.paragraph("This report holds no analysis: it lists the inputs only.")
    if picture := next(_pictures(project, chapters), None):
        page.line(Span("", look=Look(4)))
        add_picture_row(page, [picture])
    page.heading("Warnings")
    page.bullets(_gathered(chapters, "warnings"), toned(BODY, "caution"))
    page.heading("Not checked")
    page.bullets(_gathered(chapters, "not_checked"))
    reported = {chapter.run.analysis.id for chapter in chapters}
    if others := [analysis.id for analysis in project.analyses if analysis.id not in reported]:
        page.bullets([f"Saved analyses that are not in this report: {some_of(others, 30)}."])
    page.heading("Notes")
    page.paragraph(project.job.notes)
    page.heading("Contents")
    page.block(list(_contents(page, chapters)))
    page.heading("Record")
    page.figures(_record(page, chapters))
    page.finish()


def _add_title_block(page: Page, project: Project) -> None:
    job, logo = project.job, _logo(project)
    columns = COLUMNS - (_LOGO_COLUMNS if logo else 0)
    page.line(Span(job.firm, columns, Look(12, True, NOTE.colour)))
    page.line(Span(project.title or "Untitled project", columns, TITLE))
    page.line(Span("Structural assessment report", columns, replace(NOTE, size=11)))
    if logo:
        scale = min(_LOGO_ROOM[0] / logo.width, _LOGO_ROOM[1] / logo.height)
        spare_columns = int((_LOGO_ROOM[0] - scale * logo.width) / _LOGO_ROOM[0] * (_LOGO_COLUMNS - 1))
        page.float_image(logo, 1, columns + spare_columns, scale * logo.width, scale * logo.height)
    units = "SI" if project.units == "SI" else "US customary"
    details = (
        (("Client", job.client), ("Job number", job.number)),
        (("Author", job.author), ("Checker", job.checker)),
        (("Date", datetime.date.today().isoformat()), ("Units", units)),
    )
    for pairs in details:
        page.line(*(span for label, value in pairs for span in (Span(label, 5, LABEL), Span(value, 11, ENTRY))))


def _logo(project: Project) -> Image.Image | None:
    if not project.job.logo:
        return None
    try:
        image = Image.open(io.BytesIO(base64.b64decode(project.job.logo)), formats=("PNG", "JPEG"))
        if image.width * image.height > _MOST_LOGO_PIXELS:
            raise ValueError("too large")
        image.thumbnail((4 * _LOGO_ROOM[0], 4 * _LOGO_ROOM[1]))
        return image.convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise InputError("The job's logo is damaged or too large. Choose it again in the job details.") from error


def _pictures(project: Project, chapters: Sequence[Chapter]) -> Iterator[Picture]:
    """Those that could head the report, best first: of a verdict that fails, then of one that passes."""
    rank = {"fail": 0, "caution": 1, "pass": 1, "info": 2}
    for chapter in sorted(chapters, key=lambda one: rank[one.result.status]):
        if chapter.result.views and chapter.result.converged:
            picture = truss_picture(project, chapter.result.views[0], project.units)
            yield replace(picture, title=f"{picture.title}, from analysis {chapter.number}")
    if project.nodes:
        yield truss_picture(project, None, project.units)
    yield from (picture for chapter in chapters if chapter.result.converged for picture in chapter.result.pictures)


def _gathered(chapters: Sequence[Chapter], key: str) -> Iterator[str]:
    """Each sentence once, with the analyses that it is about unless that is all of them."""
    numbers: dict[str, list[str]] = {}
    for chapter in chapters:
        for text in dict.fromkeys(getattr(chapter.result, key)):
            numbers.setdefault(text, []).append(str(chapter.number))
    # An analysis that checks nothing lists nothing as not checked.
    everyone = sum(key == "warnings" or bool(chapter.result.not_checked) for chapter in chapters)
    for text, about in numbers.items():
        whose = f"{'analysis' if len(about) == 1 else 'analyses'} {some_of(about, 40)}"
        yield text if len(about) == everyone else f"{text.rstrip('.')} ({whose}){'.' * text.endswith('.')}"


def _contents(page: Page, chapters: Sequence[Chapter]) -> Iterator[tuple[Span, Span]]:
    for entry in page.book.contents[1:]:
        leads = entry.sheet in {chapter.sheet for chapter in chapters}
        name = Span(entry.title, 20, replace(LINK, bold=leads), to_sheet=entry.sheet)
        yield name, Span(entry.holds, COLUMNS - 20, replace(ENTRY, bold=True) if leads else LABEL)


def _record(page: Page, chapters: Sequence[Chapter]) -> Iterator[Figure]:
    yield Figure("program", "Program", f"TrussRel {__version__}")
    yield Figure("fingerprint", "Fingerprint of the input (structure, loads, settings)", page.book.fingerprint)
    for chapter in chapters:
        reported = {figure.key: figure.value for figure in chapter.result.summary}
        seed = reported.get("seed", getattr(chapter.run.settings, "seed", None))
        if seed is not None:
            yield Figure("seed", f"Seed of analysis {chapter.number}", str(seed))
        for read in chapter.run.files:
            yield Figure("file", f"SHA-256 of {read.path.name} begins", read.digest[:16])

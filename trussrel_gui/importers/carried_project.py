"""The sheet on which an exported workbook carries all that its tables do not show."""

import base64
import json
import zlib
from collections.abc import Iterable

from trussrel_gui.errors import InputError
from trussrel_gui.importers.options import MOST_BYTES
from trussrel_gui.importers.sheets import Sheet, cell_text
from trussrel_gui.model.project import Project
from trussrel_gui.model.project_file import project_data, project_from_data

TAB = "Project data"
_HEADING = "TrussRel project data"
_ADVICE = "Leave this sheet as it is. It brings back the statistics, tendons, analyses and job details on import."
_LINE = 8000
_MARK = "~"  # keeps a line from looking like a formula


def carrying_lines(project: Project) -> list[str]:
    packed = base64.b64encode(zlib.compress(json.dumps(project_data(project)).encode())).decode()
    return [_HEADING, _ADVICE, *(_MARK + packed[start : start + _LINE] for start in range(0, len(packed), _LINE))]


def is_carrier(sheet: Sheet) -> bool:
    return bool(sheet.rows) and sheet.rows[0] == [_HEADING]


def carried_project(sheets: Iterable[Sheet]) -> Project | None:
    for sheet in filter(is_carrier, sheets):
        packed = "".join(cell_text(row[0]).removeprefix(_MARK) for row in sheet.rows[2:] if row)
        try:
            data = json.loads(zlib.decompressobj().decompress(base64.b64decode(packed), MOST_BYTES))
        except (ValueError, zlib.error, RecursionError) as error:
            raise InputError(
                f"{sheet.place} has been changed. Delete that sheet to import the tables alone."
            ) from error
        return project_from_data(data)
    return None

"""What the user may tell an import, what it hands back, and its limits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from trussrel_gui.errors import InputError
from trussrel_gui.model.project import Project

MOST_BYTES = 100 * 2**20  # of one file, and of a workbook's sheets once unpacked
MOST_ITEMS = 200_000  # lines of a drawing; nodes; members
MOST_ROWS = 1_000_000
MOST_COLUMNS = 500
MOST_CELLS = 5_000_000

DRAWING_SUFFIXES = (".dxf",)
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")
# Taken when dropped, only to say how to convert them.
FOREIGN_SUFFIXES = (".dwg", ".xls", ".ods")

LENGTH_UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
FORCE_UNITS = ("kN", "N", "MN", "kip", "lb", "tf", "kgf")

CaseKind = Literal["dead", "live"]


@dataclass(frozen=True)
class Options:
    """None leaves a matter to the files."""

    length_unit: str | None = None  # overrides a drawing's header; in tables, serves where a heading has no unit
    force_unit: str | None = None
    up: Literal["y", "z"] | None = None
    # Drawings
    layers: frozenset[str] | None = None
    tolerance: float = 0.005  # m
    largest_part: bool = False
    flatten: bool = False
    # Tables
    decimal: Literal["point", "comma"] | None = None
    case_kinds: Mapping[str, CaseKind] = field(default_factory=dict)
    compression_positive: bool = False


@dataclass(frozen=True)
class Imported:
    project: Project
    notes: tuple[str, ...]  # what was assumed, ignored or left to do
    caution: str = ""  # an assumption that would spoil every result if it were wrong


class Unclear(InputError):
    """The files allow more than one reading. `option` is how the command line settles it."""

    def __init__(self, message: str, option: str) -> None:
        super().__init__(message)
        self.option = option


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def check_count(number: int, things: str, most: int = MOST_ITEMS) -> None:
    if number > most:
        raise InputError(f"There are more than {most:,} {things}, which is the limit for an import.")


def is_drawing(paths: Sequence[Path]) -> bool:
    """Whether the files are one drawing rather than tables."""
    drawings = [path for path in paths if path.suffix.lower() in (*DRAWING_SUFFIXES, ".dwg")]
    if drawings and len(paths) > 1:
        raise InputError(f"Import the drawing {drawings[0].name} by itself; tables can then be added to its project.")
    return bool(drawings)

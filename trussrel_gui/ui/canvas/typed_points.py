"""Points typed while drawing: `4, 3`, `@4, 3`, `5 < 30`, or a length alone."""

import math
import re

import numpy as np

from trussrel_gui.errors import InputError
from trussrel_gui.model.edits.drawing import Point
from trussrel_gui.model.edits.geometry import shifted
from trussrel_gui.model.typed_values import parse_amount
from trussrel_gui.model.units import UnitSystem
from trussrel_gui.ui.canvas.picking import Plane

_BARE_COMMA = re.compile(r"-?\d+,\d+\s*[^\d,]*")


def typed_point(
    text: str, units: UnitSystem, plane: Plane, last: Point | None, cursor: Point | None, decimal_comma: bool = False
) -> Point:
    """Two numbers lie in the working plane. A length alone runs from the `last` point towards the `cursor`."""

    def amount(part: str, quantity: str = "length") -> float:
        return parse_amount(part, quantity, units, "decimal" if decimal_comma else None)

    is_relative, text = text.strip().startswith("@"), text.strip().removeprefix("@")
    across, up = (axis for axis in range(3) if axis != plane.axis)
    values = [0.0, 0.0, 0.0]
    parts = _parts(text, decimal_comma)
    if "<" in text:
        length_text, _, angle_text = text.partition("<")
        length, angle = amount(length_text), amount(angle_text, "angle")
        # In plan z runs down the screen, and angles still turn anticlockwise.
        values[across], values[up] = length * math.cos(angle), length * math.sin(angle) * (-1 if up == 2 else 1)
        is_relative = True
    elif len(parts) == 1:
        if last is None or cursor is None or last == cursor:
            raise InputError("Type two coordinates, or point the way with the mouse and type a length.")
        values, is_relative = (np.subtract(cursor, last) / math.dist(cursor, last) * amount(text)).tolist(), True
    elif len(parts) == 2:
        values[across], values[up] = map(amount, parts)
        values[plane.axis] = 0.0 if is_relative else plane.level
    elif len(parts) == 3:
        values = [amount(part) for part in parts]
    else:
        raise InputError("Type two or three coordinates. With decimal commas, put a semicolon between them.")
    x, y, z = values
    if not is_relative:
        return x, y, z
    if last is None:
        raise InputError("There is no point to measure from yet. Type two coordinates.")
    return shifted(last, (x, y, z))


def _parts(text: str, decimal_comma: bool) -> list[str]:
    if ";" in text:
        return text.split(";")
    if ", " in text:
        return text.split(", ")
    if re.fullmatch(r"[-+\d.,]+( +[-+\d.,]+)+", text):
        return text.split()
    if decimal_comma and "," in text and not _BARE_COMMA.fullmatch(text):
        raise InputError("Put a semicolon between the coordinates.")
    return [text] if decimal_comma else text.split(",")

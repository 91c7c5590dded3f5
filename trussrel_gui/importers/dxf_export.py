"""The truss as a DXF drawing: a line for each member, on its group's layer."""

import io
import re
import statistics
from pathlib import Path

import ezdxf
from ezdxf import zoom
from ezdxf.enums import TextEntityAlignment
from ezdxf.math import Vec3

from trussrel_gui.errors import InputError
from trussrel_gui.files import write_atomically
from trussrel_gui.model.project import Project
from trussrel_gui.model.units import FOOT

_COLOURS = (5, 1, 3, 6, 4, 30)  # AutoCAD's colour numbers
_TENDONS, _NODE_NAMES, _MEMBER_NAMES = "Tendons", "Text of nodes", "Text of members"


def export_drawing(project: Project, path: Path) -> None:
    """In metres, or in feet for a project that shows US units. y is up."""
    if not project.members:
        raise InputError("There is no truss to export.")
    size, units = (FOOT, ezdxf.units.FT) if project.units == "US" else (1.0, ezdxf.units.M)
    document = ezdxf.new("R2010", units=units)
    space = document.modelspace()
    place = {node.id: Vec3(node.x, node.y, node.z) / size for node in project.nodes}
    height = statistics.median(place[one.start].distance(place[one.end]) for one in project.members) / 20

    def on_layer(name: str) -> dict[str, str]:
        legal = re.sub(r'[<>/\\":;?*|=`,]', "_", _printable(name))[:200].strip() or "0"
        if legal not in document.layers:
            document.layers.add(legal, color=_COLOURS[len(document.layers) % len(_COLOURS)])
        return {"layer": legal}

    def write(text: str, at: Vec3, layer: str) -> None:
        label = space.add_text(_printable(text)[:250], height=height, dxfattribs=on_layer(layer))
        label.set_placement(at + Vec3(0, height / 2, 0), align=TextEntityAlignment.BOTTOM_CENTER)

    for member in project.members:
        space.add_line(place[member.start], place[member.end], dxfattribs=on_layer(member.group))
        write(member.id, place[member.start].lerp(place[member.end], 0.4), _MEMBER_NAMES)
    for tendon in project.tendons:
        space.add_polyline3d([place[name] for name in tendon.path], dxfattribs=on_layer(_TENDONS))
    for name, at in place.items():
        write(name, at, _NODE_NAMES)
    xs, ys, _ = zip(*(at.xyz for at in place.values()), strict=True)
    zoom.window(space, (min(xs) - 5 * height, min(ys) - 5 * height), (max(xs) + 5 * height, max(ys) + 5 * height))
    stream = io.StringIO()
    document.write(stream)
    write_atomically(path, document.encode(stream.getvalue()))


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)

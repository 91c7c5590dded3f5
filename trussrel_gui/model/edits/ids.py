"""Fresh ids, renaming and renumbering."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from itertools import count

from trussrel_gui.errors import InputError
from trussrel_gui.model.edits.relink import relinked
from trussrel_gui.model.messages import noun, shortened
from trussrel_gui.model.project import Project, by_id

_STEMS = {"nodes": "N", "members": "M", "tendons": "T"}
# An analysis's `remove` names members and tendons alike, so they must not share an id.
_RIVALS = {"members": "tendons", "tendons": "members"}
_NUMBER = re.compile(r"[0-9]{1,9}")


def taken_ids(project: Project, key: str) -> set[str]:
    return {item.id for one in (key, _RIVALS.get(key)) if one for item in getattr(project, one)}


def fresh_ids(project: Project, key: str) -> Iterator[str]:
    """Unused ids for a list, without end: "N4", "N5", ..., or plain numbers where the list has only those."""
    own, taken = [item.id for item in getattr(project, key)], taken_ids(project, key)
    stem = "" if own and all(map(_NUMBER.fullmatch, own)) else _STEMS.get(key, f"{noun(key).capitalize()} ")
    tails = (name.removeprefix(stem) for name in own if name.startswith(stem))
    last = max((int(tail) for tail in tails if _NUMBER.fullmatch(tail)), default=0)
    return (name for number in count(last + 1) if (name := f"{stem}{number}") not in taken)


def fresh_id(project: Project, key: str, wanted: str = "") -> str:
    """`wanted` if it is free, or else "wanted 2", "wanted 3", ...; with nothing wanted, the next in the list."""
    if not wanted:
        return next(fresh_ids(project, key))
    taken = taken_ids(project, key)
    return wanted if wanted not in taken else next(name for n in count(2) if (name := f"{wanted} {n}") not in taken)


def rename(project: Project, key: str, old: str, new: str) -> Project:
    return rename_all(project, key, {old: new})


def rename_all(project: Project, key: str, names: Mapping[str, str]) -> Project:
    """Rename several items of one list at once, so that ids may be swapped, with every reference to them."""
    names = {old: new for old, new in names.items() if old != new}
    require(project, key, names)
    if not names:
        return project
    items = tuple(item.replace(id=names[item.id]) if item.id in names else item for item in getattr(project, key))
    uses = Counter(item.id for item in items)
    rivals = by_id(getattr(project, _RIVALS[key])) if key in _RIVALS else {}
    for new in names.values():
        if uses[new] > 1 or new in rivals:
            raise InputError(f"The {noun(key if uses[new] > 1 else _RIVALS[key])} id {shortened(new)} is taken.")
    project = relinked(project, {key: {old: (new,) for old, new in names.items()}})
    return project.model_copy(update={key: items})


def renumber(project: Project, key: str, prefix: str = "", first: int = 1, only: Collection[str] = ()) -> Project:
    """Number the nodes or the members along the span, bottom up and truss by truss, and list them in that order."""
    place = {node.id: (node.z, node.x, node.y) for node in project.nodes}
    if key == "members":
        middles = {one.id: zip(place[one.start], place[one.end], strict=True) for one in project.members}
        place = {name: (sum(z), sum(x), sum(y)) for name, (z, x, y) in middles.items()}
    order = sorted(only or place, key=lambda name: ([round(value, 6) for value in place[name]], name))
    if not only:
        items = by_id(getattr(project, key))
        project = project.model_copy(update={key: tuple(items[name] for name in order)})
    return rename_all(project, key, {name: f"{prefix}{number}" for number, name in enumerate(order, first)})


def require(project: Project, key: str, names: Collection[str]) -> None:
    """Raise `InputError` unless the list has all these items. A support goes by the id of its node."""
    known = {item.node if key == "supports" else item.id for item in getattr(project, key)}
    for name in names:
        if name not in known:
            raise InputError(f"There is no {noun(key)} {shortened(name)}.")

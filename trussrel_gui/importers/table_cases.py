"""Load cases, in the file's form, from tables of loads at nodes and of member forces."""

import re
from collections import defaultdict
from collections.abc import Sequence

from trussrel_gui.errors import InputError, some_of
from trussrel_gui.importers.entries import Entry
from trussrel_gui.importers.options import CaseKind, Options, Unclear, counted
from trussrel_gui.importers.table_items import Item, axis_named, resolved, updated
from trussrel_gui.model.messages import shortened

_KIND_WORDS: dict[CaseKind, str] = {
    "dead": r"dead|permanent|self ?weight|surfacing|dl|sdl|sw|dc|dw|d|g|gk",
    "live": r"live|traffic|truck|lane|vehicle|imposed|variable|crowd|pedestrian|ll|l|q|qk",
}
_SENSES = {"t": 1, "tension": 1, "tensile": 1, "c": -1, "compression": -1, "compressive": -1}


class UnknownKind(Unclear):
    def __init__(self, case: str) -> None:
        super().__init__(f"Say whether the load case {shortened(case)} is dead or live.", f'--kind "{case}=dead|live"')
        self.case = case


def kind_by_name(name: str) -> CaseKind | None:
    """None for a name that says neither, or both, as a combination's does."""
    words = " ".join(re.findall("[a-z]+", name.casefold()))
    kinds = [kind for kind, pattern in _KIND_WORDS.items() if re.search(rf"\b({pattern})(load)?\b", words)]
    return kinds[0] if len(kinds) == 1 else None


def _case_name(entry: Entry) -> str:
    if "case" in entry.values and not entry.values["case"]:
        raise entry.fault("the load case is missing.")
    if entry.host and entry.host.values.keys() & {"x", "start"} and "case" not in entry.values:
        return "Imported" if "x" in entry.host.values else "Imported forces"
    titled = entry.block.title if kind_by_name(entry.block.title) else ""
    return entry.values.get("case") or titled or entry.block.sheet.name


class Cases:
    """The project's load cases, as tables change them. A case that no table names is left alone."""

    def __init__(self, old: Sequence[Item], options: Options, notes: list[str]) -> None:
        self.items = {case["id"]: dict(case) for case in old}
        self._old = {case["id"]: case for case in old}
        self._options, self._notes = options, notes

    def clear(self, key: str) -> None:
        for case in self.items.values():
            case.pop(key, None)

    def set_loads(self, entries: Sequence[Entry], nodes: dict[str, Item], z_up: bool) -> None:
        loads: dict[str, list[tuple[Entry, Item]]] = defaultdict(list)
        for entry in entries:
            parts = {key: entry.values[key] for key in ("fx", "fy", "fz") if entry.values.get(key)}
            if entry.values.get("value"):
                try:
                    parts[f"f{axis_named(entry.values.get('direction') or '')}"] = entry.values["value"]
                except InputError as error:
                    raise entry.fault(str(error)) from error
            if z_up:
                parts = {"fx": parts.get("fx"), "fy": parts.get("fz"), "fz": -parts["fy"] if "fy" in parts else None}
            if any(parts.values()) or not entry.host:
                load = dict.fromkeys(("fx", "fy", "fz")) | parts | {"node": resolved(entry, "node", nodes, "node")}
                loads[_case_name(entry)].append((entry, load))
        for name, rows in loads.items():
            before = defaultdict(list)
            for load in reversed(self._old.get(name, {}).get("loads", ())):
                before[load["node"]].append(load)
            new = [updated(before[one["node"]].pop() if before[one["node"]] else None, one) for _, one in rows]
            self._case(name, [entry for entry, _ in rows], "live")["loads"] = new
            if name not in self._old and sum(load.get("fy", 0) for load in new) > 0:
                self._notes.append(f"The loads of {shortened(name)} act upwards: a weight needs a minus sign.")

    def set_forces(self, entries: Sequence[Entry], members: dict[str, Item]) -> None:
        rows: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            rows[_case_name(entry)].append(entry)
        for name, listed in rows.items():
            forces = self._forces(name, listed, members)
            before = {one["member"]: one for one in self._old.get(name, {}).get("member_forces", ())}
            case = self._case(name, listed, None)
            if any(case.get(key) for key in ("loads", "deck_loads", "self_weight", "vehicle")):
                raise InputError(f"The load case {shortened(name)} has loads of its own. Give the forces another name.")
            case["member_forces"] = [updated(before.get(one), {"member": one, "force": forces[one]}) for one in forces]
            if missing := [member for member in members if member not in forces]:
                self._notes.append(f"{shortened(name)} gives no force for {some_of(missing)}.")
            if len(forces) > 2 and min(forces.values()) * max(forces.values()) >= 0:
                self._notes.append(f"Every force of {shortened(name)} has the same sign. Check that signs are given.")
        if rows:
            positive = "compression" if self._options.compression_positive else "tension"
            self._notes.append(f"Member forces for {some_of(rows)} were read with {positive} as positive.")

    def _forces(self, name: str, entries: Sequence[Entry], members: dict[str, Item]) -> dict[str, float]:
        forces: dict[str, float] = {}
        varying = set()
        for entry in entries:
            member, force = resolved(entry, "member", members, "member"), self._signed(entry)
            earlier = forces.setdefault(member, force)
            if earlier * force < 0:
                both = f"member {shortened(member)} has both tension and compression in {shortened(name)}"
                raise entry.fault(f"{both}. Import an envelope's maximum and minimum as two load cases.")
            if earlier != force:
                varying.add(member)
                forces[member] = max(earlier, force, key=abs)
        if varying:
            several = f"{shortened(name)} has several forces for {counted(len(varying), 'member')}"
            self._notes.append(f"{several}; the largest of each is taken.")
        return forces

    def _signed(self, entry: Entry) -> float:
        force, sense = entry.values["force"], entry.values.get("sense")
        if force is None:
            raise entry.fault("the force is missing.")
        if "sense" not in entry.values or force == 0:
            return -force + 0.0 if self._options.compression_positive else force
        if (sign := _SENSES.get((sense or "").casefold().strip("()"))) is None:
            raise entry.fault(f"{shortened(sense or '')} is neither tension (T) nor compression (C).")
        return sign * abs(force)

    def _case(self, name: str, entries: Sequence[Entry], otherwise: CaseKind | None) -> Item:
        stated = {kind_by_name(text) or text for entry in entries if (text := entry.values.get("kind"))}
        if len(stated) > 1 or not stated <= {"dead", "live"}:
            raise entries[0].fault(
                f"the load case {shortened(name)} must be dead or live, not {some_of(sorted(stated))}."
            )
        alike = (other for other in self.items if other.casefold().strip(" .") == name.casefold().strip(" ."))
        if name not in self.items and (other := next((one for one in alike if one not in self._old), None)):
            raise entries[0].fault(
                f"the load case {shortened(name)} is also spelt {shortened(other)}. Use one spelling."
            )
        case = self.items.setdefault(name, {"id": name})
        kind = self._options.case_kinds.get(name) or next(iter(stated), None) or case.get("kind")
        if not kind:
            if not (kind := kind_by_name(name) or otherwise):
                raise UnknownKind(name)
            self._notes.append(f"The load case {shortened(name)} is taken as {kind} load.")
        case["kind"] = kind
        return case

"""Struts that a loss leaves unbraced, and so longer."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.mechanics.assembly import Assembly

_IN_LINE = 0.94  # the cosine of 20 degrees
_HOLDS = 0.25  # the least direction cosine with which a member braces


class Bracing:
    def __init__(self, assembly: Assembly) -> None:
        self._assembly = assembly
        chords = assembly.coordinates[assembly.ends[:, 1]] - assembly.coordinates[assembly.ends[:, 0]]
        along = chords / assembly.lengths[: assembly.member_count, None]
        self._leaving: dict[int, dict[int, Floats]] = defaultdict(dict)
        for member, (start, end) in enumerate(assembly.ends.tolist()):
            self._leaving[start][member], self._leaving[end][member] = along[member], -along[member]
        self._held = assembly.by_node(assembly.fixed.astype(float))[:, :3]

    def longer_struts(self, lost: Iterable[int]) -> dict[int, float]:
        """The factor on the length of each member that now runs on through a node that nothing holds across it."""
        ends, lengths = self._assembly.ends, self._assembly.lengths
        gone = {member for member in lost if member < len(ends)}
        joined: list[set[int]] = []
        for node in {node for member in gone for node in ends[member].tolist()}:
            if strut := self._unbraced_at(node, gone):
                touching = [other for other in joined if other & strut]
                joined = [other for other in joined if not other & strut] + [strut.union(*touching)]
        factors: dict[int, float] = {}
        for strut in joined:
            # Twin members span the same two nodes, and count once.
            whole = sum({frozenset(ends[member].tolist()): lengths[member] for member in strut}.values())
            factors |= {member: float(whole / lengths[member]) for member in strut}
        return factors

    def _unbraced_at(self, node: int, gone: set[int]) -> set[int]:
        left = [member for member in self._leaving[node] if member not in gone]
        if len(left) < 2:
            return set()
        directions = np.array([self._leaving[node][member] for member in left])
        cosines = directions @ directions.T
        for first, second in np.argwhere(np.triu(cosines < -_IN_LINE)):
            line = directions[first] - directions[second]
            line /= np.linalg.norm(line)
            in_line = np.abs(directions @ line) > _IN_LINE
            for member in gone & self._leaving[node].keys():
                across = self._leaving[node][member] - line * (self._leaving[node][member] @ line)
                if (size := np.linalg.norm(across)) < _HOLDS:
                    continue
                holds = np.concatenate([directions[~in_line] @ across, self._held[node] * across])
                if np.abs(holds).max() < _HOLDS * size:
                    return {left[index] for index in np.flatnonzero(in_line)}
        return set()

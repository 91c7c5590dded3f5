"""What lies under the cursor or inside a box, and where a point snaps to. No Qt."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from trussrel_gui.arrays import Bools, Floats, Ints
from trussrel_gui.model.edits.drawing import Point
from trussrel_gui.ui.canvas.camera import Camera
from trussrel_gui.ui.canvas.scene import Scene
from trussrel_gui.ui.document import Selection

NODE_REACH = 9.0  # pixels
LINE_REACH = 6.0
_MOST_CROSSING = 12


@dataclass(frozen=True)
class Snap:
    point: Point
    kind: str = ""  # "node", "intersection", "midpoint", "on member", "aligned", "grid", or empty for a free point
    node: str = ""
    guides: tuple[Point, ...] = ()  # the nodes that it lines up with


@dataclass(frozen=True)
class Plane:
    """Where a free point lies: its coordinate `axis` equals `level`."""

    axis: int
    level: float


def as_point(coordinates: Floats) -> Point:
    x, y, z = coordinates.tolist()
    return x, y, z


class Picker:
    def __init__(self, scene: Scene, camera: Camera) -> None:
        self._scene, self._geometry, self._camera = scene, scene.geometry, camera
        self.pixels = camera.pixels(scene.xyz)
        self.members = self._geometry.member_lines(self.pixels)
        self.runs = self._geometry.tendon_lines(self.pixels)

    def nodes_at(self, pixel: Floats) -> Ints:
        """Nearest to the cursor first, and of those that hide each other, the one in front."""
        rows = np.flatnonzero(np.abs(self.pixels[:, 0] - pixel[0]) <= NODE_REACH)
        distance = np.hypot(*(self.pixels[rows] - pixel).T)
        rows, distance = rows[distance <= NODE_REACH], distance[distance <= NODE_REACH]
        return rows[np.lexsort((-self._camera.nearness(self._scene.xyz[rows]), distance.round(1)))]

    def items_at(self, pixel: Floats) -> list[Selection]:
        """The joints, or with none the members and tendons by their distance, and last the minor nodes."""
        geometry, near = self._geometry, []
        rows = self.nodes_at(pixel)
        nodes = [Selection(nodes=frozenset([geometry.node_ids[row]])) for row in rows]
        if not geometry.is_minor[rows].all():
            return nodes
        distance = _distances(self.members, pixel)[0]
        for row in np.flatnonzero(distance <= LINE_REACH)[:200]:
            depth = -self._camera.nearness(self._scene.xyz[geometry.ends[row]]).mean()
            rank = round(distance[row], 1), -self._scene.member_colour[row] * bool(self._scene.colouring), depth
            near.append((rank, Selection(members=frozenset([geometry.member_ids[row]]))))
        distance = _distances(self.runs, pixel)[0]
        for row in np.flatnonzero(distance <= LINE_REACH):
            tendon = geometry.tendon_ids[geometry.run_tendon[row]]
            near.append(((round(distance[row], 1), 0, 0.0), Selection(tendons=frozenset([tendon]))))
        return [*dict.fromkeys(item for _, item in sorted(near, key=lambda entry: entry[0])), *nodes]

    def in_box(self, first: Floats, second: Floats, touching: bool = False) -> Selection:
        """What lies wholly inside, or also what only crosses the box."""
        geometry, low, high = self._geometry, np.minimum(first, second), np.maximum(first, second)
        inside = np.asarray(((self.pixels >= low) & (self.pixels <= high)).all(axis=1))
        if touching:
            members = _cross_box(self.members, low, high)
            tendons = set(geometry.run_tendon[_cross_box(self.runs, low, high)])
        else:
            members = inside[geometry.ends[:, 0]] & inside[geometry.ends[:, 1]]
            tendons = set(geometry.run_tendon) - set(geometry.run_tendon[~inside[geometry.runs].all(axis=1)])
        return Selection(
            frozenset(geometry.node_ids[row] for row in np.flatnonzero(inside)),
            frozenset(geometry.member_ids[row] for row in np.flatnonzero(members)),
            frozenset(geometry.tendon_ids[index] for index in tendons),
        )

    def snap(
        self, pixel: Floats, plane: Plane, step: float, kinds: Collection[str], moving: Ints | None = None
    ) -> Snap | None:
        """None where the plane is seen edge-on and nothing is under the cursor. `moving` nodes are passed over."""
        xyz, usable = self._scene.xyz, np.ones(len(self.pixels), bool)
        if moving is not None:
            usable[moving] = False
        # In elevation or plan, of the nodes that hide each other, the one in the working plane is meant.
        rows = [row for row in self.nodes_at(pixel) if usable[row]] if "node" in kinds else []
        if rows:
            hidden = [row for row in rows if np.hypot(*(self.pixels[row] - self.pixels[rows[0]])) < 0.5]
            row = min(hidden, key=lambda row: abs(xyz[row, plane.axis] - plane.level))
            return Snap(as_point(xyz[row]), "node", self._geometry.node_ids[row])
        free = self._free(pixel, plane, step, kinds, usable)
        return (self._on_members(pixel, plane, kinds, free) if moving is None else None) or free

    def _on_members(self, pixel: Floats, plane: Plane, kinds: Collection[str], free: Snap | None) -> Snap | None:
        ends = self._geometry.ends
        distance, share = _distances(self.pixels[ends], pixel)
        rows = np.flatnonzero(distance <= NODE_REACH)
        off_plane = np.abs(self._scene.xyz[ends[rows], plane.axis].mean(axis=1) - plane.level)
        rows = rows[np.lexsort((off_plane, distance[rows].round(1)))][:_MOST_CROSSING]
        spans = self._scene.xyz[ends[rows]]
        offers = {
            "intersection": [point for pair in combinations(spans, 2) if (point := _crossing(*pair)) is not None],
            "midpoint": [span[0] + (span[1] - span[0]) / 2 for span in spans],
        }
        for kind, points in offers.items():
            for point in points if kind in kinds else ():
                if np.hypot(*(self._camera.pixels(point) - pixel)) <= NODE_REACH:
                    return Snap(as_point(point.round(9)), kind)
        if "on member" not in kinds or not len(rows) or distance[rows[0]] > LINE_REACH:
            return None
        start, along, fraction = spans[0, 0], spans[0, 1] - spans[0, 0], share[rows[0]]
        longest = np.argmax(np.abs(along))
        if free and free.kind and longest != plane.axis:
            fraction = (free.point[longest] - start[longest]) / along[longest]
        return Snap(as_point((start + fraction * along).round(9)), "on member") if 0 < fraction < 1 else None

    def _free(self, pixel: Floats, plane: Plane, step: float, kinds: Collection[str], usable: Bools) -> Snap | None:
        exact = self._camera.on_plane(pixel, plane.axis, plane.level)
        if exact is None:
            return None
        others = self._scene.xyz.compress(usable & self._camera.sees(self.pixels), axis=0)
        guides, point = [], exact.copy()
        for axis in {0, 1, 2} - {plane.axis}:
            pitch = step if "grid" in kinds else 10.0 ** np.floor(np.log10(1 / self._camera.scale))
            point[axis] = round(round(exact[axis] / pitch) * pitch, 9) + 0.0
            if "aligned" in kinds and len(others):
                gaps = np.abs(others[:, axis] - exact[axis])
                lined_up = others[gaps == gaps.min()]
                beats_grid = "grid" not in kinds or gaps.min() < abs(point[axis] - exact[axis]) - 1e-9
                if gaps.min() * self._camera.scale <= LINE_REACH and beats_grid:
                    guides.append(as_point(lined_up[np.argmin(np.linalg.norm(lined_up - exact, axis=1))]))
                    point[axis] = guides[-1][axis]
        return Snap(as_point(point), "aligned" if guides else "grid" if "grid" in kinds else "", guides=tuple(guides))


def _distances(lines: Floats, pixel: Floats) -> tuple[Floats, Floats]:
    """How far the pixel is from each line, and at what share of the line's length it is nearest."""
    (dx, dy), (px, py) = (lines[:, 1] - lines[:, 0]).T, (pixel - lines[:, 0]).T
    share = np.clip((px * dx + py * dy) / np.maximum(dx * dx + dy * dy, 1e-12), 0, 1)
    return np.hypot(px - share * dx, py - share * dy), share


def _cross_box(lines: Floats, low: Floats, high: Floats) -> Bools:
    overlaps = ((lines.max(axis=1) >= low) & (lines.min(axis=1) <= high)).all(axis=1)
    normal = (lines[:, 1] - lines[:, 0])[:, ::-1] * [-1, 1]
    return overlaps & (
        np.abs((((low + high) / 2 - lines[:, 0]) * normal).sum(axis=1)) <= np.abs(normal) @ (high - low) / 2
    )


def _crossing(first: Floats, second: Floats) -> Floats | None:
    """Where two members really meet, not where they only seem to from this side."""
    directions = np.stack([first[1] - first[0], second[0] - second[1]], axis=1)
    shares, _, rank, _ = np.linalg.lstsq(directions, second[0] - first[0], rcond=1e-9)
    misses = np.linalg.norm(directions @ shares - (second[0] - first[0])) > 1e-6
    inside = ((shares > 1e-6) & (shares < 1 - 1e-6)).all()
    return first[0] + shares[0] * directions[:, 0] if rank == 2 and inside and not misses else None

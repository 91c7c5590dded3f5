"""Maps model points to pixels and back. Qt is only ever given pixels, so survey-sized coordinates lose nothing."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from trussrel_gui.arrays import Floats

Projection = Literal["elevation", "plan", "3d"]

_LEAST_SCALE, _MOST_SCALE = 1e-6, 1e6  # pixels per metre
_TURN_PER_PIXEL = 0.008
# A plane that is seen more nearly edge-on than this cannot be pointed at.
_LEAST_FACING = 0.1


@dataclass(frozen=True)
class Camera:
    """A parallel projection. `yaw` and `pitch` turn the 3D view only."""

    projection: Projection = "elevation"
    centre: tuple[float, ...] = (0.0, 0.0, 0.0)
    scale: float = 30.0
    width: float = 800.0
    height: float = 400.0
    yaw: float = -0.42
    pitch: float = 0.3

    @cached_property
    def axes(self) -> Floats:
        """Rows: the model directions of the screen's right, its down, and towards the viewer."""
        yaw, pitch = {"elevation": (0.0, 0.0), "plan": (0.0, math.pi / 2)}.get(self.projection, (self.yaw, self.pitch))
        right = np.array([math.cos(yaw), 0.0, -math.sin(yaw)])
        toward = np.array([math.sin(yaw) * math.cos(pitch), math.sin(pitch), math.cos(yaw) * math.cos(pitch)])
        return np.array([right, np.cross(right, toward), toward]).round(15)

    @property
    def middle(self) -> Floats:
        return np.array([self.width / 2, self.height / 2])

    def pixels(self, points: ArrayLike) -> Floats:
        return (np.asarray(points) - self.centre) @ self.axes[:2].T * self.scale + self.middle

    def nearness(self, points: Floats) -> Floats:
        return (points - self.centre) @ self.axes[2]

    def behind(self, pixel: ArrayLike) -> Floats:
        """The point under a pixel that is as far from the viewer as the centre is."""
        return self.centre + (np.asarray(pixel) - self.middle) / self.scale @ self.axes[:2]

    def on_plane(self, pixel: ArrayLike, axis: int, level: float) -> Floats | None:
        """The point under a pixel whose coordinate `axis` equals `level`."""
        point, toward = self.behind(pixel), self.axes[2]
        if abs(toward[axis]) < _LEAST_FACING:
            return None
        point = point + toward * (level - point[axis]) / toward[axis]
        point[axis] = level
        return point

    def sees(self, pixels: Floats, margin: float = 0.0) -> np.ndarray:
        x, y = pixels[..., 0], pixels[..., 1]
        return (x >= -margin) & (x <= self.width + margin) & (y >= -margin) & (y <= self.height + margin)

    def panned(self, by: ArrayLike) -> "Camera":
        return replace(self, centre=tuple(self.behind(self.middle - np.asarray(by))))

    def zoomed(self, factor: float, about: ArrayLike) -> "Camera":
        scale = min(max(self.scale * factor, _LEAST_SCALE), _MOST_SCALE)
        closer = replace(self, centre=tuple(self.behind(about)), scale=scale)
        return closer.panned(np.asarray(about) - self.middle)

    def turned(self, by: Floats) -> "Camera":
        pitch = min(max(self.pitch + by[1] * _TURN_PER_PIXEL, -math.pi / 2), math.pi / 2)
        return replace(self, yaw=self.yaw - by[0] * _TURN_PER_PIXEL, pitch=pitch)

    def fitted(self, points: Floats, margins: tuple[float, float, float], least_size: float = 1.0) -> "Camera":
        """Showing all the points, inside margins at the sides, the top and the bottom."""
        side, top, bottom = margins
        seen = (points - points[0]) @ self.axes.T
        low, high = seen.min(axis=0), seen.max(axis=0)
        free = np.array([self.width - 2 * side, self.height - top - bottom])
        room = np.maximum(free, np.maximum(0.6 * self.middle, 1.0))
        size = np.maximum((high - low)[:2], [least_size, least_size / 1000])
        scale = float(np.clip((room / size).min(), _LEAST_SCALE, _MOST_SCALE))
        centred = replace(self, centre=tuple(points[0] + (low + high) / 2 @ self.axes), scale=scale)
        return centred.panned((0.0, (top - bottom) / 2 * (self.height - room[1]) / (top + bottom)))


def round_step(least: float, multiples: tuple[float, ...] = (1, 2, 5)) -> float:
    """The smallest round number that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (*multiples, 10) if step * power >= least * (1 - 1e-9))

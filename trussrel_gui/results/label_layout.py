"""Places a picture's labels so that none covers another."""

from collections.abc import Iterable, Iterator
from itertools import product

from trussrel_gui.results.picture import Label, Point

_LETTER_WIDTH = 0.62  # of the size; generous, since the window and the report use different fonts
_CELL = 4.0  # pixels


def label_width(text: str, size: float) -> float:
    return _LETTER_WIDTH * size * len(text)


class LabelLayout:
    """`pixel` is the size of one pixel in the drawing's units."""

    def __init__(self, pixel: float) -> None:
        self.labels: list[Label] = []
        self._pixel = pixel
        self._taken: set[tuple[int, int]] = set()

    def place(self, candidates: Iterable[Label], always: bool = False) -> None:
        """Keep the first candidate that has room. With none, keep nothing, or the first of all if `always`."""
        options = list(candidates)
        free = (label for label in options if self._taken.isdisjoint(self._cells(label)))
        if chosen := next(free, options[0] if always else None):
            self.labels.append(chosen)
            self._taken.update(self._cells(chosen))

    def keep_clear(self, at: Point, height: float) -> None:
        """Of a symbol about twice as wide as it is high, in pixels."""
        self._taken.update(self._cells(Label(at, "xxx", size=height)))

    def _cells(self, label: Label) -> Iterator[tuple[int, int]]:
        width = label_width(label.text, label.size)
        left = label.at[0] / self._pixel + label.offset[0] - {"left": 0, "centre": 0.5, "right": 1}[label.align] * width
        bottom = label.at[1] / self._pixel + label.offset[1] - label.size / 2
        across = range(int(left // _CELL), int((left + width) // _CELL) + 1)
        return product(across, range(int(bottom // _CELL), int((bottom + label.size) // _CELL) + 1))

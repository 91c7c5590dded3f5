"""The nodes and bars of each type of truss. Nodes are L (lower), U (upper) and M (middle), numbered from the left."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from trussrel_gui.model.templates.template import Template

TOP, BOTTOM, POSTS, DIAGONALS, VERTICALS = "top chord", "bottom chord", "end posts", "diagonals", "verticals"


@dataclass
class Layout:
    places: dict[str, tuple[float, float]] = field(default_factory=dict)
    bars: list[tuple[str, str, str]] = field(default_factory=list)  # start, end, group
    bearings: list[str] = field(default_factory=list)
    deck: list[str] = field(default_factory=list)

    def chain(self, names: list[str], group: str) -> None:
        self.bars += [(start, end, group) for start, end in pairwise(names)]


def lay_out(template: Template) -> Layout:
    piers = list(accumulate(template.panels_by_span, initial=0))
    layout = Layout(bearings=[f"L{pier}" for pier in piers])
    upper = (_staggered if template.kind == "warren" else _with_verticals)(template, layout, piers)
    lower = [f"L{point}" for point in range(piers[-1] + 1)]
    web, layout.bars = layout.bars, []
    layout.chain(lower, BOTTOM)
    layout.chain(upper, TOP)
    layout.bars += sorted(web, key=lambda bar: bar[2])
    layout.deck = upper if template.carriage == "deck" else lower
    layout.places = {name: (round(x, 9), round(y, 9)) for name, (x, y) in layout.places.items()}
    return layout


def _staggered(template: Template, layout: Layout, piers: list[int]) -> list[str]:
    """A Warren truss, whose upper nodes lie over the middles of the panels."""
    last, panel, on_top = piers[-1], template.panel_length, template.carriage == "deck"
    layout.places = {f"L{point}": (point * panel, 0.0) for point in range(last + 1)}
    upper = range(last + 2) if on_top else range(1, last + 1)
    layout.places |= {f"U{point}": (min(max(point - 0.5, 0), last) * panel, template.depth) for point in upper}
    for point in range(1, last + 1):
        layout.chain([f"L{point - 1}", f"U{point}"], POSTS if point == 1 and not on_top else DIAGONALS)
        layout.chain([f"U{point}", f"L{point}"], POSTS if point == last and not on_top else DIAGONALS)
    if on_top:
        layout.bars += [("L0", "U0", POSTS), (f"L{last}", f"U{last + 1}", POSTS)]
    return [f"U{point}" for point in upper]


def _with_verticals(template: Template, layout: Layout, piers: list[int]) -> list[str]:
    last, panel, on_top = piers[-1], template.panel_length, template.carriage == "deck"
    depths = [_depth(template, point, count) for count in template.panels_by_span for point in range(count)]
    depths.append(depths[0])
    bottoms = [template.depth - depth if on_top else 0.0 for depth in depths]
    upper = range(last + 1) if on_top else range(1, last)
    layout.places = {f"L{point}": (point * panel, bottoms[point]) for point in range(last + 1)}
    layout.places |= {f"U{point}": (point * panel, bottoms[point] + depths[point]) for point in upper}
    for first, end in pairwise(piers):
        for left in range(first, end):
            if not on_top and left in (0, last - 1):
                layout.chain(["L0", "U1"] if left == 0 else [f"U{left}", f"L{last}"], POSTS)
            else:
                layout.bars += [(*ends, DIAGONALS) for ends in _diagonals(template, left, left - first, end - left - 1)]
    halved = {name for bar in layout.bars for name in bar[:2] if name.startswith("M")}
    bearings = set(piers)
    for point in upper:
        middle = [f"M{point}"] if f"M{point}" in halved else []
        layout.places |= dict.fromkeys(middle, (point * panel, template.depth / 2))
        layout.chain([f"L{point}", *middle, f"U{point}"], POSTS if point in bearings else VERTICALS)
    return [f"U{point}" for point in upper]


def _depth(template: Template, point: int, count: int) -> float:
    """A Parker's chord follows a parabola from its first vertical to its middle."""
    if template.kind != "parker":
        return template.depth
    first, innermost = template.carriage == "through", count % 2 / 2
    outward = ((point - count / 2) ** 2 - innermost**2) / ((count / 2 - first) ** 2 - innermost**2)
    return template.depth - (template.depth - template.least_depth) * min(outward, 1)


def _diagonals(template: Template, left: int, before: int, after: int) -> Iterator[tuple[str, str]]:
    """Of the panel that starts at point `left`, with `before` and `after` panels on its two sides in the span."""
    right = left + 1
    falling, rising = (f"U{left}", f"L{right}"), (f"L{left}", f"U{right}")
    if template.kind == "crossed" or before == after:
        yield from (falling, rising)
    elif template.kind == "k":
        for chord in "UL":
            yield (f"M{left}", f"{chord}{right}") if before < after else (f"{chord}{left}", f"M{right}")
    else:
        is_tie = min(before, after) % 2 == 1 if template.kind == "warren_verticals" else template.kind != "howe"
        yield falling if is_tie == (before < after) else rising

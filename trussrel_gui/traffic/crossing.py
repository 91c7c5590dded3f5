"""The worst place for a vehicle, or a train of them, on each of many influence lines.

The effect is straight between the places where an axle is on a station, so its peak is at one of those. With a spacing
that varies, either that spacing is at a limit or the axles on both sides of it have one on a station. In a train, each
run of vehicles at the least gap has an axle on a station.
"""

from collections.abc import Iterator

import numpy as np

from trussrel_gui.arrays import Floats, Ints
from trussrel_gui.model.loads import Vehicle
from trussrel_gui.traffic.lines import JUST_OFF, ordinates_at, station_loads

_BLOCK = 192  # places tried in one product; they are neighbours, so they load few stations
_WORKING_SIZE = 4_000_000  # numbers in the largest array
_MOST_TRAIN_PLACES = 16_000
_SHARPEST_PEAKS = 3


def worst_axles(stations: Floats, lines: Floats, vehicle: Vehicle) -> tuple[Floats, Floats]:
    """Each line's largest effect of the axles, and the x of every axle then, vehicle after vehicle; NaN if absent."""
    if vehicle.train_gap is None or vehicle.train_limit == 1:
        return _worst_of(stations, lines, vehicle, _places(stations, vehicle))
    forwards, backwards = (_worst_train(stations, lines, vehicle, sense * _offsets(vehicle)) for sense in (1, -1))
    turn = backwards[0] > forwards[0]
    return np.where(turn, backwards[0], forwards[0]), np.where(turn[:, None], backwards[1], forwards[1])


def axle_weights(stations: Floats, lines: Floats, vehicle: Vehicle, x: Floats) -> Floats:
    """The weights of the axles that `worst_axles` put at `x`."""
    weights = np.resize(vehicle.axles, x.shape[1]) * ~np.isnan(x)
    return weights * (ordinates_at(stations, lines, x) >= 0) if vehicle.skip_relieving_axles else weights


def _offsets(vehicle: Vehicle) -> Floats:
    """From the front axle, when driving towards larger x."""
    return -np.concatenate([[0.0], np.cumsum(vehicle.spacings)])


def _stops(stations: Floats) -> Floats:
    """Where an axle may govern. A line may jump at the deck's end, so just beyond it counts too."""
    return np.concatenate([[stations[0] - JUST_OFF], stations, [stations[-1] + JUST_OFF]])


def _fronts(stations: Floats, offsets: Floats) -> Floats:
    fronts = np.sort((_stops(stations)[:, None] - offsets).ravel())
    return fronts[np.diff(fronts, prepend=-np.inf) > 1e-11]


def _places(stations: Floats, vehicle: Vehicle) -> Floats:
    """One row of axle positions for each place that may govern, in order along the deck."""
    places = []
    for sense in (1, -1):
        offsets = sense * _offsets(vehicle)
        places.append(_fronts(stations, offsets)[:, None] + offsets)
        if (split := vehicle.variable_spacing) and vehicle.longest_spacing is not None:
            slack = vehicle.longest_spacing - vehicle.spacings[split - 1]
            rear = np.arange(len(offsets)) >= split
            longest = offsets - sense * slack * rear
            places.append(_fronts(stations, longest)[:, None] + longest)
            ahead, behind = _fronts(stations, offsets[~rear]), _fronts(stations, offsets[rear])
            first, last = np.searchsorted(behind, np.sort([ahead, ahead - sense * slack], axis=0))
            pair = np.repeat(np.arange(len(ahead)), last - first)
            partner = first[pair] + np.arange(len(pair)) - np.searchsorted(pair, pair)
            places.append(np.where(rear, behind[partner, None], ahead[pair, None]) + offsets)
    joined = np.concatenate(places)
    return joined[np.argsort(joined.min(axis=1), kind="stable")]


def _blocks(stations: Floats, places: Floats) -> Iterator[tuple[slice, slice]]:
    """Runs of neighbouring places, each with the stations that it can load."""
    for start in range(0, len(places), _BLOCK):
        block = slice(start, start + _BLOCK)
        low = int(np.clip(np.searchsorted(stations, places[block].min()) - 1, 0, len(stations) - 2))
        yield block, slice(low, max(int(np.searchsorted(stations, places[block].max())) + 1, low + 2))


def _effects(stations: Floats, lines: Floats, vehicle: Vehicle, places: Floats) -> Floats:
    """By line and place."""
    weights = np.array(vehicle.axles)
    if not vehicle.skip_relieving_axles:
        return lines @ station_loads(stations, places, weights).T
    total = np.zeros((len(lines), len(places)))
    for axle, weight in enumerate(weights):
        effect = lines @ station_loads(stations, places[:, axle, None], weight).T
        total += np.maximum(effect, 0, out=effect)
    return total


def _worst_of(stations: Floats, lines: Floats, vehicle: Vehicle, places: Floats) -> tuple[Floats, Floats]:
    worst, where = np.zeros(len(lines)), np.full(len(lines), -1)
    rows, floor = np.arange(len(lines)), None
    if len(places) > 2 * _BLOCK:
        # A block cannot govern if the whole weight on its highest ordinate does less than a place that is known.
        offsets = _offsets(vehicle) - _offsets(vehicle)[np.argmax(vehicle.axles)]
        peak = stations[lines.argmax(axis=1), None]
        known = np.maximum(
            *(ordinates_at(stations, lines, peak + sense * offsets) @ vehicle.axles for sense in (1, -1))
        )
        floor = np.maximum(known, 0) * (1 - 1e-9)
    for block, near in _blocks(stations, places):
        some = lines[:, near]
        if floor is not None:
            rows = np.flatnonzero(sum(vehicle.axles) * some.max(axis=1) > np.maximum(floor, worst))
            some = some[rows]
        effects = _effects(stations[near], some, vehicle, places[block])
        best = effects.argmax(axis=1)
        value = effects[np.arange(len(rows)), best]
        worse = value > worst[rows]
        worst[rows[worse]], where[rows[worse]] = value[worse], block.start + best[worse]
    return worst, np.where(where[:, None] < 0, np.nan, places[where])


def _worst_train(stations: Floats, lines: Floats, vehicle: Vehicle, offsets: Floats) -> tuple[Floats, Floats]:
    """Cut the road into cells one pitch long: each holds at most one front axle, at one of the same few phases."""
    pitch = sum(vehicle.spacings) + (vehicle.train_gap or 0.0)
    fronts = _fronts(stations, offsets)
    origin = fronts[0]
    cells = origin + pitch * np.arange(int((np.ptp(_stops(stations)) + np.ptp(offsets) + 1e-6) / pitch) + 1)
    phases = np.sort((fronts - origin) % pitch)
    phases = phases[np.diff(phases, prepend=-np.inf) > 1e-10]
    every_phase = len(phases) * len(cells) <= _MOST_TRAIN_PLACES
    tried = (cells[:, None] + phases).ravel() if every_phase else fronts
    x = np.empty((len(lines), len(cells) * len(offsets)))
    step = max(_WORKING_SIZE * 3 // len(tried) // (vehicle.train_limit or 1), 1)
    for start in range(0, len(lines), step):
        some = lines[start : start + step]
        table = np.empty((len(some), len(tried)))
        for block, near in _blocks(stations, tried[:, None] + offsets):
            table[:, block] = _effects(stations[near], some[:, near], vehicle, tried[block, None] + offsets)
        if every_phase:
            own = np.broadcast_to(phases, (len(some), len(phases)))
        else:
            peaks = (_sharpest_peaks(stations, some)[:, :, None] - offsets).reshape(len(some), -1)
            own = np.sort((np.column_stack([peaks, fronts[table.argmax(axis=1)]]) - origin) % pitch, axis=1)
            rows = zip(own, table, strict=True)
            table = np.array([np.interp((cells[:, None] + at).ravel(), fronts, row, 0, 0) for at, row in rows])
        chosen = _best_spaced(table.reshape(len(some), len(cells), -1), vehicle.train_limit)
        front = np.where(chosen < 0, np.nan, cells + np.take_along_axis(own, chosen, 1))
        x[start : start + step] = (front[:, :, None] + offsets).reshape(len(some), -1)
    effects = np.resize(vehicle.axles, x.shape[1]) * ordinates_at(stations, lines, x)
    return (np.maximum(effects, 0) if vehicle.skip_relieving_axles else effects).sum(axis=1), x


def _sharpest_peaks(stations: Floats, lines: Floats) -> Floats:
    """Where each line bends down most. A very long deck has too many phases, so only those of these are tried."""
    stops = _stops(stations)
    slopes = np.diff(np.pad(lines, ((0, 0), (1, 1))), axis=1) / np.diff(stops)
    bend = np.diff(np.pad(slopes, ((0, 0), (1, 1))), axis=1)
    return stops[np.argpartition(bend, _SHARPEST_PEAKS, axis=1)[:, :_SHARPEST_PEAKS]]


def _best_spaced(effects: Floats, limit: int | None) -> Ints:
    """Given effects by line, cell and phase: the phase to use in each cell, or -1, for the largest sum.

    A vehicle must not have an earlier phase than the one in the cell before, or they would be too close.
    """
    count, cells, phases = effects.shape
    effects = np.ascontiguousarray(effects.transpose(1, 2, 0))
    # best[n, c, p]: the largest sum of n vehicles (any number, with no limit), none beyond phase p of cell c - 1.
    best = np.zeros(((limit or 0) + 1, cells + 1, phases, count))
    fewer = 1 if limit else 0
    for layer in range(fewer, len(best)):
        for cell in range(cells):
            with_one = np.maximum(effects[cell] + best[layer - fewer, cell], best[layer, cell, -1])
            np.maximum.accumulate(with_one, axis=0, out=best[layer, cell + 1])
    rows = np.arange(count)
    chosen = np.full((count, cells), -1)
    left, latest = np.full(count, len(best) - 1), np.full(count, phases - 1)
    for cell in reversed(range(cells)):
        total = best[left, cell + 1, latest, rows]
        used = total > best[left, cell, -1, rows]
        phase = (best[left, cell + 1, :, rows] >= total[:, None]).argmax(axis=1)
        chosen[used, cell] = phase[used]
        left, latest = left - fewer * used, np.where(used, phase, phases - 1)
    return chosen

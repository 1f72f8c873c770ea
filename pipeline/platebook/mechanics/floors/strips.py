"""Column strips and middle strips of a flat slab, and the statics that checks them.

Spans run between lines that have a column, or a wall along them. A column strip reaches a quarter
of the shorter span to each side of its line, and the middle strips are the rest.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array, gauss
from platebook.mechanics.floors.analysis import Loading
from platebook.mechanics.floors.load_paths import Piece
from platebook.mechanics.floors.readings import Cut, Envelope, Strip
from platebook.mechanics.floors.statics import Levers
from platebook.mechanics.readout.envelopes import extremes
from platebook.structure.floor import Floor, Stretch, letters
from platebook.structure.quantities import MX, QX

_TOWARDS = np.array([0, 1e-4, 1e-3, 0.006, 0.03, 0.1, 0.25, 0.5])  # a place that may be singular
_MOST_LOADS = 6  # in a panel, the strongest: the quadrature closes in on each
_STATIONS = 21  # of a span's diagram


class _Band(NamedTuple):
    name: str
    kind: str
    low: float
    high: float


class _Span(NamedTuple):
    name: str
    stations: dict[str, float]
    bands: list[_Band]


def strip_cuts(loading: Loading) -> list[Cut]:
    if not _has_strips(loading):
        return []
    pieces = [
        Piece(k, load) for k, loads in enumerate(loading.analysis.sets.loads) for load in loads
    ]
    loads, summed, cuts = Levers(pieces, len(loading.mix)), loading.mix.sum(axis=1), []
    for axis in (0, 1):
        for span in _spans(loading.floor, axis):
            places = np.array(list(span.stations.values()))
            totals, widths = _across(loading, axis, places, span.bands, [MX + axis])
            for k, (where, at) in enumerate(span.stations.items()):
                strips = [
                    Strip(band.name, band.kind, float(width[k]), loading.range(total[0, k]))
                    for band, total, width in zip(span.bands, totals, widths, strict=True)
                    if width[k]
                ]
                held = loading.responses.held_moment(axis, at)
                statics = np.nan if held is None else (held - loads.about(axis, at)) @ summed
                beams = _beam_moment(loading, axis, at)
                total = float(totals[:, :, k].sum()) + beams
                cuts.append(Cut(axis, at, span.name, where, strips, beams, total, float(statics)))
    return cuts


def strip_diagrams(loading: Loading) -> dict[tuple[int, str, str], dict[str, Envelope]]:
    """Return each strip's whole moment and shear, by its axis, name and kind. NaN parts spans."""
    runs = defaultdict(list)
    for axis in (0, 1) if _has_strips(loading) else ():
        for span in _spans(loading.floor, axis):
            first, *_, last = span.stations.values()
            s = np.linspace(first, last, _STATIONS)
            inside = s.clip(first + (last - first) / 200, last - (last - first) / 200)
            moment, widths = _across(loading, axis, s, span.bands, [MX + axis])
            shear = _across(loading, axis, inside, span.bands, [QX + axis])[0]
            for band, *both, width in zip(span.bands, moment, shear, widths, strict=True):
                values = np.where(width > 0, extremes(np.concatenate(both)), np.nan)
                gap = np.full((2, 2, 1), np.nan)
                runs[axis, band.name, band.kind].append(
                    (np.append(s, last), np.append(values, gap, -1))
                )
    diagrams = {}
    for key, spans in runs.items():
        s, values = (np.concatenate(parts, axis=-1) for parts in zip(*spans, strict=True))
        diagrams[key] = {n: Envelope(s, *values[:, k]) for k, n in enumerate(("moment", "shear"))}
    return diagrams


def _has_strips(loading: Loading) -> bool:
    return bool(loading.floor.columns) and loading.analysis.method == "converged"


def _name(axis: int, line: int) -> str:
    return str(line + 1) if axis else letters(line)


def _supports(floor: Floor, axis: int) -> dict[int, float]:
    """Return the lines across an axis that end a span, and the half depth of the least column."""
    sizes = defaultdict(list)
    for at, column in floor.columns.items():
        sizes[at[axis]].append(column.size[axis] / 2 if column.size else 0.0)
    walls = {s.start[axis]: 0.0 for s in floor.walls if s.axis != axis}
    return walls | {line: min(found) for line, found in sizes.items()}


def _bays(floor: Floor, axis: int) -> Iterator[tuple[int, int, float]]:
    """Yield the two lines of each span or overhang, and its length. A guided edge is mid-span."""
    lines, held = floor.lines[axis], _supports(floor, axis)
    guided = {s.start[axis] for s in floor.guides if s.axis != axis} - held.keys()
    for low, high in pairwise(sorted({0, *held, len(lines) - 1})):
        yield low, high, (lines[high] - lines[low]) * (2 if guided & {low, high} else 1)


def _spans(floor: Floor, axis: int) -> Iterator[_Span]:
    lines, held = floor.lines[axis], _supports(floor, axis)
    for low, high, length in _bays(floor, axis):
        least = 1e-7 * length  # so that the cut is on this span's side of its line
        ends = {}
        for line, sign in ((low, 1), (high, -1)):
            half, name = held.get(line, 0.0), _name(axis, line)
            words = f"face of {name}" if half else f"line {name}"
            ends[words] = lines[line] + sign * max(half, least)
        (first, start), (last, end) = ends.items()
        if start < end:
            middle = (
                {"mid-span": (lines[low] + lines[high]) / 2} if {low, high} <= held.keys() else {}
            )
            stations = {first: start, **middle, last: end}
            name = f"{_name(axis, low)}-{_name(axis, high)}"
            yield _Span(
                name,
                stations,
                _bands(
                    floor,
                    1 - axis,
                    length if middle else max(length, _beside(floor, axis, low, high)),
                ),
            )


def _beside(floor: Floor, axis: int, low: int, high: int) -> float:
    """An overhang keeps the strips of the span that it continues."""
    found = [length for first, last, length in _bays(floor, axis) if last == low or first == high]
    guided = any(s.axis != axis and s.start[axis] in (low, high) for s in floor.guides)
    return 0.0 if guided else max(found, default=0.0)


def _bands(floor: Floor, axis: int, span: float) -> list[_Band]:
    """Return the strips side by side along an axis, for a span of this length across it."""
    lines, held = floor.lines[axis], _supports(floor, axis)
    columns, bays = {at[axis] for at in floor.columns}, list(_bays(floor, axis))
    reach: dict[int, list[float]] = {line: [lines[line]] * 2 for line in columns}
    bands = []
    for low, high, length in bays:
        between = {low, high} <= held.keys() or length > lines[high] - lines[low]
        quarter = (
            min(span, length) / 4
            if between
            else min(length, min(span, _beside(floor, axis, low, high) or span) / 4)
        )
        start, end = (
            lines[low] + quarter * (low in columns),
            lines[high] - quarter * (high in columns),
        )
        reach.get(low, [0, 0])[1], reach.get(high, [0, 0])[0] = start, end
        if end - start > floor.near:
            bands.append(_Band(f"{_name(axis, low)}-{_name(axis, high)}", "middle", start, end))
    bands += [_Band(_name(axis, line), "column", *ends) for line, ends in reach.items()]
    return sorted(bands, key=lambda band: band.low)


def _across(
    loading: Loading, axis: int, places: Array, bands: Sequence[_Band], rows: list[int]
) -> tuple[Array, Array]:
    """Return the integrals [band, row, place, effect], and the slab's widths [band, place]."""
    floor, borders = loading.floor, np.array([band.high for band in bands])
    totals = np.zeros((len(bands), len(rows), len(places), loading.mix.shape[1]))
    widths = np.zeros((len(bands), len(places)))
    bay = np.searchsorted(floor.lines[axis][1:-1], places)
    for own, other in np.ndindex(bay.max() + 1 - bay.min(), len(floor.spans(1 - axis))):
        own += bay.min()
        cell, chosen = (other, own) if axis else (own, other), bay == own
        if cell in floor.panels and chosen.any():
            s, weights = _rule(loading, cell, 1 - axis, borders)
            x, y = (s, places[chosen]) if axis else (places[chosen], s)
            effects = loading.effects(cell, x, y, max(rows) >= QX)[rows]
            parts = (np.searchsorted(borders[:-1], s) == np.arange(len(bands))[:, None]) * weights
            totals[:, :, chosen] += np.tensordot(parts, effects, (1, 2 - axis))
            widths[:, chosen] += parts.sum(axis=1)[:, None]
    return totals, widths


def _rule(
    loading: Loading, cell: tuple[int, int], axis: int, borders: Array
) -> tuple[Array, Array]:
    low, high = loading.floor.box(cell)[axis::2]
    steps = (high - low) * _TOWARDS
    loads = [load for group in loading.features.loads(cell) for load in group]
    loads = sorted(loads, key=lambda load: -abs(load.total))[:_MOST_LOADS]
    ends = np.unique([place[axis] for load in loads for place in load.key_points()])
    near = np.add.outer(ends, [0, *steps[2:6], *-steps[2:6]]).ravel()
    breaks = np.concatenate([low + steps, high - steps, borders, near])
    return gauss(np.unique(breaks.clip(low, high)), 4)


def _beam_moment(loading: Loading, axis: int, at: float) -> float:
    floor, total = loading.floor, 0.0
    bay = int(np.searchsorted(floor.lines[axis][1:-1], at))
    for line in range(len(floor.lines[1 - axis])) if floor.beams else ():
        stretch = Stretch((line, bay) if axis else (bay, line), axis)
        if beam := loading.responses.beams.get(stretch):
            values = beam.moment.values @ loading.mix.sum(axis=1)
            total += float(np.interp(at - floor.lines[axis][bay], beam.moment.s, values))
    return total

"""Each panel's peaks, the moments across the lines, and those at the columns' faces."""

from collections.abc import Iterable, Iterator, Mapping
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.analysis import Loading
from platebook.mechanics.floors.crossings import is_restrained, on_a_line
from platebook.mechanics.floors.readings import LineMoments, Range, Reading
from platebook.mechanics.readout.envelopes import governing, row_bounds
from platebook.mechanics.readout.peak_search import INFINITE, Peak, find_peaks
from platebook.mechanics.readout.ranking import Search
from platebook.mechanics.readout.values import UNDER_POINT, load_gaps
from platebook.structure.floor import Cell, Stretch, sides_of
from platebook.structure.quantities import MDX_HOG, MDX_SAG, MX, MXY, MY, QX, QY, ROWS, W

_NORMAL = (MY, MX, MY, MX)  # to each side
_ZOOM = 5, 5  # points and rounds: enough for a floor's accuracy, at the least cost


class PanelPeaks(NamedTuple):
    found: dict[Search, Reading]

    def ranges(self) -> dict[str, Range]:
        ranges = {ROWS[row]: self.both(row) for row in (W, MX, MY, MXY)}
        for search, reading in self.found.items():
            if search.quantity >= MDX_SAG:
                ranges[ROWS[search.quantity]] = Range(reading, reading)
        if Search(QX, 0) in self.found:
            worst = Range(self.found[Search(QX, 0)], self.found[Search(QY, 0)]).worst
            ranges["Q"] = Range(worst, worst)
        return ranges

    def both(self, row: int, side: int | None = None) -> Range:
        return Range(self.found[Search(row, 1, side)], self.found[Search(row, -1, side)])


def panel_peaks(loading: Loading, cell: Cell) -> PanelPeaks:
    floor = loading.floor
    searches = [Search(row, sign) for row in (W, MX, MY, MXY) for sign in (1, -1)]
    searches += [Search(row, 1 if row < MDX_HOG else -1) for row in range(MDX_SAG, len(ROWS))]
    searches += [Search(QX, 0), Search(QY, 0)] * bool(loading.analysis.shears)
    for side, stretch in enumerate(sides_of(cell)):
        if is_restrained(floor, stretch):
            searches += [Search(_NORMAL[side], sign, side) for sign in (1, -1)]
    peaks = find_peaks(loading.bounds(cell), loading.features.of(cell), searches, *_ZOOM)
    x0, y0 = floor.place(cell)
    peaks = [peak._replace(x=x0 + peak.x, y=y0 + peak.y) for peak in peaks]
    loaded = _patterns(loading, cell, searches, peaks) if loading.shares else [()] * len(peaks)
    return PanelPeaks(
        {s: Reading(*p, on) for s, p, on in zip(searches, peaks, loaded, strict=True)}
    )


def read_again(loading: Loading, cell: Cell, peaks: PanelPeaks) -> PanelPeaks:
    """Return another solution's values at the same places."""
    bounds = row_bounds(_effects(loading, cell, peaks.found.values()))
    found = {}
    for k, (search, reading) in enumerate(peaks.found.items()):
        low = (search.sign or reading.value) < 0
        value = nan if isnan(reading.value) else float(bounds[int(low), search.quantity, k])
        found[search] = reading._replace(value=value)
    return PanelPeaks(found)


def _effects(loading: Loading, cell: Cell, places: Iterable[Peak | Reading]) -> Array:
    x, y = np.array([(place.x, place.y) for place in places]).T[..., None]
    return loading.effects(cell, x, y, True)[:, :, 0, 0]


def _patterns(
    loading: Loading, cell: Cell, searches: list[Search], peaks: list[Peak]
) -> Iterator[tuple]:
    effects = _effects(loading, cell, peaks)
    for k, (search, peak) in enumerate(zip(searches, peaks, strict=True)):
        sign = search.sign or (-1 if peak.value < 0 else 1)
        own = governing(effects[:, k], search.quantity, sign)
        yield () if peak.note == INFINITE else loading.loaded(own, sign)


def line_moments(loading: Loading, panels: Mapping[Cell, PanelPeaks]) -> dict[Stretch, LineMoments]:
    """Each end of each range is from the side on which it is the worse."""
    sides: dict[Stretch, list[LineMoments]] = {}
    for cell, peaks in panels.items():
        held = [k for k in range(4) if Search(_NORMAL[k], 1, k) in peaks.found]
        x0, y0, x1, y1 = loading.floor.box(cell)
        x, y = np.linspace(x0, x1, 3), np.linspace(y0, y1, 3)
        effects = loading.effects(cell, x, y)
        for side in held:
            i, j = ((1, 0), (2, 1), (1, 2), (0, 1))[side]
            middle = _moment(loading, cell, effects[_NORMAL[side], i, j], x[i], y[j])
            found = LineMoments(middle, peaks.both(_NORMAL[side], side))
            sides.setdefault(sides_of(cell)[side], []).append(found)
    return {
        stretch: LineMoments(*(_worse(loading, each) for each in zip(*found, strict=True)))
        for stretch, found in sorted(sides.items())
    }


def _worse(loading: Loading, sides: tuple[Range, ...]) -> Range:
    def pick(readings: Iterable[Reading], sign: int) -> Reading:
        return max(
            readings, key=lambda r: np.inf if isnan(r.value) else float(f"{sign * r.value:.6g}")
        )

    return Range(pick((side.max for side in sides), 1), pick((side.min for side in sides), -1))


def _moment(loading: Loading, cell: Cell, effects: Array, x: float, y: float) -> Range:
    x, y = float(x), float(y)
    for loads in loading.features.loads(cell):
        if UNDER_POINT in load_gaps(loads, x, y, loading.floor.near):
            return Range(*[Reading(nan, x, y, INFINITE)] * 2)
    return loading.range(effects, x, y)


def column_faces(loading: Loading, crossing: Cell) -> dict[str, Range]:
    floor = loading.floor
    (x, y), (x0, y0, x1, y1) = floor.place(crossing), floor.footprint(crossing)
    places = {
        "left": (MX, x0, y),
        "right": (MX, x1, y),
        "top": (MY, x, y0),
        "bottom": (MY, x, y1),
        "Mx": (MX, x, y),
        "My": (MY, x, y),
    }
    if loading.features.is_singular(crossing) or on_a_line(floor, crossing):
        del places["Mx"], places["My"]
    found = {}
    for name, (row, at_x, at_y) in places.items():
        sides = []
        for cell in floor.panels_at(at_x, at_y):
            effects = loading.effects(cell, np.array([at_x]), np.array([at_y]))[row, 0, 0]
            sides.append(_moment(loading, cell, effects, at_x, at_y))
        if sides:
            found[name] = _worse(loading, tuple(sides))
    return found

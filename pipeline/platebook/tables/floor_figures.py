"""Contour plots of a floor with their peaks marked, and diagrams of its beams and strips."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from math import ceil, dist, isnan, log10

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.analysis import Loading
from platebook.mechanics.floors.readings import Envelope, Reading
from platebook.mechanics.floors.strips import strip_diagrams
from platebook.structure.floor import Stretch, line_name
from platebook.structure.quantities import QUANTITIES, ROWS
from platebook.structure.units import spelt
from platebook.tables.floor_loading import SORTS, Reported
from platebook.tables.floor_slab_tables import DESIGN, PEAKS
from platebook.tables.model import Chart, Contours, Figures, Mark

MOST_DIAGRAMS = 24  # lines of beams, or strips, under one loading
_MOST_MARKS = 24


def contours(shown: Reported, loading: Loading) -> Figures:
    x, y, (greatest, least) = _sampled(shown, loading)

    def plot(title: str, name: str, end: str, sign: int = 0) -> Contours:
        """A `sign` picks the peaks. Sagging is drawn alone, or hogging would take the scale."""
        ranges = [each[name] for each in shown.readings.panels.values()]
        peaks = [r for each in ranges for r in (each if end == "both" else [getattr(each, end)])]
        peaks = [peak for peak in peaks if not sign * peak.value < 0]
        values = (least if end == "min" else greatest)[ROWS.index(name)]
        high = _limit(values, [each.max.value for each in ranges], end != "min")
        low = -_limit(-values, [-each.min.value for each in ranges], end != "max")
        values = values.clip(0 if sign > 0 else low, high)
        dimension = QUANTITIES[name].dimension
        marks = tuple(_peak_marks(shown, peaks, QUANTITIES[name].kind))
        return Contours(
            shown.titled(title), x, y, values, floor=shown.floor, marks=marks, dimension=dimension
        )

    if shown.is_envelope:
        plots = [plot("Greatest deflection w", "w", "max")]
        keys = ("Mx_max", "Mx_min", "My_max", "My_min", *DESIGN)
    else:
        titles = {"w": "Deflection", "Mx": "Moment", "My": "Moment", "Mxy": "Twisting moment"}
        plots = [plot(f"{title} {name}", name, "both") for name, title in titles.items()]
        keys = DESIGN
    for key in keys:
        name, end, _, words = PEAKS[key]
        title = f"{words}: Wood-Armer moment {key}" if key in DESIGN else words
        plots.append(plot(title, name, end, 1 if end == "max" else -1))
    return Figures(tuple(plots), "full")


def _limit(values: Array, peaks: list[float], is_sought: bool) -> float:
    """Return where the colours stop, since a singular place would take the whole scale.

    That is the largest tabulated peak, or failing a finite one, a level that few places pass.
    """
    if is_sought and not np.isnan(peaks).any():
        return max(*peaks, 0)
    finite = [peak for peak in peaks if is_sought and not isnan(peak)]
    return max(float(np.nanpercentile(values, 99.5)), *finite, 0)


def _sampled(shown: Reported, loading: Loading) -> tuple[Array, Array, Array]:
    """Return x, y and [bound, row, x, y]. Points crowd at the lines, where moments change most."""
    floor = shown.floor
    count = int(np.clip(80 / len(floor.panels) ** 0.5, 4, 41)) // 2 * 2 + 1
    even = np.linspace(0, 1, count)
    steps = (even + (1 - np.cos(np.pi * even)) / 2) / 2
    x, y = (
        np.array(floor.lines[k][:-1])[:, None] + np.outer(floor.spans(k), steps) for k in (0, 1)
    )
    values = np.full((2, len(ROWS), x.size, y.size), np.nan)
    for i, j in floor.panels:
        a, b = floor.length(Stretch((i, j), 0)), floor.length(Stretch((i, j), 1))
        block = np.s_[..., i * count : (i + 1) * count, j * count : (j + 1) * count]
        values[block] = loading.bounds((i, j))(a * steps, b * steps, False)
    return x.ravel(), y.ravel(), values


def _peak_marks(shown: Reported, peaks: list[Reading], sort: str) -> Iterator[Mark]:
    """Mark the largest of each sign, then the rest that are neither small nor crowded."""
    peaks = [peak for peak in peaks if not isnan(peak.x + peak.y)]
    infinite = [peak for peak in peaks if isnan(peak.value)]
    finite = [peak for peak in peaks if not isnan(peak.value)]
    largest = max((abs(peak.value) for peak in finite), default=0)
    noise = 1e-3 * shown.scale(sort)
    finite = [peak for peak in finite if abs(peak.value) > max(noise, 0.03 * largest)]
    finite.sort(key=lambda peak: -round(abs(peak.value) / largest, 5))
    firsts = {peak.value > 0: peak for peak in reversed(finite)}.values()
    kept: list[Reading] = []
    for peak in (*firsts, *infinite, *finite):
        if all(dist(peak[1:3], other[1:3]) > max(shown.floor.size) / 14 for other in kept):
            kept.append(peak)
            yield Mark(peak.x, peak.y, _said(peak.value, sort, shown))
        if len(kept) == _MOST_MARKS:
            return


def _said(value: float, sort: str, shown: Reported) -> str:
    """Give no more digits than the tables, and four at most. The figure names the unit."""
    if isnan(value):
        return "infinite"
    digits = shown.decimals(sort, [value]) + ceil(log10(abs(value)))
    return spelt(value, SORTS[sort].dimension, shown.floor.units, min(max(digits, 2), 4)).split()[0]


def beam_charts(shown: Reported) -> Iterator[Figures]:
    floor, lines = shown.floor, defaultdict(list)
    for stretch in sorted(shown.readings.beams):
        lines[stretch.axis, stretch.start[1 - stretch.axis]].append(stretch)
    diagrams = {}
    for (axis, index), run in sorted(lines.items()):
        twists = any(floor.beams[stretch].GJ for stretch in run)
        diagrams[axis, f"Beam on line {line_name(axis, index)}"] = {
            name: _joined(
                (floor.place(s.start)[axis], shown.readings.beams[s].diagrams[name]) for s in run
            )
            for name in ("moment", "shear", "torque")[: 2 + twists]
        }
    return _charts(shown, diagrams)


def strip_charts(shown: Reported, loading: Loading) -> Iterator[Figures]:
    found = strip_diagrams(loading).items()
    named = {
        (axis, f"{kind.capitalize()} strip {name}"): each for (axis, name, kind), each in found
    }
    return _charts(shown, named)


def _joined(parts: Iterable[tuple[float, Envelope]]) -> Envelope:
    """NaN parts the stretches, which need not meet."""
    rows = []
    for start, (s, high, low) in parts:
        rows += [np.array([start + s, high, low]), np.array([[start + s[-1]], [np.nan], [np.nan]])]
    return Envelope(*np.hstack(rows))


def _charts(
    shown: Reported, diagrams: Mapping[tuple[int, str], Mapping[str, Envelope]]
) -> Iterator[Figures]:
    """Of too many, draw those with the largest moments."""
    sizes = {
        key: np.nanmax(np.abs(each["moment"][1:]), initial=0) for key, each in diagrams.items()
    }
    chosen = sorted(sizes, key=lambda key: -float(f"{sizes[key]:.5g}"))[:MOST_DIAGRAMS]
    for axis, title in (key for key in diagrams if key in chosen):
        each = diagrams[axis, title]
        yield Figures(tuple(_chart(shown, axis, title, name, each[name]) for name in each))


def _chart(shown: Reported, axis: int, title: str, name: str, diagram: Envelope) -> Chart:
    sort = "beam shear" if name == "shear" else "beam moment"
    series = {"greatest": diagram.max, "least": diagram.min}
    largest = np.nanmax(np.abs(diagram[1:]), initial=0)
    marks = []
    for sign, values in ((1, diagram.max), (-1, diagram.min)):
        if np.nanmax(sign * values, initial=0) > 0.02 * largest:
            k = np.nanargmax(np.round(sign * values / largest, 5))
            marks.append(Mark(diagram.s[k], values[k], _said(values[k], sort, shown)))
    lines = shown.floor.lines[axis]
    ticks = [(at, line_name(1 - axis, k)) for k, at in enumerate(lines)]
    return Chart(
        shown.titled(f"{title}: {name}"),
        "xy"[axis],
        name,
        diagram.s,
        series if shown.is_envelope else {name: diagram.max},
        downward=name == "moment",
        marks=tuple(marks),
        dimensions=("length", SORTS[sort].dimension),
        x_ticks=tuple(ticks[:: 1 + len(ticks) // 16]),
    )

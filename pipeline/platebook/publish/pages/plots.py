"""The geometry of charts and contour plots. The templates turn it into SVG."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import ceil, floor, log10
from typing import Any

import numpy as np
from contourpy import FillType, contour_generator
from numpy.typing import ArrayLike

from platebook.mechanics.arrays import Array
from platebook.publish.pages.floor_plan import Frame
from platebook.structure.plate import ratio
from platebook.tables.model import Chart, Contours
from platebook.tables.notation import pretty

FINE = 4
"""Bands are drawn in whole numbers of so many to a pixel, which keeps the pages small."""

_CHART_WIDTHS = {"small": 400, "usual": 400, "full": 760}
_ROOMS = {"small": (104, 104), "usual": (290, 260), "full": (630, 660)}
_LEFT, _TOP, _BOTTOM = 62, 10, 205
_RATIOS = (0.1, 0.25, 0.5, 1, 2, 4, 10)
_BLUE, _RED = (23, 92, 160), (190, 52, 38)
_LETTER = 6.6  # the mean width of one, in pixels


def ticks(low: float, high: float, most: int) -> Array:
    """Return round values that cover low..high and zero, in at most about `most` steps."""
    noise = 1e-4 * max(abs(low), abs(high))
    low, high = min(low + noise, 0), max(high - noise, 0)
    rough = (high - low or 1) / most
    power = 10.0 ** floor(log10(rough))
    step = next(power * k for k in (1, 2, 5, 10) if power * k >= rough)
    return (
        step * np.arange(floor(low / step), max(ceil(high / step), floor(low / step) + 1) + 1) + 0.0
    )


def number(value: float) -> str:
    text = f"{value:.4g}"
    if "e" in text and 9e-6 < abs(value) < 1e6:
        text = np.format_float_positional(float(text), trim="-")
    return text.replace("-", "−")


def path(points: ArrayLike) -> str:
    flat = np.asarray(points).round(1).ravel().tolist()
    return "M" + " ".join(f"{s:g}" for s in flat) if flat else ""


def chart(figure: Chart, size: str) -> dict[str, Any]:
    values = np.concatenate([*figure.series.values(), [mark.y for mark in figure.marks]])
    levels = ticks(*_range(values), 6)
    low, high, right = figure.x.min(), figure.x.max(), _CHART_WIDTHS[size] - 12

    def across(x: ArrayLike) -> Array:
        scale: Any = np.log if figure.ratios else np.asarray
        return np.interp(scale(x), scale([low, high]), [_LEFT, right])

    def up(y: Any) -> Array:
        return np.interp(y, levels[[0, -1]], [_TOP, _BOTTOM][:: 1 if figure.downward else -1])

    lines = []
    for name, series in figure.series.items():
        points = np.column_stack([across(figure.x), up(series)])
        runs = np.split(points, np.flatnonzero(np.isnan(series)))
        lines.append((name, "".join(path(run[~np.isnan(run[:, 1])]) for run in runs)))
    marks = ((float(across(x)), float(up(y)), text) for x, y, text in figure.marks)
    return {
        "box": (_LEFT, right, _TOP, _BOTTOM),
        "x_ticks": _spaced([(round(float(across(x))), text) for x, text in _x_ticks(figure)]),
        "y_ticks": [(round(at), number(y)) for at, y in zip(up(levels), levels, strict=True)],
        "lines": lines,
        "marks": list(_labelled(marks, (_LEFT, 0, right + 10, _BOTTOM + 2))),
        "y_label": pretty(figure.y_label) + " (sagging below)" * figure.downward,
    }


def _range(values: Array) -> tuple[float, float]:
    finite = values[np.isfinite(values)]
    return finite.min(initial=0), finite.max(initial=0)


def _x_ticks(figure: Chart) -> Iterable[tuple[float, str]]:
    low, high = figure.x.min(), figure.x.max()
    inner, spelt = (_RATIOS, ratio) if figure.ratios else (ticks(low, high, 6), number)
    return figure.x_ticks or [(x, spelt(x)) for x in (low, *inner, high) if low <= x <= high]


def _spaced(named: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Leave out the ticks whose names would touch, but keep both ends."""

    def clear(one: tuple[int, str], other: tuple[int, str]) -> bool:
        return other[0] - one[0] > _LETTER * len(one[1] + other[1]) / 2 + 4

    kept = named[:1]
    for tick in named[1:-1]:
        kept += [tick] * (clear(kept[-1], tick) and clear(tick, named[-1]))
    return kept + named[1:][-1:]


def _labelled(
    marks: Iterable[tuple[float, float, str]], box: tuple[float, ...]
) -> Iterator[tuple[Any, ...]]:
    """Yield each mark, and a place for its text that is inside the box and clear of the others."""
    left, top, right, bottom = box
    taken: list[tuple[float, float, float]] = []
    for x, y, text in marks:
        half = _LETTER * len(text) / 2
        middle = min(max(x, left + half), right - half)
        heights = [y + dy for dy in (-9, 18, -23, 32, -37, 46) if top + 11 < y + dy < bottom - 3]
        beside = [at for other, at, room in taken if abs(other - middle) < half + room]
        free = [at for at in heights if all(abs(at - other) > 12 for other in beside)]
        taken.append((middle, (free or heights or [y])[0], half))
        yield *(round(float(s), 1) for s in (x, y, *taken[-1][:2])), text.replace("-", "−")


def contours(figure: Contours, size: str) -> dict[str, Any]:
    x, y = figure.x, figure.y
    margin = 4 if size == "small" else 26 if figure.floor else 14
    frame = Frame(x[0], y[0], x[-1] - x[0], y[-1] - y[0], _ROOMS[size], margin)
    low, high = _range(figure.values)
    levels = ticks(low, high, 14 if size == "full" else 10)
    if size == "small":
        levels = np.linspace(-1, 1, 7) * (max(-low, high) or 1)
    borders = [np.column_stack(frame.place(*np.array(ring).T)) for ring in figure.rings]
    width, height = frame.width + 2 * margin, frame.height + 2 * margin
    marks = ((*frame.spot(x, y), text) for x, y, text in figure.marks)
    return {
        "frame": frame,
        "bands": list(_bands(figure, frame, levels)),
        "levels": [number(level) for level in levels],
        "borders": "".join(path(ring) + "Z" for ring in borders),
        "marks": list(_labelled(marks, (margin - 6, margin - 6, width, height))),
    }


def _bands(figure: Contours, frame: Frame, levels: Array) -> Iterator[tuple[str, str]]:
    # Round-off must not decide which side of a level a supported edge falls on.
    step, largest = levels[1] - levels[0], np.abs(levels).max()
    z = np.round(figure.values / step, 3) * step + step * 1e-4 * (1 if levels[-1] > 0 else -1)
    z = z.clip(levels[0] + step * 1e-4, levels[-1] - step * 1e-4)
    x, y = frame.place(figure.x, figure.y)
    generator = contour_generator(
        FINE * x,
        FINE * y,
        z.T,
        fill_type=FillType.ChunkCombinedOffset,
        corner_mask=bool(figure.rings),
    )
    for low, high in pairwise(levels):
        middle = (low + high) / 2 / largest
        tint = (
            255 + (c - 255) * (0.06 + 0.9 * abs(middle)) for c in (_RED, _BLUE)[int(middle > 0)]
        )
        (points,), (offsets,) = generator.filled(low, high)  # type: ignore[misc]
        rings = "" if points is None else _rings(points, offsets)
        yield "#{:02x}{:02x}{:02x}".format(*map(round, tint)), rings


def _rings(points: Any, offsets: Any) -> str:
    """Spell closed rings by their steps, which are short and so compress well."""
    whole = points.round().astype(int)
    steps, starts = np.diff(whole, axis=0).ravel().tolist(), whole[offsets[:-1]].tolist()
    return "".join(
        f"M{x} {y}l{' '.join(map(str, steps[2 * start : 2 * end - 2]))}z"
        for (x, y), (start, end) in zip(starts, pairwise(offsets.tolist()), strict=True)
    ).replace(" -", "-")

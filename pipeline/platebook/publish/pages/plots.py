"""The geometry of charts and contour plots. The templates turn it into SVG."""

from itertools import pairwise
from math import ceil, floor, log10
from typing import Any

import numpy as np
from contourpy import FillType, contour_generator

from platebook.mechanics.arrays import Array
from platebook.publish.pages.floor_plan import Frame
from platebook.tables.model import Chart, Contours
from platebook.tables.notation import pretty

LEFT, RIGHT, TOP, BOTTOM = 62, 388, 10, 205
_RATIOS = (0.1, 0.25, 0.5, 1, 2, 4, 10)
_BLUE, _RED = np.array([23, 92, 160]), np.array([190, 52, 38])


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
    return f"{value:.4g}".replace("-", "−")


def chart(figure: Chart) -> dict[str, Any]:
    values = np.array(list(figure.series.values()))
    levels = ticks(np.nanmin(values), np.nanmax(values), 6)
    low, high = figure.x.min(), figure.x.max()
    marks = (
        np.array([r for r in _RATIOS if low < r < high]) if figure.ratios else ticks(low, high, 6)
    )
    marks = np.array([low, *(m for m in marks if low + 0.02 * high < m < 0.92 * high), high])

    def across(x: Array) -> Array:
        scale = np.log if figure.ratios else np.asarray
        return np.interp(scale(x), scale([low, high]), [LEFT, RIGHT])

    def up(y: Array) -> Array:
        return np.interp(y, levels[[0, -1]], [TOP, BOTTOM] if figure.downward else [BOTTOM, TOP])

    lines = []
    for name, series in figure.series.items():
        points = np.column_stack([across(figure.x), up(series)])
        runs = np.split(points, np.flatnonzero(np.isnan(series)))
        lines.append((name, "".join(_path(run[~np.isnan(run[:, 1])]) for run in runs)))
    return {
        "box": (LEFT, RIGHT, TOP, BOTTOM),
        "x_ticks": [(round(at), number(x)) for at, x in zip(across(marks), marks, strict=True)],
        "y_ticks": [(round(at), number(y)) for at, y in zip(up(levels), levels, strict=True)],
        "lines": lines,
        "y_label": pretty(figure.y_label) + " (sagging drawn below)" * figure.downward,
    }


def contours(figure: Contours) -> dict[str, Any]:
    x, y, z = figure.x, figure.y, figure.values
    frame = Frame(x[0], y[0], x[-1] - x[0], y[-1] - y[0], (290, 260), 26 if figure.floor else 14)
    levels = ticks(np.nanmin(z), np.nanmax(z), 10)
    # Round-off must not decide which side of a level a supported edge falls on.
    step = levels[1] - levels[0]
    z = np.round(z / step, 3) * step + step * 1e-4 * (1 if levels[-1] > 0 else -1)
    z = z.clip(levels[0] + step * 1e-4, levels[-1] - step * 1e-4)
    generator = contour_generator(
        *frame.place(x, y),
        np.ma.masked_invalid(z.T),
        fill_type=FillType.ChunkCombinedOffset,
        corner_mask=bool(figure.rings),
    )
    bands, largest = [], np.abs(levels).max()
    for low, high in pairwise(levels):
        middle = (low + high) / 2 / largest
        tint = 255 + ((_BLUE if middle > 0 else _RED) - 255) * (0.06 + 0.9 * abs(middle))
        (points,), (offsets,) = generator.filled(low, high)  # type: ignore[misc]
        rings = [] if points is None else np.split(points, offsets[1:-1])  # type: ignore[index]
        bands.append(
            ("#{:02x}{:02x}{:02x}".format(*tint.round().astype(int)), "".join(map(_path, rings)))
        )
    borders = [np.column_stack(frame.place(*np.array(ring).T)) for ring in figure.rings]
    return {
        "frame": frame,
        "bands": bands,
        "levels": [number(level) for level in levels],
        "borders": "".join(_path(ring) + "Z" for ring in borders),
    }


def _path(points: Array) -> str:
    return "M" + " ".join(map(str, points.round(1).ravel().tolist())) if len(points) else ""

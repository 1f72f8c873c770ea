"""Wood-Armer moments, and the bounds that a field or an envelope gives on every quantity."""

from collections.abc import Callable

import numpy as np

from platebook.mechanics.arrays import Array, Indices
from platebook.structure.quantities import FIELD, MDX_HOG, MDX_SAG, MX, MXY, ROWS

Bounds = Callable[[Array, Array, bool], Array]
"""Takes x [..., i], y [..., j] and whether shears are wanted. Returns
[(greatest, least), row of ROWS, ..., i, j]. What it lacks is NaN."""

CaseBounds = Callable[[Array, Array, bool, Indices], Array]
"""The Bounds of several cases on one rectangle. It takes x [grid, i] and y [grid, j], and last the
case of each grid, in rising order. Where the greatest is the least, it may be given once."""


def sagging(mx: Array, my: Array, twist: Array) -> Array:
    """Return the moments for the bottom bars along x and y. Negate all for the top bars.

    Each is M + |Mxy|, or M + Mxy² / |the other M| where the other bars need none.
    """
    twist = abs(twist)
    along_x = mx + twist * (twist / (twist + _positive(-my - twist) + 1e-300))
    along_y = my + twist * (twist / (twist + _positive(-mx - twist) + 1e-300))
    return np.array([_positive(along_x), _positive(along_y)])


def _positive(value: Array) -> Array:
    """np.maximum is slow on one float."""
    return np.maximum(value, 0.0) if isinstance(value, np.ndarray) else (value + abs(value)) / 2


def with_design_moments(values: Array) -> Array:
    """Extend a field's rows to all of ROWS."""
    rows = np.empty((len(ROWS), *values.shape[1:]))
    rows[: len(values)], rows[len(values) : len(FIELD)] = values, np.nan
    mx, my, twist = values[MX : MXY + 1].tolist() if values.ndim == 1 else values[MX : MXY + 1]
    rows[MDX_SAG:MDX_HOG] = sagging(mx, my, twist)
    rows[MDX_HOG:] = 0.0 - sagging(-mx, -my, twist)
    return rows

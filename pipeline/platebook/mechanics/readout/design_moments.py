"""Wood-Armer moments, and the bounds that a field or an envelope gives on every quantity."""

from collections.abc import Callable

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.structure.quantities import FIELD, MDX_HOG, MDX_SAG, MX, MXY, MY, ROWS

Field = Callable[[Array, Array, bool], Array]
"""Takes x [..., i], y [..., j] and whether shears are wanted. Returns the first rows of FIELD, as
[row, ..., i, j]."""

Bounds = Callable[[Array, Array, bool], Array]
"""Like a Field, but returns [(greatest, least), row of ROWS, ..., i, j]. What it lacks is NaN."""


def sagging(mx: Array, my: Array, twist: Array) -> Array:
    """Return the moments for the bottom bars along x and y. Negate all for the top bars."""
    twist, square = np.abs(twist), twist * twist
    none_x, none_y = mx + twist < 0, my + twist < 0
    along_x = mx + np.where(none_y, square / np.where(none_y, -my, 1), twist)
    along_y = my + np.where(none_x, square / np.where(none_x, -mx, 1), twist)
    return np.maximum([along_x, along_y], 0.0)


def with_design_moments(values: Array) -> Array:
    """Extend a field's rows to all of ROWS."""
    rows = np.empty((len(ROWS), *values.shape[1:]))
    rows[: len(values)], rows[len(values) : len(FIELD)] = values, np.nan
    rows[MDX_SAG:MDX_HOG] = sagging(values[MX], values[MY], values[MXY])
    rows[MDX_HOG:] = 0.0 - sagging(-values[MX], -values[MY], values[MXY])
    return rows


def bounds_of(field: Field) -> Bounds:
    def bounds(x: Array, y: Array, shears: bool) -> Array:
        rows = with_design_moments(field(x, y, shears))
        return np.broadcast_to(rows, (2, *rows.shape))

    return bounds

"""Bounds over every pattern of load, from the effect of each share alone.

Along the last axis of an array of effects, the first is permanent and the rest are on or off. The
greatest value has every positive share on, so n shares cover all 2ⁿ patterns.
"""

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.readout.design_moments import with_design_moments
from platebook.structure.quantities import FIELD, MDX_HOG, MDX_SAG, MX, MXY, MY, ROWS


def extremes(effects: Array) -> Array:
    """Return [(greatest, least), ...]."""
    shares = effects[..., 1:]
    middle, half = effects[..., 0] + shares.sum(axis=-1) / 2, np.abs(shares).sum(axis=-1) / 2
    return np.array([middle + half, middle - half])


def row_bounds(effects: Array) -> Array:
    """From the first rows of FIELD [row, ..., effect], return [(greatest, least), all ROWS, ...].

    Wood-Armer moments do not add up. But M + Mxy and M - Mxy do, and bound them safely.
    """
    if effects.shape[-1] == 1:
        rows = with_design_moments(effects[..., 0])
        return np.broadcast_to(rows, (2, *rows.shape))
    bounds = np.full((2, len(ROWS), *effects.shape[1:-1]), np.nan)
    bounds[:, : len(effects)] = extremes(effects)
    moments, twist = effects[MX : MY + 1], effects[MXY]
    plus, minus = extremes(moments + twist), extremes(moments - twist)
    sag, hog = np.maximum(plus[0], minus[0]), np.minimum(plus[1], minus[1])
    plain = bounds[:, MX : MY + 1]
    bounds[:, MDX_SAG:MDX_HOG] = np.maximum([sag, plain[1]], 0.0)
    bounds[:, MDX_HOG:] = np.minimum([plain[0], hog], 0.0)
    return bounds


def governing(effects: Array, row: int, sign: int) -> Array:
    """From [row of FIELD, effect] at one place, return the effects that set a row's bound."""
    if row < len(FIELD):
        return effects[row]
    moment = effects[MX + (row - MDX_SAG) % 2]
    both = moment + effects[MXY], moment - effects[MXY]
    return max(both, key=lambda sums: (sign * extremes(sums)).max())

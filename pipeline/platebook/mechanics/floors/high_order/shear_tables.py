"""Derivatives of a bay's functions from which shears can be read.

A shear is the slope of a moment. The moments ripple by parts in a thousand, most at the ends of
small cells, and their exact slope would magnify that a hundredfold. So the slope is taken from the
quartic that best fits the moment over a window, which widens away from the crossings.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre

from platebook.mechanics.arrays import Array, gauss
from platebook.mechanics.floors.high_order.bay_basis import BayBasis

# Wider windows and a lower degree ripple less, and round real peaks off more.
_DEGREE = 4
_GROWTH, _WIDEST = 0.5, 0.15  # a window's half width: over its distance from a kink, and at most
_POINTS = 4  # in each cell of the table that holds the slopes

SMOOTH_ORDERS = {(3, 0): (4, 0), (0, 3): (0, 4), (1, 2): (3, 2), (2, 1): (2, 3)}
"""Where each third derivative's two factors are in `shear_values`."""


def shear_values(basis: BayBasis, s: Array) -> Array:
    """Like `basis.values`: f, f' and f'', and then the smoothed slopes of f and of f''."""
    breaks, table = _table(basis)
    cell = breaks[1:-1].searchsorted(s.ravel())
    t = (s.ravel() - breaks[cell]) / (breaks[cell + 1] - breaks[cell])
    smoothed = (np.vander(t, _POINTS)[:, None] @ table[cell]).reshape(*s.shape, 2, basis.size)
    return np.concatenate([basis.values(s, 3), np.moveaxis(smoothed, -2, 0)])


@lru_cache(maxsize=128)
def _table(basis: BayBasis) -> tuple[Array, Array]:
    """Return breaks of its own, and [cell, falling power, both slopes of each function]."""
    blur = basis.mesh.blur
    steps = blur * 1.3 ** np.arange(-1, np.log(0.3 / blur) / np.log(1.3))
    half = np.array([0, *steps, 0.3, 0.4, 0.5, *basis.mesh.kinks])
    breaks = np.unique(np.concatenate([half, 1 - half]))
    t = gauss(np.array([0.0, 1.0]), _POINTS)[0]
    samples = _smoothed(basis, gauss(breaks, _POINTS)[0]).swapaxes(0, 1)
    return breaks, np.linalg.inv(np.vander(t)) @ samples.reshape(-1, _POINTS, 2 * basis.size)


def _smoothed(basis: BayBasis, s: Array) -> Array:
    """Integrate f and f'' against each window's kernel, one cell of the basis at a time."""
    low, high = _windows(basis, s)
    t, weights = gauss(np.array([0.0, 1.0]), (basis.degree + _DEGREE) // 2 + 1)
    cuts = basis.breaks.clip(low[:, None], high[:, None])
    k, cell = np.nonzero(np.diff(cuts) > 0)
    width, half = np.diff(cuts)[k, cell, None], (high - low) / 2
    places = cuts[k, cell, None] + width * t
    slopes = legendre.legvander((s - low) / half - 1, _DEGREE - 1)
    slopes = slopes @ legendre.legder(np.diag(np.arange(_DEGREE + 1) + 0.5)) / half[:, None] ** 2
    fits = legendre.legvander((places - low[k, None]) / half[k, None] - 1, _DEGREE)
    kernel = (fits @ slopes[k, :, None])[..., 0] * width * weights
    parts = (kernel[:, None] @ basis.values(places, 3)[::2])[:, :, 0]
    return np.add.reduceat(parts, np.flatnonzero(np.diff(k, prepend=-1)), axis=1)


def _windows(basis: BayBasis, s: Array) -> tuple[Array, Array]:
    """No window crosses a kink or leaves the bay."""
    kinks = np.array([0, *basis.mesh.kinks])
    kinks = np.concatenate([kinks, 1 - kinks[::-1]])
    after = kinks.searchsorted(s)
    start, end = kinks[after - 1], kinks[after]
    half = (_GROWTH * np.minimum(s - start, end - s)).clip(basis.mesh.blur, _WIDEST)
    half = np.minimum(half, (end - start) / 2)
    middle = s.clip(start + half, end - half)
    return middle - half, middle + half

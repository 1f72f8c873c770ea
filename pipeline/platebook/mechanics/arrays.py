"""Array types and quadrature shared by the solvers."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from platebook.structure.loads import Line

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

_legendre = cache(np.polynomial.legendre.leggauss)


def gauss(breaks: Array, count: int) -> tuple[Array, Array]:
    """Return the points and weights of a Gauss rule with `count` points in each cell."""
    t, weight = _legendre(count)
    half = np.diff(breaks)[:, None] / 2
    return (breaks[:-1, None] + half * (1 + t)).ravel(), (half * weight).ravel()


def line_rule(
    line: Line, x_breaks: Array, y_breaks: Array, count: int
) -> tuple[Array, Array, Array]:
    """Return x, y and forces that stand for a line load, with a Gauss rule in each cell it cuts."""
    dx, dy = line.x1 - line.x0, line.y1 - line.y0
    cuts = [np.array([0.0, 1.0])]
    cuts += [(x_breaks - line.x0) / dx] if dx else []
    cuts += [(y_breaks - line.y0) / dy] if dy else []
    t, weights = gauss(np.unique(np.concatenate(cuts).clip(0, 1)), count)
    return line.x0 + t * dx, line.y0 + t * dy, line.total * weights

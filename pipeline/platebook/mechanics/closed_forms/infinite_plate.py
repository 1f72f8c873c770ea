"""Closed-form deflections of an infinite plate (D = 1) under point, line and patch loads.

They hold all that splines fit badly: the infinite moment under a point, and the kinks along a
line or a patch's border. Each is an integral of g = r^2 ln r.
"""

from collections.abc import Sequence
from functools import cached_property
from math import comb, pi

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.structure.loads import Line, Load, Point

Order = tuple[int, int]


class _Offsets:
    """Offsets from a source point. At the source itself, unbounded terms are taken as 0."""

    def __init__(self, x: Array, y: Array) -> None:
        self.x, self.y = x, y
        self.xx, self.yy = x * x, y * y
        squared = self.xx + self.yy
        self.rr = np.where(squared > 0, squared, 1.0)
        self.ln = np.log(self.rr) / 2

    @cached_property
    def a(self) -> Array:
        """arctan(y / x), and 0 on the axis x = 0."""
        return np.arctan2(self.y * np.sign(self.x), np.abs(self.x) + (self.x == 0))

    @cached_property
    def b(self) -> Array:
        """arctan(x / y), and 0 on the axis y = 0."""
        return np.sign(self.x) * np.sign(self.y) * (pi / 2) - self.a


def _kernel(i: int, j: int, p: _Offsets) -> Array:
    """Return g differentiated i times in x and j times in y. Negative orders are integrals."""
    swap = i > j
    x, y, xx, yy = (p.y, p.x, p.yy, p.xx) if swap else (p.x, p.y, p.xx, p.yy)
    ln, rr = p.ln, p.rr
    order = (j, i) if swap else (i, j)
    if order[0] < 0:
        a, b = (p.b, p.a) if swap else (p.a, p.b)
    match order:
        case (-2, -1):
            r4 = (xx + yy) ** 2
            rest = xx * xx / 120 - xx * yy / 60 - 13 / 144 * r4
            arcs = x * (xx * xx * a / 30 + yy * yy * b / 6)
            return y * ((r4 / 12 - 2 / 15 * yy * yy) * ln + rest) + arcs
        case (-2, 0):
            rest = 2 / 3 * x * y * yy * b - 7 / 144 * xx * xx - 13 / 24 * xx * yy
            return (xx * xx / 12 + xx * yy / 2 - yy * yy / 4) * ln + rest
        case (-2, 1):
            return y * (xx - yy) * ln + 2 * x * yy * b - xx * y
        case (-2, 2):
            return (xx - 3 * yy) * ln + 4 * x * y * b - xx
        case (-1, -1):
            return x * y * (xx + yy) * (ln / 3 - 5 / 18) + xx * xx / 6 * a + yy * yy / 6 * b
        case (-1, 0):
            return x * ((yy + xx / 3) * ln - (2 / 3 * yy + xx / 9)) + 2 / 3 * y * yy * b
        case (-1, 1):
            return x * y * (2 * ln - 1) + 2 * yy * b
        case (-1, 2):
            return x * (2 * ln - 1) + 4 * y * b
        case (-1, 3):
            return 4 * b - 2 * x * y / rr
        case (0, 0):
            return (xx + yy) * ln
        case (0, 1):
            return y * (2 * ln + 1)
        case (0, 2):
            return 2 * ln + 1 + 2 * yy / rr
        case (0, 3):
            return y / rr * (6 - 4 * yy / rr)
        case (1, 1):
            return 2 * x * y / rr
        case (1, 2):
            return x / rr * (2 - 4 * yy / rr)
    raise NotImplementedError(order)


def free_field(load: Load, x: Array, y: Array, orders: Sequence[Order]) -> Array:
    """Return derivatives of the deflection up to the third, as [order, *broadcast shape]."""
    if isinstance(load, Point):
        offsets = _Offsets(x - load.x, y - load.y)
        return load.force / (8 * pi) * np.stack([_kernel(i, j, offsets) for i, j in orders])
    if isinstance(load, Line):
        return _line_field(load, x, y, orders)
    # A patch is the signed sum of four quarter-planes, one from each corner.
    spare = (1,) * max(x.ndim, y.ndim)
    at_x, at_y = (
        np.reshape([load.x0, load.x1], (2, 1, *spare)),
        np.reshape([load.y0, load.y1], (2, *spare)),
    )
    offsets = _Offsets(x - at_x, y - at_y)
    pressure = load.q + load.qx * (at_x - load.x0) + load.qy * (at_y - load.y0)
    results = []
    for i, j in orders:
        parts = pressure * _kernel(i - 1, j - 1, offsets)
        if load.qx:
            parts += load.qx * _kernel(i - 2, j - 1, offsets)
        if load.qy:
            parts += load.qy * _kernel(i - 1, j - 2, offsets)
        results.append(parts[0, 0] - parts[0, 1] - parts[1, 0] + parts[1, 1])
    return np.stack(results) / (8 * pi)


def _line_field(line: Line, x: Array, y: Array, orders: Sequence[Order]) -> Array:
    """Integrate along the line's own axis, then turn the derivatives back to x and y."""
    c, s = (line.x1 - line.x0) / line.length, (line.y1 - line.y0) / line.length
    along, across = (x - line.x0) * c + (y - line.y0) * s, (y - line.y0) * c - (x - line.x0) * s
    start, end = _Offsets(along, across), _Offsets(along - line.length, across)
    local = {
        (k, n - k): _kernel(k - 1, n - k, start) - _kernel(k - 1, n - k, end)
        for n in {i + j for i, j in orders}
        for k in range(n + 1)
    }
    result = np.zeros((len(orders), *along.shape))
    for row, (i, j) in enumerate(orders):
        for m in range(i + 1):
            for n in range(j + 1):
                turn = comb(i, m) * c**m * (-s) ** (i - m) * comb(j, n) * s**n * c ** (j - n)
                result[row] += turn * local[m + n, i + j - m - n]
    return line.intensity / (8 * pi) * result

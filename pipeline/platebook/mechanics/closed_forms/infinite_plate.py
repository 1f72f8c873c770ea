"""Closed-form deflections of an infinite plate (D = 1).

They hold all that polynomials fit badly: the infinite moment under a point, and the kinks along a
line or a patch's border. A unit force gives g / 8π with g = r² ln r, and other loads integrate it.
"""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from math import comb, pi

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.closed_forms.sources import Order, Sources, gather
from platebook.structure.loads import Load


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
        return np.arctan(np.divide(self.y, self.x, out=np.zeros_like(self.rr), where=self.x != 0))

    @cached_property
    def b(self) -> Array:
        """arctan(x / y), and 0 on the axis y = 0."""
        return np.sign(self.x) * np.sign(self.y) * (pi / 2) - self.a


def _kernel(i: int, j: int, p: _Offsets) -> Array:
    """Return g differentiated i times in x and j times in y. Negative orders are integrals.

    So (-1, 0) is a half-line's field, (-1, -1) a quarter-plane's, and (-2, -1) that of a
    quarter-plane whose pressure grows along x. The x derivative of (i, j) is (i + 1, j), but for
    polynomials in one offset alone, which cancel between a load's terms.
    """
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


def _disc_kernel(i: int, j: int, p: _Offsets, radius: Array) -> Array:
    """Return the derivatives of the mean of g over a disc, as a function f of u = r² / 2."""
    rr, cc = p.xx + p.yy, radius**2
    ln, inside = np.log(radius), rr < cc
    far = [
        rr * p.ln + cc / 2 * (p.ln + 1),
        2 * p.ln + 1 + cc / (2 * p.rr),
        2 / p.rr - cc / p.rr**2,
        4 * cc / p.rr**3 - 4 / p.rr**2,
    ]
    near = [
        rr * rr / (8 * cc) + rr * (ln + 0.5) + cc * (ln / 2 - 1 / 8),
        rr / (2 * cc) + 2 * ln + 1,
        1 / cc,
        0 * cc,
    ]
    f = [np.where(inside, a, b) for a, b in zip(near, far, strict=True)]
    x, y = (p.y, p.x) if i > j else (p.x, p.y)
    match min(i, j), max(i, j):
        case (0, 0):
            return f[0]
        case (0, 1):
            return y * f[1]
        case (0, 2):
            return f[1] + y * y * f[2]
        case (0, 3):
            return 3 * y * f[2] + y**3 * f[3]
        case (1, 1):
            return x * y * f[2]
        case (1, 2):
            return x * (f[2] + y * y * f[3])
    raise NotImplementedError((i, j))


def each_field(sources: Sources, x: Array, y: Array, orders: Sequence[Order]) -> Array:
    """Return derivatives up to the third, as [order, ..., load].

    The last axis of `x` and `y` has one place for all the loads, or one for each.
    """
    shape = np.broadcast_shapes(x.shape, y.shape, (len(sources),))
    result = np.zeros((len(orders), *shape))
    for (m, n), table in sources.by_order():
        at_x, at_y, weight, c, s, radius = table.reshape(6, -1, *[1] * (len(shape) - 1), shape[-1])
        dx, dy = x - at_x, y - at_y
        if radius.any():
            offsets = _Offsets(dx, dy)
            parts = [_disc_kernel(i, j, offsets, radius) for i, j in orders]
        elif (c == 1).all():
            offsets = _Offsets(dx, dy)
            parts = [_kernel(i - m, j - n, offsets) for i, j in orders]
        else:
            parts = _turned(_Offsets(dx * c + dy * s, dy * c - dx * s), (m, n), c, s, orders)
        for row, part in zip(result, parts, strict=True):
            row += (weight * part).sum(axis=0)
    return result / (8 * pi)


def _turned(
    offsets: _Offsets, integrals: Order, c: Array, s: Array, orders: Sequence[Order]
) -> list[Array]:
    """Differentiate along the terms' own axes, then turn the derivatives back to x and y."""
    local = {
        (k, n - k): _kernel(k - integrals[0], n - k - integrals[1], offsets)
        for n in {i + j for i, j in orders}
        for k in range(n + 1)
    }
    parts = []
    for i, j in orders:
        turns = [0 * c] * (i + j + 1)
        for m in range(i + 1):
            for n in range(j + 1):
                turn = comb(i, m) * c**m * (-s) ** (i - m) * comb(j, n) * s**n * c ** (j - n)
                turns[m + n] = turns[m + n] + turn
        parts.append(sum((turn * local[k, i + j - k] for k, turn in enumerate(turns)), 0 * c))
    return parts


def free_field(loads: Sequence[Load], x: Array, y: Array, orders: Sequence[Order]) -> Array:
    """Return derivatives of the loads' deflection up to the third, as [order, *broadcast shape]."""
    result = np.zeros((len(orders), *np.broadcast_shapes(x.shape, y.shape)))
    for sources in _gathered(tuple(loads)):
        for part in sources.slices(result[0].size):
            fields = each_field(sources[part], x[..., None], y[..., None], orders)
            for k in range(fields.shape[-1]):  # in turn, or the round-off would follow the slices
                result += fields[..., k]
    return result


_gathered = lru_cache(maxsize=64)(gather)

"""The one-dimensional basis of a bay, on 0..1. Its functions have continuous slopes.

The first four are cubics over the whole bay, and carry the end values. The rest, the inner ones,
vanish with their slope at both ends. Each is even or odd about the middle, and nearly all are
orthogonal in ∫ f'' g'', so that very small cells cost no digits.
"""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre, polynomial

from platebook.mechanics.arrays import Array, Indices, gauss

ENDS = 4
_FEW = 100  # places, which are quicker one by one than cell by cell

TO_MODAL = np.array([[8, 0, 8, 0], [-8, 0, 8, 0], [0, -2, 0, 2], [4, 2, -4, 2]]) / 16
"""From w and dw/ds at 0 and at 1 ("nodal") to 1, t, t² - 1 and t³ - t, for t = 2s - 1 ("modal").

A panel's stiffness is modal, in which rigid motion has exactly no energy. Neighbours share nodal
values. The inner functions are the same in both.
"""
_POWERS = np.array([[1, 0, 0, 0], [0, 1, 0, 0], [-1, 0, 1, 0], [0, -1, 0, 1]])  # of the modal ones
_END_DATA = np.linalg.inv(TO_MODAL)


class BayMesh(NamedTuple):
    """The breaks below 1/2, which the other half mirrors, and the degree of each cell up to and
    including the middle one."""

    breaks: tuple[float, ...]
    degrees: tuple[int, ...]
    kinks: tuple[float, ...] = ()  # the breaks at which the shear may really turn or jump
    blur: float = 0.03  # the least half width over which shears are read

    @property
    def size(self) -> int:
        bubbles = [degree - 3 for degree in self.degrees]
        return ENDS + 4 * len(self.breaks) + 2 * sum(bubbles) - bubbles[-1]


class BayBasis:
    """`grams` also covers *short* end functions, which follow the basis: four for each break below
    the middle. They have the cubics' end values, and are zero between that break and its mirror.
    """

    def __init__(self, mesh: BayMesh) -> None:
        half = np.array([0, *mesh.breaks])
        self.breaks = np.concatenate([half, 1 - half[::-1]])
        self.mesh, self.size, self.degree = mesh, mesh.size, max(mesh.degrees)
        self._half_widths = np.diff(self.breaks) / 2
        table, self.widths = self._functions(mesh)
        self._table = self._with_derivatives(table)
        s, weights = gauss(self.breaks, self.degree + 1)
        f = self.values(s, 3)
        self.grams = np.array(
            [(f[i].T * weights) @ f[j] for i, j in ((0, 0), (1, 1), (2, 2), (2, 0))]
        )
        self.mass, self.slope, self.bending = self.grams[:3, : self.size, : self.size]
        self.moments = np.stack([weights, weights * s]) @ f[0, :, : self.size]  # of f and of s f
        self._table = self._table[..., : self.size].copy()
        self.to_modal = np.eye(self.size)
        self.to_modal[:ENDS, :ENDS] = TO_MODAL

    def values(self, s: Array, orders: int = 1) -> Array:
        """Return the modal functions and their derivatives, as [order, *s.shape, function]."""
        flat = s.ravel()
        cell = self.breaks[1:-1].searchsorted(flat)
        t = (flat - self.breaks[cell]) / self._half_widths[cell] - 1
        table = self._table[:orders]
        powers = np.vander(t, self.degree + 1, increasing=True)
        if len(flat) < _FEW:
            found = (powers[:, None] @ table[:, cell])[:, :, 0]
        else:
            found = np.empty((len(table), len(flat), table.shape[-1]))
            for k in np.unique(cell):
                inside = np.flatnonzero(cell == k)
                found[:, inside] = powers[inside] @ table[:, k]
        return found.reshape(len(table), *s.shape, found.shape[-1])

    @cached_property
    def inner_flexibility(self) -> Array:
        """The inverse of the inner functions' `bending`, which the cubics do not enter."""
        return np.linalg.inv(self.bending[ENDS:, ENDS:])

    @cached_property
    def shortening(self) -> Array:
        """The inner part of each function that `grams` covers, as [function, inner function]."""
        return self.grams[2, :, ENDS : self.size] @ self.inner_flexibility

    def short_ends(self, ends: Indices, widths: Array) -> Indices:
        """Return the places in `grams` of these end functions, shortened to about these widths."""
        reach = np.append(self.breaks[1 : len(self.breaks) // 2], 1)
        nearest = np.abs(np.log(reach / widths[:, None])).argmin(axis=1)
        return ends + np.where(nearest < len(reach) - 1, self.size + ENDS * nearest, 0)

    def nearest(self, s: float, order: int) -> Array:
        """Return the inner part of the nearest function to one that is zero beyond s, and before it
        is s less the place (order 2) or 1 (order 3)."""
        return self.inner_flexibility @ self.values(np.array(s), 4)[order, ENDS:]

    def _functions(self, mesh: BayMesh) -> tuple[Array, Array]:
        """Return [cell, power of the cell's own -1..1, function], and each function's width.

        Even and odd functions alternate.
        """
        middle, t = len(mesh.breaks), np.vander(2 * self.breaks - 1, ENDS, increasing=True).T
        ends = np.stack([_POWERS @ t, (_POWERS[:, 1:] * (2, 4, 6)) @ t[:-1]], axis=1)
        widths, hats = zip(*self._hats(0, 1 + middle), strict=True)
        short = [self._short(reach) for reach in mesh.breaks]
        cubics = self._cubics(np.concatenate([ends, hats, *short]))
        cells = [
            (2 * self._half_widths[c], f) for c in range(middle + 1) for f in self._bubbles(c, mesh)
        ]
        count = len(cells) - (mesh.degrees[-1] - 3)
        lopsided = [*zip(widths, cubics[ENDS:], strict=False), *cells[:count]]
        flip = (-1.0) ** np.arange(self.degree + 1)
        inner = [(w, f + sign * f[::-1] * flip) for w, f in lopsided for sign in (1, -1)]
        widths, functions = zip(*inner, *cells[count:], strict=True)
        table = np.stack([*cubics[:ENDS], *functions, *cubics[ENDS + len(hats) :]], axis=-1)
        return table, np.array([1] * ENDS + list(widths))

    def _short(self, reach: float) -> Array:
        start, end = _fading(self.breaks, 0, reach), _fading(self.breaks, 1, -reach)
        return np.tensordot(_END_DATA.T, np.concatenate([start, end]), 1)

    def _hats(self, low: int, high: int) -> Iterator[tuple[float, Array]]:
        """Yield two functions for each break between these: a width, and [(value, slope), break].

        Each break splits the interval left by those before it, and its functions span that.
        """
        if high - low < 2:
            return
        s, central = self.breaks, high == len(self.breaks) // 2
        end = 0.5 if central else s[high]
        at = low + 1 + int(np.abs(s[low + 1 : high] - (s[low] + end) / 2).argmin())
        top = 1 - s[at] if central else s[high]
        value, slope = _fading(s, s[at], np.where(s <= s[at], s[low], top) - s[at])
        width = min(s[at] - s[low], top - s[at])
        yield width, value * width**1.5
        yield width, slope * width**0.5
        yield from self._hats(low, at)
        yield from self._hats(at, high)

    def _cubics(self, data: Array) -> Array:
        """From [function, (value, slope), break] to [function, cell, power]."""
        value, slope, width = data[:, 0], data[:, 1], 2 * self._half_widths
        nodal = [value[:, :-1], slope[:, :-1] * width, value[:, 1:], slope[:, 1:] * width]
        table = np.zeros((len(data), len(width), self.degree + 1))
        table[..., :ENDS] = np.stack(nodal, axis=-1) @ TO_MODAL.T @ _POWERS
        return table

    def _bubbles(self, cell: int, mesh: BayMesh) -> Iterator[Array]:
        for degree in range(4, mesh.degrees[cell] + 1):
            table = np.zeros((len(self._half_widths), self.degree + 1))
            table[cell, : degree + 1] = _bubble(degree) * self._half_widths[cell] ** 1.5
            yield table

    def _with_derivatives(self, table: Array) -> Array:
        tables = [table]
        factors = np.arange(self.degree + 1)[:, None] / self._half_widths[:, None, None]
        for _ in range(3):
            tables.append(np.roll(tables[-1] * factors, -1, axis=1))
        return np.array(tables)


def _fading(s: Array, start: float, width: Array | float) -> Array:
    """Return the cubics with a unit value, and a unit slope, at `start` that die out over a signed
    width: [function, (value, slope), s]."""
    u = ((s - start) / width).clip(0, 1)
    u[u > 1 - 1e-9] = 1
    value = 1 + u * u * (2 * u - 3), 6 * u * (u - 1) / width
    return np.array([value, (u * (1 - u) ** 2 * width, (1 - u) * (1 - 3 * u))])


@lru_cache
def _bubble(degree: int) -> Array:
    """A Legendre polynomial integrated twice from -1, as powers."""
    return np.array(polynomial.polyint(legendre.leg2poly([0] * (degree - 2) + [1]), 2, lbnd=-1))


bay_basis = lru_cache(maxsize=512)(BayBasis)

"""What a panel's closed forms put on its rim.

A closed form E carries its load, so by Green's identity it acts on the polynomials only through
its edge forces. The polynomials must also make up what E adds to the edges' w and slope.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array, Indices, gauss
from platebook.mechanics.closed_forms.half_plane import Image
from platebook.mechanics.closed_forms.sources import Order
from platebook.mechanics.floors.high_order.bay_basis import ENDS, TO_MODAL, BayBasis
from platebook.mechanics.floors.high_order.near_fields import Free, NearField, near_field
from platebook.mechanics.floors.high_order.panel_shape import Layout
from platebook.structure.floor import Slab
from platebook.structure.loads import Box

_WIDEST = 0.17  # of a side: no cell of the quadrature is wider
_RING = 4  # the ratio of its cells round a load; with six points each, the error is about 1e-6
_ORDERS = ((2, 0), (0, 2), (1, 1), (0, 3), (2, 1))  # along a side, and across it


class Side(NamedTuple):
    """It runs along `axis` from `start`, where the other coordinate is `line`."""

    axis: int
    start: float
    line: float
    length: float

    def field(self, form: Free | Image, s: Array, orders: Sequence[Order]) -> Array:
        """The orders are along it and across it."""
        along, across = self.start + self.length * s, np.array([self.line])
        if self.axis:
            return form.field(across, along, [(j, i) for i, j in orders], None)
        return form.field(along, across, orders, None)


def rim_terms(
    fields: Sequence[NearField], layout: Layout, box: Box, slab: Slab, count: int
) -> tuple[Array, Array]:
    """Return the rim values nearest to the forms' own, and the work of their edge forces on each
    rim function. Both are [rim, set], with slopes taken over the panel's sides."""
    values, work = np.zeros((2, layout.x.size, layout.y.size, count))
    sizes = box[2] - box[0], box[3] - box[1]
    orders = [(0, 0), (0, 1), (1, 0), (1, 1)]
    corners = near_field(
        fields, np.array(box[::2])[:, None], np.array(box[1::2]), orders, np.eye(count)
    )
    for (m, n), value in zip(orders, corners, strict=True):
        values[m:ENDS:2, n:ENDS:2] = value * sizes[0] ** m * sizes[1] ** n
    for axis, basis in enumerate((layout.x, layout.y)):
        own_values, own_work = values.swapaxes(0, axis), work.swapaxes(0, axis)
        length, depth = sizes[axis], sizes[1 - axis]
        for end, sign in ((0, -1), (2, 1)):
            side = Side(axis, box[axis], box[end + 1 - axis], length)
            sums = np.zeros((4, count, basis.size))
            for form, D in fields:
                for some, s, weights in _rules(form, basis.breaks, basis.degree, side):
                    e = side.field(some, s, _ORDERS)
                    found = _integrals(e * weights / D, basis.values(s, 3), slab, length, depth)
                    np.add.at(sums.swapaxes(0, 1), some.sources.which, found.swapaxes(0, 1))
            bend, turn, force, moment = sums.swapaxes(1, 2)
            turn = turn - basis.slope[:, :ENDS] @ TO_MODAL @ own_values[:ENDS, end + 1]
            own_values[ENDS:, end] = basis.inner_flexibility @ bend[ENDS:]
            own_values[ENDS:, end + 1] = np.linalg.solve(basis.slope[ENDS:, ENDS:], turn[ENDS:])
            own_work[:, end] += sign * basis.to_modal.T @ force
            own_work[:, end + 1] += sign * basis.to_modal.T @ moment
    return values.reshape(-1, count)[layout.rim], work.reshape(-1, count)[layout.rim]


def unseen_reaction(
    fields: Sequence[NearField], basis: BayBasis, side: Side, slab: Slab, s: float, order: int
) -> Iterator[tuple[Indices, Array]]:
    """`basis.nearest` only approximates a step or a ramp, and a closed form's reaction may be too
    narrow for it. Yield sets, and the work of their edge force V on what it misses."""
    ends = np.array([1, 0, 0, 0] if order == 3 else [s, -1, 0, 0])
    nearest = np.concatenate([TO_MODAL @ ends, basis.nearest(s, order)])
    for form, D in fields:
        for some, t, weights in _rules(form, np.union1d(basis.breaks, s), basis.degree, side):
            third, mixed = side.field(some, t, [(0, 3), (2, 1)])
            missed = (t < s) * (s - t) ** (3 - order) - basis.values(t)[0] @ nearest
            force = -slab.D / D * (third + (2 - slab.poisson) * mixed)
            yield some.sources.which, side.length * (force * missed * weights).sum(axis=0)


def _integrals(e: Array, f: Array, slab: Slab, length: float, depth: float) -> Array:
    """From weighted derivatives [order, point, load] and functions [order, point, load, function],
    return ∫ E'' f'', ∫ (E's slope)' f', and the work of the shear and twist, and of the moment."""
    along, across, twist, third, mixed = e
    D, nu = slab.D, slab.poisson

    def against(values: Array, order: int) -> Array:
        return (values.T[:, None] @ f[order].swapaxes(0, 1))[:, 0]

    return np.array([
        against(along * length**2, 2),
        against(twist * length * depth, 1),
        against(-D * length * (third + mixed), 0) + against(D * (1 - nu) * twist, 1),
        against(D * length / depth * (across + nu * along), 0),
    ])  # fmt: skip


def _rules(
    form: Free | Image, knots: Array, degree: int, side: Side
) -> Iterator[tuple[Free | Image, Array, Array]]:
    """Yield some of the loads, with points and weights [point, load] that close in on each one."""
    axis, start, line, length = side
    places = form.places()
    s, off = (places[axis] - start) / length, (places[1 - axis] - line) / length
    extent = np.ptp(places, axis=1).max(axis=0) / length
    off = np.maximum(np.hypot(off, s - s.clip(0, 1)), 1e-4 * extent + 1e-9)
    ends = np.array([(1e-6 * off + sign * s).argmin(axis=0) for sign in (1, -1)[: len(s)]])
    s, off = np.take_along_axis(s, ends, 0).clip(0, 1), np.take_along_axis(off, ends, 0)
    rings = 2 * np.ceil(np.log(_WIDEST / off.min(axis=0)).clip(0) / np.log(_RING**2)).astype(int)
    cells = (np.linspace(a, b, 1 + ceil((b - a) / _WIDEST))[1:] for a, b in pairwise(knots))
    fixed = np.concatenate([[0.0], *cells])
    t, weights = gauss(np.array([0.0, 1.0]), max(6, degree // 2 + 2))
    for count in np.unique(rings):
        steps = _RING ** np.arange(count, dtype=float)
        steps = np.concatenate([steps, -steps, [0] * bool(count)])
        chosen = np.flatnonzero(rings == count)
        for part in form.sources[chosen].slices(len(t) * (len(fixed) + len(s) * len(steps))):
            k = chosen[part]
            graded = (s[:, k] + steps[:, None, None] * off[:, k]).reshape(-1, len(k)).clip(0, 1)
            breaks = np.sort(np.concatenate([np.tile(fixed[:, None], len(k)), graded]), axis=0)
            widths = np.diff(breaks, axis=0)[:, None]
            points = breaks[:-1, None] + widths * t[:, None]
            yield (
                form[k],
                points.reshape(-1, len(k)),
                (widths * weights[:, None]).reshape(-1, len(k)),
            )

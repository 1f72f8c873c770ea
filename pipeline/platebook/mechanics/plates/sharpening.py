"""A solved deflection, and the moments and shears that follow from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from platebook.mechanics.arrays import Array, Indices, distinct_rows
from platebook.mechanics.closed_forms.infinite_plate import free_field
from platebook.mechanics.closed_forms.sources import Order
from platebook.mechanics.splines.axis import Axis
from platebook.mechanics.splines.basis import ENDS
from platebook.mechanics.splines.ritz import Space
from platebook.structure.loads import Load

NEAR = 1e-9
"""Places closer than this fraction of a side are the same place."""

ORDERS: tuple[Order, ...] = ((0, 0), (2, 0), (0, 2), (1, 1), (3, 0), (0, 3), (1, 2), (2, 1))


@lru_cache(maxsize=16)
def resultants(nu: float) -> Array:
    """Return the matrix from the derivatives in `ORDERS` to BENDING and SHEARS, for D = 1."""
    return np.array([
        [1, 0, 0, 0, 0, 0, 0, 0],
        [0, -1, -nu, 0, 0, 0, 0, 0],
        [0, -nu, -1, 0, 0, 0, 0, 0],
        [0, 0, 0, 1 - nu, 0, 0, 0, 0],
        [0, 0, 0, 0, -1, 0, -1, 0],
        [0, 0, 0, 0, 0, -1, 0, -1],
        [0, 0, 0, 0, -1, 0, nu - 2, 0],
        [0, 0, 0, 0, 0, -1, 0, nu - 2],
    ])  # fmt: skip


@dataclass(frozen=True)
class Field:
    """A spline deflection plus the closed-form fields of its concentrated loads."""

    space: Space
    coefficients: Array
    concentrated: tuple[Load, ...] = ()

    def grid(self, x: Array, y: Array, shears: bool = False) -> Array:
        """Return BENDING, and SHEARS if asked, as [quantity, ..., x, y].

        Leading axes of `x` and `y` run over separate grids.
        """
        orders = ORDERS[: 8 if shears else 4]
        bases = self.space.x.values(x, 3 + shears), self.space.y.values(y, 3 + shears)
        closed = None
        if self.concentrated:
            closed = free_field(self.concentrated, x[..., :, None], y[..., None, :], orders)
        return self._combined(*bases, closed)

    def _combined(self, along_x: Array, along_y: Array, closed: Array | None) -> Array:
        """Take the axes' values, and the derivatives of the closed forms."""
        count = 8 if len(along_x) > 3 else 4
        sums = along_x.reshape(len(along_x), -1, self.space.x.size) @ self.coefficients
        along_x, along_y = sums.reshape(*along_x.shape[:-1], -1), along_y.swapaxes(-1, -2)
        derivatives = np.array([along_x[i] @ along_y[j] for i, j in ORDERS[:count]])
        if closed is not None:
            derivatives += closed
        matrix = resultants(self.space.poisson)[:count, :count]
        return (matrix @ derivatives.reshape(count, -1)).reshape(derivatives.shape)

    def corner_twists(self) -> Array:
        """Return Mxy as [left or right, top or bottom]. The end slopes' coefficients hold it."""
        twists = self.coefficients[1:ENDS:2, 1:ENDS:2]
        x, y = np.array([[0], [self.space.x.length]]), np.array([0, self.space.y.length])
        if self.concentrated:
            twists = twists + free_field(self.concentrated, x, y, [(1, 1)])[0]
        return (1 - self.space.poisson) * twists


def case_grids(fields: Sequence[Field], x: Array, y: Array, shears: bool, cases: Indices) -> Array:
    """Return `Field.grid` of each grid's case, for fields that share their axes and closed forms.

    `x` is [grid, i], and `cases` rise. What the grids have in common is found once.
    """
    first, orders = fields[0], ORDERS[: 8 if shears else 4]
    along_x, at_x = _at_distinct(first.space.x, x, 3 + shears)
    along_y, at_y = _at_distinct(first.space.y, y, 3 + shears)
    if first.concentrated:
        firsts, each = distinct_rows(x, y)
        closed = free_field(first.concentrated, x[firsts, :, None], y[firsts, None, :], orders)
    values = np.empty((len(orders), *x.shape, y.shape[-1]))
    ends = cases.searchsorted(np.arange(len(fields) + 1)).tolist()
    for field, (start, stop) in zip(fields, pairwise(ends), strict=True):
        if start < stop:
            values[:, start:stop] = field._combined(
                along_x.take(at_x[start:stop], axis=1),
                along_y.take(at_y[start:stop], axis=1),
                closed.take(each[start:stop], axis=1) if first.concentrated else None,
            )
    return values


def _at_distinct(axis: Axis, places: Array, orders: int) -> tuple[Array, Indices]:
    """Return an axis's values at each distinct place, and which of those each place is."""
    distinct = np.unique(places)
    return axis.values(distinct, orders), distinct.searchsorted(places)


def sharpened(space: Space, coefficients: Array, loads: Sequence[Load]) -> Field:
    """Swap the splines' blurred picture of each concentrated load for its closed form."""
    concentrated = tuple(load for load in loads if _has_closed_form(space, load))
    if concentrated:
        coefficients = coefficients - _blurred(space.x, space.y, concentrated)
    return Field(space, coefficients, concentrated)


def _has_closed_form(space: Space, load: Load) -> bool:
    """Loads on an edge are left to the graded mesh, and loads on the whole plate are smooth."""
    a, b = space.x.length, space.y.length
    x, y = load.centre
    if min(x, a - x, y, b - y) < NEAR:
        return False
    return not load.covers(a, b)


@lru_cache(maxsize=20)
def _blurred(x: Axis, y: Axis, loads: tuple[Load, ...]) -> Array:
    """Return the Ritz solution whose exact counterpart is the loads' field in an infinite plate."""

    def sample(at_x: Array, at_y: Array, orders: Sequence[Order]) -> Array:
        return free_field(loads, at_x[:, None], at_y, orders)

    ends_x, ends_y = np.array([0, x.length]), np.array([0, y.length])
    horizontal = sample(x.points, ends_y, [(0, 0), (0, 1), (2, 0), (2, 1)])
    horizontal = horizontal.reshape(2, 2, -1, 2).transpose(0, 3, 1, 2).reshape(2, 1, 4, -1)
    vertical = sample(ends_x, y.points, [(0, 0), (1, 0), (0, 2), (1, 2)])
    vertical = vertical.reshape(2, 2, 2, -1).swapaxes(1, 2).reshape(2, 1, 4, -1)
    corners = sample(ends_x, ends_y, [(0, 0), (0, 1), (1, 0), (1, 1)]).reshape(2, 2, 2, 2)
    space = Space(x, y, 0.0)  # Poisson's ratio drops out when every edge is held
    ends = corners.transpose(2, 0, 3, 1).reshape(1, 4, 4)
    edges = space.from_edges(
        x.fit_closely(horizontal[0], horizontal[1], ends.swapaxes(1, 2)),
        y.fit_closely(vertical[0], vertical[1], ends),
    )
    return space.extend("CC", "CC", edges, space.work(loads), tolerance=1e-12)[0]

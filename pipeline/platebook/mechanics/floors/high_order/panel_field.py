"""The deflection, moments and shears of one high-order panel."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.crossings import is_free, is_restrained
from platebook.mechanics.floors.high_order.floor_panel import FloorPanel
from platebook.mechanics.floors.high_order.near_fields import NearField, near_field
from platebook.mechanics.floors.high_order.shear_tables import SMOOTH_ORDERS, shear_values
from platebook.mechanics.plates.sharpening import ORDERS, resultants
from platebook.structure.floor import CLAMPED, Floor, Stretch
from platebook.structure.quantities import MX, MXY, MY, QX, QY, VX, VY, W


def edge_zeros(floor: Floor, side: Stretch, is_loaded: bool) -> list[int]:
    """Return the rows that a side's conditions make zero. The solution has them only nearly so."""
    moment, shear, force = ((MY, QY, VY), (MX, QX, VX))[side.axis]
    if floor.walls.get(side) == CLAMPED:
        return [W, MXY]
    if side in floor.walls:
        return [W] if is_restrained(floor, side) else [W, MX, MY]
    if side in floor.guides:
        alone = floor.is_edge(side) and not (is_loaded or side in floor.beams)
        return [MXY, shear, force] if alone else [MXY]
    if is_restrained(floor, side):
        return []
    return [moment, force] if is_free(floor, side) and not is_loaded else [moment]


@dataclass(frozen=True)
class PanelField:
    """A `MixedField`."""

    panel: FloorPanel
    coefficients: Array  # [x function, mixture, y function]
    near: Sequence[NearField]
    mix: Array
    zeros: Sequence[Sequence[int]]  # on the top, right, bottom and left
    twists: Mapping[tuple[int, int], Array]  # Mxy at free corners, by sides: statics gives it

    def __call__(self, x: Array, y: Array, shears: bool = False) -> Array:
        panel, orders = self.panel, ORDERS[: 8 if shears else 4]
        derivatives = self._polynomials(x / panel.a, y / panel.b, orders)
        if self.near:
            at = panel.box[0] + x[..., :, None], panel.box[1] + y[..., None, :]
            derivatives += near_field(self.near, *at, orders, self.mix).swapaxes(-1, -2)
        matrix = panel.slab.D * resultants(panel.slab.poisson)[: len(orders), : len(orders)]
        matrix[0, 0] = 1
        values = (matrix @ derivatives.reshape(len(orders), -1)).reshape(derivatives.shape)
        values = values.swapaxes(-1, -2)
        if any(self.zeros):
            self._make_exact(values, x[..., :, None, None], y[..., None, :, None])
        return values

    def _polynomials(self, s: Array, t: Array, orders: Sequence[tuple[int, int]]) -> Array:
        """Return the derivatives as [order, ..., x, mixture, y]."""
        layout, (size, count, _) = self.panel.shape.layout, self.coefficients.shape
        shears = len(orders) > QX
        along_x, along_y = (
            shear_values(basis, at) if shears else basis.values(at, 3)
            for basis, at in ((layout.x, s), (layout.y, t))
        )
        first = along_x.reshape(-1, size) @ self.coefficients.reshape(size, -1)
        first = first.reshape(len(along_x), *s.shape[:-1], -1, layout.y.size)
        second = along_y.swapaxes(-1, -2)
        found = np.empty((len(orders), *s.shape[:-1], s.shape[-1] * count, t.shape[-1]))
        for row, (i, j) in zip(found, orders, strict=True):
            m, n = SMOOTH_ORDERS.get((i, j), (i, j))
            np.matmul(first[m], second[n] / (self.panel.a**i * self.panel.b**j), out=row)
        return found.reshape(len(orders), *s.shape, count, -1)

    def _make_exact(self, values: Array, x: Array, y: Array) -> None:
        a, b = self.panel.a, self.panel.b
        on = y < 1e-9 * b, x > a * (1 - 1e-9), y > b * (1 - 1e-9), x < 1e-9 * a
        for mask, rows in zip(on, self.zeros, strict=True):
            if rows and mask.any():
                for row in (row for row in rows if row < len(values)):
                    np.copyto(values[row], 0.0, where=mask)
        for (first, second), twist in self.twists.items():
            np.copyto(values[MXY], twist, where=on[first] & on[second])

"""One panel of a floor, in the floor's units: its matrix, its load vector and its coefficients."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array, Indices, load_forces, load_work, scattered
from platebook.mechanics.floors.dissection import Element
from platebook.mechanics.floors.high_order.near_fields import NearField, NearFields, near_field
from platebook.mechanics.floors.high_order.panel_shape import PanelShape
from platebook.mechanics.floors.high_order.traces import rim_terms
from platebook.mechanics.floors.load_paths import Piece
from platebook.mechanics.floors.statics import resultant
from platebook.structure.floor import Cell, Floor
from platebook.structure.loads import Load


class PanelLoads(NamedTuple):
    """`inside` [coefficient, load] times `amounts` [load, set] is the panel with its rim held.

    The closed forms in `near` bring the rim values `taken`, which the polynomials then leave out.
    """

    inside: Array
    amounts: Array
    near: Sequence[NearField] = ()
    taken: Array | None = None


class FloorPanel:
    def __init__(
        self,
        floor: Floor,
        cell: Cell,
        shape: PanelShape,
        rim: Indices,
        grips: Sequence[tuple[int, Load]],
    ) -> None:
        """`grips` are the multipliers of the columns under it, each with its unit pressure."""
        self.cell, self.shape, self.slab, self.box = (
            cell,
            shape,
            floor.panels[cell],
            floor.box(cell),
        )
        self.a, self.b = self.box[2] - self.box[0], self.box[3] - self.box[1]
        self._factor, self._count = self.slab.D / self.a**2, len(rim)
        along_x, along_y = shape.layout.slopes[..., None]
        self._scale = np.where(along_x, self.a, 1.0) * np.where(along_y, self.b, 1.0)
        self.unknowns = np.concatenate([rim, np.array([k for k, _ in grips], dtype=int)])
        self._grips = [pressure for _, pressure in grips]
        if grips:
            self._grip_work = np.array([self._work(pressure) for pressure in self._grips])
            self._grip_rim, inside = shape.clamped(self._grip_work)
            self._grip_inside = inside / self._factor

    def element(self) -> Element:
        key = self.shape, f"{self.slab.D:.12g} {self.a:.12g}"
        return Element(self.cell, self.unknowns, self._matrix, self if self._grips else key)

    def forces(self, u: Array) -> Array:
        """The matrix times [unknown, set]. Rigid motion gives exactly none."""
        rim, held = u[: self._count] * self._scale, u[self._count :]
        forces = self._factor * self.shape.forces(rim)
        if not self._grips:
            return forces * self._scale
        gripped = self._grip_rim.T @ rim - self._grip_work @ self._grip_inside @ held
        return np.concatenate([(forces + self._grip_rim @ held) * self._scale, gripped])

    def loaded(
        self, spread: Sequence[Piece], near: NearFields, count: int
    ) -> tuple[Array, PanelLoads]:
        """Return the load vector [unknown, set], and what the field needs later."""
        amounts, area = np.zeros((3, count)), self.a * self.b
        for k, load in spread:
            q, qx, qy = load.fills(self.box) or (0, 0, 0)
            amounts[:, k] += q * area, qx * self.a * area, qy * self.b * area
        rim, inside = self.shape.pressures
        if left := near.left.get(self.cell):
            more = self.shape.clamped(np.array([self._work(piece.load) for piece in left]))
            rim, inside = np.hstack([rim, more[0]]), np.hstack([inside, more[1]])
            amounts = np.vstack([amounts, np.eye(count)[[piece.set for piece in left]]])
        forces, loads = rim @ amounts, PanelLoads(inside, amounts / self._factor)
        if fields := near.panels.get(self.cell):
            taken, work = rim_terms(fields, self.shape.layout, self.box, self.slab, count)
            self._balance(work, near.carried.get(self.cell, ()))
            forces += self._factor * self.shape.forces(taken) - work
            loads = loads._replace(near=fields, taken=taken)
        forces *= self._scale
        return np.concatenate([forces, -self._gripped(loads)]) if self._grips else forces, loads

    def coefficients(self, u: Array, loads: PanelLoads, mix: Array) -> Array:
        """Return the modal coefficients [x function, mixture, y function] of the polynomials."""
        u = u @ mix
        rim = u[: self._count] * self._scale
        found = self.shape.extended(rim if loads.taken is None else rim - loads.taken @ mix)
        found += loads.inside @ (loads.amounts @ mix)
        if self._grips:
            found -= self._grip_inside @ u[self._count :]
        return found.reshape(self.shape.layout.x.size, -1, mix.shape[1]).swapaxes(1, 2).copy()

    def _matrix(self) -> Array:
        matrix = self.shape.stiffness()
        matrix *= self._factor * self._scale
        matrix *= self._scale.T
        if not self._grips:
            return matrix
        coupling = self._grip_rim * self._scale
        return np.block([[matrix, coupling], [coupling.T, -self._grip_work @ self._grip_inside]])

    def _work(self, load: Load) -> Array:
        x, y, (x0, y0, _, _) = self.shape.layout.x, self.shape.layout.y, self.box
        bases = (
            lambda at: x.values(((at - x0) / self.a).clip(0, 1))[0],
            lambda at: y.values(((at - y0) / self.b).clip(0, 1))[0],
        )
        breaks = x0 + self.a * x.breaks, y0 + self.b * y.breaks
        return load_work(load, breaks, max(x.degree, y.degree) // 2 + 2, bases).ravel()

    def _gripped(self, loads: PanelLoads) -> Array:
        """Return what the columns feel of the loads while the shared rim is held."""
        felt = self._grip_work @ loads.inside @ loads.amounts
        if loads.taken is not None:
            felt -= self._grip_rim.T @ loads.taken
            for row, pressure in zip(felt, self._grips, strict=True):
                x0, y0, x1, y1 = pressure.box
                breaks = np.linspace(x0, x1, 3), np.linspace(y0, y1, 3)
                x, y, sizes = scattered(*load_forces(pressure, *breaks, 4))
                row += sizes @ near_field(loads.near, x, y, [(0, 0)], np.eye(len(row)))[0]
        return felt

    def _balance(self, work: Array, carried: Sequence[Piece]) -> None:
        """Take up the quadrature's error at the corners, so that the edge forces hold the loads."""
        layout, wanted = self.shape.layout, np.zeros((3, work.shape[1]))
        x0, y0, _, _ = self.box
        for k, load in carried:
            total, x, y = resultant(load)
            wanted[:, k] -= total, (x - total * x0) / self.a, (y - total * y0) / self.b
        plane = np.zeros((3, len(layout.rim)))
        plane[:, -16::4] = corners = np.array([[1, 1, 1, 1], [0, 1, 1, 0], [0, 0, 1, 1]])
        plane[1, -15::4] = plane[2, -14::4] = 1
        work[-16::4] += corners.T @ np.linalg.solve(corners @ corners.T, wanted - plane @ work)

"""A floor of high-order panels, factored once and then solved for any sets of loads."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from math import log2

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.balance import balanced, factored
from platebook.mechanics.floors.dissection import Element
from platebook.mechanics.floors.high_order.bay_basis import ENDS, BayMesh, bay_basis
from platebook.mechanics.floors.high_order.floor_beam import FloorBeam, Line
from platebook.mechanics.floors.high_order.floor_panel import FloorPanel, PanelLoads
from platebook.mechanics.floors.high_order.floor_unknowns import Unknowns
from platebook.mechanics.floors.high_order.footprints import Grip, grips
from platebook.mechanics.floors.high_order.near_fields import NearFields
from platebook.mechanics.floors.high_order.panel_shape import PanelShape, layout_of
from platebook.mechanics.floors.load_paths import LoadPaths
from platebook.structure.floor import Cell, Floor
from platebook.structure.loads import Load

_KEPT = 200  # panels; a larger floor has no room for each one's Cholesky factors


class FactoredFloor:
    def __init__(self, floor: Floor, meshes: Sequence[Sequence[BayMesh]]) -> None:
        self.floor = floor
        self.bases = [[bay_basis(mesh) for mesh in axis] for axis in meshes]
        self.unknowns = unknowns = Unknowns(floor, self.bases)
        self.beams = {stretch: FloorBeam(unknowns, stretch) for stretch in floor.beams}
        first = unknowns.size
        self.grips: dict[tuple[Cell, int], tuple[int, Grip]] = {
            (at, grip.part): (unknowns.take((at, grip.part, "grip"), 1)[0], grip)
            for at in floor.columns
            for grip in grips(floor, at)
        }
        self.fixed, self.springs = unknowns.fixed(), np.zeros(unknowns.size)
        self.panels = dict(self._panels())
        elements = [panel.element() for panel in self.panels.values()]
        elements += [element for beam in self.beams.values() for element in beam.elements()]
        elements += self._columns()
        self._is_force = np.zeros(unknowns.size, dtype=bool)
        self._is_force[unknowns.deflections()] = True
        self._factors = factored(floor, elements, self.fixed, np.arange(unknowns.size) >= first)

    def solve(
        self, paths: LoadPaths, near: NearFields
    ) -> tuple[Array, Array, dict[Cell, PanelLoads]]:
        """Return the unknowns and the forces on the supports, both [unknown, set].

        A load that stands on a wall or a column bends nothing, and is left out of both.
        """
        floor, applied = self.floor, np.zeros((self.unknowns.size, paths.count))
        loads = {}
        for cell, panel in self.panels.items():
            forces, loads[cell] = panel.loaded(paths.spread.get(cell, ()), near, paths.count)
            applied[panel.unknowns] += forces
        for stretch in paths.lines.keys() - floor.walls.keys():
            line = self.beams.get(stretch) or Line(self.unknowns, stretch)
            for k, load in paths.lines[stretch]:
                applied[line.deflection, k] += line.work(load) @ line.to_modal
        for crossing, pieces in paths.crossings.items():
            for k, load in pieces if not self.is_held(crossing) else ():
                applied[self.unknowns.crossing(crossing)[0], k] += load.total
        free = self._is_force & ~self.fixed
        scale = np.abs(applied[self._is_force]).sum(axis=0)
        u, residual = balanced(floor, self._factors, applied, self._forces, free, scale)
        return u, residual, loads

    def is_held(self, crossing: Cell) -> bool:
        return crossing in self.floor.columns or self.fixed[self.unknowns.crossing(crossing)[0]]

    def _panels(self) -> Iterator[tuple[Cell, FloorPanel]]:
        floor, shapes = self.floor, dict[tuple, PanelShape]()
        under: dict[Cell, list[tuple[int, Load]]] = defaultdict(list)
        for unknown, grip in self.grips.values():
            for cell, pressure in grip.pressures:
                under[cell].append((unknown, pressure))
        for cell, slab in floor.panels.items():
            x0, y0, x1, y1 = floor.box(cell)
            aspect = float(f"{(y1 - y0) / (x1 - x0):.13g}")
            bases = self.bases[0][cell[0]], self.bases[1][cell[1]]
            key = layout_of(*bases, 8.0 ** round(log2(aspect) / 3)), aspect, slab.poisson
            if key not in shapes:
                shapes[key] = PanelShape(*key, keep=len(shapes) < _KEPT)
            yield (
                cell,
                FloorPanel(floor, cell, shapes[key], self.unknowns.panels[cell], under[cell]),
            )

    def _columns(self) -> Iterator[Element]:
        """Hold each column's crossing and fill in `springs`, and yield the springs' elements."""
        for at, column in self.floor.columns.items():
            for part, stiffness in enumerate((np.inf, column.kx, column.ky)):
                if (at, part) in self.grips:
                    unknown, grip = self.grips[at, part]
                    self.springs[unknown] = -grip.flexibility
                elif part:
                    self.springs[unknown := self.unknowns.crossing(at)[part]] = stiffness
                else:
                    self.fixed[unknown := self.unknowns.crossing(at)[0]] = True
                if spring := self.springs[unknown]:
                    yield Element(at, np.array([unknown]), partial(np.full, (1, 1), spring), spring)

    def _forces(self, u: Array) -> Array:
        forces = self.springs[:, None] * u
        for panel in self.panels.values():
            forces[panel.unknowns] += panel.forces(u[panel.unknowns])
        for beam in self.beams.values():
            beam.add_forces(u, forces)
        return forces


def memory(floor: Floor, meshes: Sequence[Sequence[BayMesh]], sets: int) -> float:
    """Return about how many bytes a floor takes. Each halving of it stores as much again."""
    x, y = (np.array([mesh.size - ENDS for mesh in axis], dtype=float) for axis in meshes)
    i, j = np.transpose(list(floor.panels))
    edge, count = np.mean([*x[i], *y[j]]) * 2 + 4, len(floor.panels)
    shapes = (x[i] * y[j] * (x[i] + y[j] + 16)).sum() + min(count, _KEPT) * np.mean(
        x[i] * y[j]
    ) ** 2 / 4
    across = min(len(x), len(y))
    factors = edge**2 * (count * (5 + 7 * log2(across)) + 12 * across**2)
    return float(8 * (shapes + factors + 14 * edge * count * sets))

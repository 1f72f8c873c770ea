"""Assemble and solve a floor's slope-deflection equations, for one choice of edge points."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from platebook.errors import InputError
from platebook.mechanics.arrays import Array
from platebook.mechanics.edges.panel_stiffness import Interior
from platebook.mechanics.floors.beams import beam_forces, beam_terms, without_chord
from platebook.mechanics.floors.dissection import Dissection, Element
from platebook.mechanics.floors.floor_solution import BeamForces, PanelField
from platebook.mechanics.floors.numbering import Numbering
from platebook.mechanics.floors.panel import PanelShape, ScaledField
from platebook.mechanics.floors.stability import is_bare
from platebook.mechanics.floors.stations import BayStations
from platebook.structure.floor import Cell, Floor, Stretch
from platebook.structure.loads import Load, Point
from platebook.structure.plate import Plate

_BALANCE = 1e-8
_MOST_REFINEMENTS = 12


class Assembly:
    def __init__(
        self, floor: Floor, loads: dict[Cell, list[Load]], stations: BayStations, mesh: Interior
    ) -> None:
        self.floor, self.numbering = floor, Numbering(floor, stations)
        self.shapes: dict[PanelShape, list[Cell]] = defaultdict(list)
        self.panels: dict[Cell, Element] = {}
        self.loads: dict[Cell, list[Load]] = {}
        self.applied = np.zeros(self.numbering.size)
        made: dict[tuple, PanelShape] = {}
        for cell, slab in floor.panels.items():
            x0, y0, x1, y1 = floor.box(cell)
            a = float(f"{x1 - x0:.13g}")  # so that equal spans are equal to the last bit
            plate = Plate("CCCC", float(f"{(y1 - y0) / a:.12g}"), slab.poisson)
            key = plate, (stations[0][cell[0]], stations[1][cell[1]])
            shape = made[key] = made.get(key) or PanelShape(*key, mesh)
            self.shapes[shape].append(cell)
            unknowns, scale = self.numbering.panels[cell], np.where(shape.is_slope, a, 1.0)
            self.panels[cell] = Element(cell, unknowns, shape.matrix, scale, slab.D / a**2)
            self.loads[cell] = [load.normalised(x0, y0, a) for load in loads[cell]]
            self.applied[unknowns] -= scale * shape.load_terms(self.loads[cell])
        self.bending: dict[Stretch, Element] = {}
        self.others = list(self._beams_and_springs())
        self.fixed = self.numbering.fixed()
        self.u, self.residual = self._solve()

    def _beams_and_springs(self) -> Iterator[Element]:
        for stretch, beam in self.floor.beams.items():
            deflection, rotation = self.numbering.edges[stretch]
            bending, torsion, area = beam_terms(self.numbering.stations(stretch), 1.0)
            length, cell = self.floor.length(stretch), stretch.start
            scale = np.array([1.0] * (len(deflection) - 2) + [length] * 2)
            self.bending[stretch] = Element(cell, deflection, bending, scale, beam.EI / length**3)
            self.applied[deflection] += beam.weight * length * area * scale
            torsion = beam.GJ * torsion
            if is_bare(self.floor, stretch):  # nothing loads its spin, but something must fix it
                torsion = torsion + 1e-12 * (beam.EI + beam.GJ) * np.eye(len(rotation))
            yield Element(cell, rotation, torsion, np.ones(len(rotation)), 1 / length)
        for crossing, column in self.floor.columns.items():
            if column.kx or column.ky:
                slopes = np.array(self.numbering.crossing(crossing)[1:])
                yield Element(crossing, slopes, np.diag([column.kx, column.ky]), np.ones(2), 1.0)

    def _solve(self) -> tuple[Array, Array]:
        """Very stiff beams cost the factorisation digits. Refinement wins them back."""
        elements = [*self.panels.values(), *self.bending.values(), *self.others]
        is_force = np.zeros(len(self.fixed), dtype=bool)
        for shape, cells in self.shapes.items():
            for cell in cells:
                is_force[self.panels[cell].unknowns] = ~shape.is_slope
        for element in self.bending.values():
            is_force[element.unknowns[:-2]] = True
        allowed = _BALANCE * np.abs(self.applied[is_force]).sum()
        try:
            factors = Dissection(elements, self.fixed)
            u, residual = np.zeros_like(self.applied), self.applied
            for _ in range(_MOST_REFINEMENTS):
                step = factors.solve(residual)
                u, residual = u + step, residual - self._forces(step)
                if abs(residual[is_force & ~self.fixed].sum()) <= allowed:
                    return u, residual
        except np.linalg.LinAlgError:
            pass
        raise InputError(
            f"{self.floor.source}: the stiffnesses differ too much to solve, or the floor is nearly"
            " a mechanism. Check the units of EI, GJ and E, and give a rigid beam as a wall"
        )

    def _forces(self, u: Array) -> Array:
        """Rigid motion is taken out first, since its round-off would pass for strain."""
        forces = np.zeros_like(u)
        for shape, cells in self.shapes.items():
            elements = [self.panels[cell] for cell in cells]
            strain = shape.strain(np.array([u[e.unknowns] * e.scale for e in elements]))
            for e, force in zip(elements, shape.strain(strain @ shape.matrix, True), strict=True):
                forces[e.unknowns] += e.factor * e.scale * force
        for stretch, e in self.bending.items():
            strain = without_chord(u[e.unknowns] * e.scale, self.numbering.stations(stretch))
            forces[e.unknowns] += e.factor * e.scale * (e.matrix @ strain)
        for e in self.others:
            forces[e.unknowns] += e.stiffness() @ u[e.unknowns]
        return forces

    def fields(self) -> dict[Cell, PanelField]:
        result: dict[Cell, PanelField] = {}
        for shape, cells in self.shapes.items():
            elements = [self.panels[cell] for cell in cells]
            values = np.array([self.u[e.unknowns] * e.scale * e.factor for e in elements])
            fields = shape.fields(values, [self.loads[cell] for cell in cells])
            for cell, parts in zip(cells, fields, strict=True):
                a = self.floor.length(Stretch(cell, 0))
                result[cell] = ScaledField(parts, a, self.floor.panels[cell].D)
        return {cell: result[cell] for cell in self.floor.panels}

    def beams(self) -> dict[Stretch, BeamForces]:
        return {
            stretch: beam_forces(
                beam,
                self.numbering.stations(stretch),
                self.floor.length(stretch),
                self.u[self.numbering.edges[stretch][0]],
                self.u[self.numbering.edges[stretch][1]],
                list(self._points_on(stretch)),
            )
            for stretch, beam in self.floor.beams.items()
        }

    def _points_on(self, stretch: Stretch) -> Iterator[tuple[float, float]]:
        start, length = self.floor.place(stretch.start), self.floor.length(stretch)
        for load in (load for load in self.floor.loads if isinstance(load, Point)):
            along = (load.x, load.y)[stretch.axis] - start[stretch.axis]
            if self.floor.in_line(load, stretch) and 0 < along < length:
                yield along, load.force

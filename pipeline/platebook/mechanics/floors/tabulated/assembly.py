"""Assemble and solve a floor's slope-deflection equations, for its choice of edge points."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import log2
from typing import NamedTuple

import numpy as np

from platebook.errors import InputError
from platebook.mechanics.arrays import Array, Indices
from platebook.mechanics.edges.shapes import equally_spaced
from platebook.mechanics.floors.balance import balanced, factored
from platebook.mechanics.floors.crossings import gripped, is_bare
from platebook.mechanics.floors.dissection import Element
from platebook.mechanics.floors.floor_solution import BeamForces, FloorSolution, PanelField
from platebook.mechanics.floors.load_paths import LoadPaths
from platebook.mechanics.floors.responses import Stacked
from platebook.mechanics.floors.tabulated.edge_beams import beam_forces, beam_terms, without_chord
from platebook.mechanics.floors.tabulated.edge_numbering import Numbering
from platebook.mechanics.floors.tabulated.edge_panel import LIGHT, PUBLISHED, EdgePanel, ScaledField
from platebook.mechanics.floors.tabulated.edge_reactions import reactions
from platebook.structure.floor import Cell, Floor, Stretch, cell_name
from platebook.structure.loads import Load
from platebook.structure.plate import Plate

_MOST_BYTES = 1.5e9


class _Part(NamedTuple):
    """Its stiffness is `factor` times `matrix`, with rows and columns scaled by `scale`."""

    cell: Cell
    unknowns: Indices
    matrix: Array
    scale: Array
    factor: float

    def stiffness(self) -> Array:
        return self.matrix * np.outer(self.factor * self.scale, self.scale)

    def element(self) -> Element:
        key = id(self.matrix), self.factor, self.scale.tobytes()
        return Element(self.cell, self.unknowns, self.stiffness, key)


def check_tabulated(floor: Floor, points: int) -> None:
    where = f"{floor.source}: edge_points: {points}"
    for at, column in floor.columns.items():
        if column.size or gripped(floor, at):
            what = "a column's size" if column.size else "a spring with no beam to act on"
            raise InputError(f"{where} cannot model {what} ({cell_name(at)}); leave the key out")
    across = min(map(len, floor.lines)) - 1
    if 8 * (2 * points + 3) ** 2 * len(floor.panels) * (9 + 6 * log2(across)) > _MOST_BYTES:
        raise InputError(
            f"{where}: {len(floor.panels)} panels with this many edge points would need more than"
            f" {_MOST_BYTES / 1e9:g} GB; ask for fewer"
        )


def solve_tabulated(
    floor: Floor, points: int, sets: Sequence[Sequence[Load]], singular: Mapping[Cell, str]
) -> Stacked:
    assembly = Assembly(floor, points)
    return Stacked([assembly.solve(LoadPaths(floor, [loads]), singular) for loads in sets])


class Assembly:
    def __init__(self, floor: Floor, points: int) -> None:
        self.floor, self.stations = floor, equally_spaced(points)
        self.numbering = Numbering(floor, points)
        self.shapes: dict[EdgePanel, list[Cell]] = defaultdict(list)
        self.panels: dict[Cell, _Part] = {}
        self.is_force = np.zeros(self.numbering.size, dtype=bool)
        made: dict[Plate, EdgePanel] = {}
        for cell, slab in floor.panels.items():
            x0, y0, x1, y1 = floor.box(cell)
            a = float(f"{x1 - x0:.13g}")  # so that equal spans are equal to the last bit
            plate = Plate("CCCC", float(f"{(y1 - y0) / a:.12g}"), slab.poisson)
            if plate not in made:
                mesh = PUBLISHED if points <= 7 else LIGHT
                made[plate] = EdgePanel(plate, (self.stations, self.stations), mesh)
            self.shapes[shape := made[plate]].append(cell)
            unknowns, scale = self.numbering.panels[cell], np.where(shape.is_slope, a, 1.0)
            self.panels[cell] = _Part(cell, unknowns, shape.matrix, scale, slab.D / a**2)
            self.is_force[unknowns] = ~shape.is_slope
        self.bending: dict[Stretch, _Part] = {}
        self.others = list(self._beams_and_springs())
        self.fixed = self.numbering.fixed()
        parts = *self.panels.values(), *self.bending.values(), *self.others
        elements = [part.element() for part in parts]
        self._factors = factored(floor, elements, self.fixed, np.zeros_like(self.fixed))

    def solve(self, paths: LoadPaths, singular: Mapping[Cell, str]) -> FloorSolution:
        applied, loads = self._applied(paths)
        size, free = np.abs(applied[self.is_force]).sum(), self.is_force & ~self.fixed

        def forces(u: Array) -> Array:
            return self._forces(u[:, 0])[:, None]

        solved = balanced(self.floor, self._factors, applied[:, None], forces, free, size)
        u, residual = (column[:, 0] for column in solved)
        fields = self._fields(u, loads)
        return FloorSolution(
            self.floor,
            "converged",
            f"{len(self.stations)} points an edge, equally spaced",
            fields,
            reactions(self.numbering, u, residual, fields, paths, singular),
            {stretch: self._beam(stretch, u, paths) for stretch in self.floor.beams},
        )

    def _applied(self, paths: LoadPaths) -> tuple[Array, dict[Cell, list[Load]]]:
        """Return the load vector, and each panel's loads in units of its side."""
        floor, applied = self.floor, np.zeros(self.numbering.size)
        loads = {
            cell: [load for _, load in (*paths.spread.get(cell, ()), *paths.slab.get(cell, ()))]
            for cell in floor.panels
        }
        for stretch in paths.lines.keys() - floor.walls.keys():
            for _, load in paths.lines[stretch]:
                if cells := [cell for cell in stretch.beside if cell in loads]:
                    loads[cells[0]].append(load)
                else:  # the weight of a beam with no slab
                    beam, area = self.bending[stretch], beam_terms(self.stations, 1.0)[2]
                    applied[beam.unknowns] += load.total * area * beam.scale
        for at, pieces in paths.crossings.items():
            if not self.fixed[k := self.numbering.crossing(at)[0]]:
                applied[k] += paths.totals(pieces)[0]
        for shape, cells in self.shapes.items():
            for cell in cells:
                a, part = floor.length(Stretch(cell, 0)), self.panels[cell]
                loads[cell] = [load.normalised(*floor.place(cell), a) for load in loads[cell]]
                applied[part.unknowns] -= part.scale * shape.load_terms(loads[cell])
        return applied, loads

    def _beams_and_springs(self) -> Iterator[_Part]:
        for stretch, beam in self.floor.beams.items():
            deflection, rotation = self.numbering.edges[stretch]
            bending, torsion, _ = beam_terms(self.stations, 1.0)
            length, cell = self.floor.length(stretch), stretch.start
            scale = np.array([1.0] * (len(deflection) - 2) + [length] * 2)
            self.bending[stretch] = _Part(cell, deflection, bending, scale, beam.EI / length**3)
            self.is_force[deflection[:-2]] = True
            torsion = beam.GJ * torsion
            if is_bare(self.floor, stretch):  # nothing loads its spin, but something must fix it
                torsion = torsion + 1e-12 * (beam.EI + beam.GJ) * np.eye(len(rotation))
            yield _Part(cell, rotation, torsion, np.ones(len(rotation)), 1 / length)
        for crossing, column in self.floor.columns.items():
            if column.kx or column.ky:
                slopes = np.array(self.numbering.crossing(crossing)[1:])
                yield _Part(crossing, slopes, np.diag([column.kx, column.ky]), np.ones(2), 1.0)

    def _forces(self, u: Array) -> Array:
        """Rigid motion is taken out first, since its round-off would pass for strain."""
        forces = np.zeros_like(u)
        for shape, cells in self.shapes.items():
            elements = [self.panels[cell] for cell in cells]
            strain = shape.strain(np.array([u[e.unknowns] * e.scale for e in elements]))
            for e, force in zip(elements, shape.strain(strain @ shape.matrix, True), strict=True):
                forces[e.unknowns] += e.factor * e.scale * force
        for e in self.bending.values():
            strain = without_chord(u[e.unknowns] * e.scale, self.stations)
            forces[e.unknowns] += e.factor * e.scale * (e.matrix @ strain)
        for e in self.others:
            forces[e.unknowns] += e.stiffness() @ u[e.unknowns]
        return forces

    def _fields(self, u: Array, loads: Mapping[Cell, list[Load]]) -> dict[Cell, PanelField]:
        result: dict[Cell, PanelField] = {}
        for shape, cells in self.shapes.items():
            elements = [self.panels[cell] for cell in cells]
            values = np.array([u[e.unknowns] * e.scale * e.factor for e in elements])
            fields = shape.fields(values, [loads[cell] for cell in cells])
            for cell, parts in zip(cells, fields, strict=True):
                a = self.floor.length(Stretch(cell, 0))
                result[cell] = ScaledField(parts, a, self.floor.panels[cell].D)
        return {cell: result[cell] for cell in self.floor.panels}

    def _beam(self, stretch: Stretch, u: Array, paths: LoadPaths) -> BeamForces:
        floor, start = self.floor, self.floor.place(stretch.start)[stretch.axis]
        points = (load for _, load in paths.lines.get(stretch, ()) if not load.power)
        deflection, rotation = (u[unknowns] for unknowns in self.numbering.edges[stretch])
        on_it = [(point.centre[stretch.axis] - start, point.total) for point in points]
        length = floor.length(stretch)
        return beam_forces(floor.beams[stretch], self.stations, length, deflection, rotation, on_it)

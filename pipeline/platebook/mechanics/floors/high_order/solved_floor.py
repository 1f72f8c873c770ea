"""The `Responses` of a floor of high-order panels."""

from collections.abc import Mapping
from functools import cached_property
from math import dist

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.crossings import is_bare, is_free_corner, is_strong
from platebook.mechanics.floors.floor_solution import BeamForces
from platebook.mechanics.floors.high_order.bay_basis import ENDS
from platebook.mechanics.floors.high_order.factored_floor import FactoredFloor
from platebook.mechanics.floors.high_order.floor_beam import END_ZONE, EndZone, Line
from platebook.mechanics.floors.high_order.floor_unknowns import TWIST
from platebook.mechanics.floors.high_order.near_fields import NearFields
from platebook.mechanics.floors.high_order.panel_field import PanelField, edge_zeros
from platebook.mechanics.floors.high_order.traces import Side, unseen_reaction
from platebook.mechanics.floors.load_paths import LoadPaths, Piece
from platebook.mechanics.floors.responses import Support
from platebook.mechanics.floors.statics import Levers
from platebook.mechanics.floors.support_shares import SupportShares
from platebook.structure.floor import Cell, Stretch, corners_of, sides_of, stretches_at


class SolvedFloor:
    def __init__(
        self,
        system: FactoredFloor,
        paths: LoadPaths,
        near: NearFields,
        singular: Mapping[Cell, str],
    ) -> None:
        self._u, self._residual, self._loads = system.solve(paths, near)
        self._floor, self._paths, self._singular = system.floor, paths, singular
        self._panels, self._beams, self._unknowns = system.panels, system.beams, system.unknowns
        self._grips, self._fixed, self._springs = system.grips, system.fixed, system.springs
        bases = [basis for axis in system.bases for basis in axis]
        counts = dict.fromkeys(pick(basis.size for basis in bases) for pick in (min, max))
        self.resolution = (
            f"{' to '.join(map(str, counts))} functions along each span,"
            f" of degree up to {max(basis.degree for basis in bases)}"
        )

    def field(self, cell: Cell, mix: Array) -> PanelField:
        floor, panel, loads = self._floor, self._panels[cell], self._loads[cell]
        coefficients = panel.coefficients(self._u[panel.unknowns], loads, mix)
        zeros = [edge_zeros(floor, side, self._is_loaded(cell, side)) for side in sides_of(cell)]
        twists = {}
        for k, at in enumerate(corners_of(cell)):
            if zeros[k] and zeros[k - 1] and (force := self._corner_force(at)) is not None:
                twists[k, k - 1] = (-1) ** k * force @ mix / 2
        return PanelField(panel, coefficients, loads.near, mix, zeros, twists)

    @cached_property
    def supports(self) -> list[Support]:
        floor, shares = self._floor, SupportShares(self._paths, self._singular)
        for at in shares.crossings(self._unknowns.has):
            shares.at_crossing(at, self._held(at))
        for stretch in (wall for wall in floor.walls if not is_bare(floor, wall)):
            first, last = shares.cuts(stretch)
            shares.on_wall(
                stretch, self._before(stretch, first, 3), -self._before(stretch, last, 3)
            )
        return shares.supports(self._twist)

    @cached_property
    def beams(self) -> dict[Stretch, BeamForces]:
        return {
            stretch: beam.diagrams(
                self._u, self._paths.lines.get(stretch, ()), self._zones(stretch)
            )
            for stretch, beam in self._beams.items()
        }

    def held_moment(self, axis: int, at: float) -> Array:
        """By virtual work: the supports' forces move with the slab before the cut as it turns."""
        floor, (places, forces) = self._floor, self._point_forces
        arms = at - places[:, axis]
        moment = arms.clip(0) @ forces[:, 0] - (arms > 0) @ forces[:, 1 + axis]
        for stretch in floor.walls:
            if stretch.axis == axis and not is_bare(floor, stretch):
                length = floor.length(stretch)
                if 0 < (s := (at - floor.place(stretch.start)[axis]) / length) < 1:
                    moment += length * self._before(stretch, s, 2)
        pressures, multipliers = self._grip_levers
        direct = self._direct_levers.about(axis, at)
        return moment + pressures.about(axis, at) @ multipliers + direct

    def _twist(self, cell: Cell, at: Cell) -> Array:
        slab = self._floor.panels[cell]
        return slab.D * (1 - slab.poisson) * self._u[self._unknowns.crossing(at)[TWIST]]

    def _before(self, wall: Stretch, s: float, order: int) -> Array:
        """Return a wall's force before a fraction of its length (order 3) or its moment about that
        place (order 2), less what its end unknowns hold."""
        line, across = Line(self._unknowns, wall), 1 - wall.axis
        found = line.basis.nearest(s, order) @ self._residual[line.deflection[ENDS:]]
        side = Side(wall.axis, line.start, self._floor.place(wall.start)[across], line.length)
        for sign, cell in zip((-1, 1), wall.beside, strict=True):
            if cell in self._panels and 0 < s < 1:
                near, slab = self._loads[cell].near, self._floor.panels[cell]
                for sets, work in unseen_reaction(near, line.basis, side, slab, s, order):
                    np.add.at(found, sets, sign * work)
        return found

    def _held(self, at: Cell) -> Array:
        """Return the force and a column's two moments at a crossing, with no wall's part taken."""
        found = np.zeros((3, self._paths.count))
        for part, k in enumerate(self._unknowns.crossing(at)[:3]):
            if (at, part) in self._grips:
                found[part] = self._u[self._grips[at, part][0]]
            else:
                found[part] = self._springs[k] * self._u[k] if part else self._residual[k]
        return found

    def _corner_force(self, at: Cell) -> Array | None:
        """Return the downward force on a free corner, if statics alone gives its twist."""
        floor = self._floor
        beams = any(stretch in floor.beams for stretch in stretches_at(at))
        if beams or not is_free_corner(floor, at):
            return None
        k = self._unknowns.crossing(at)[0]
        if self._fixed[k] or at in floor.columns:
            return -self._residual[k] * self._fixed[k]
        return self._paths.totals(self._paths.crossings.get(at, ()))

    def _is_loaded(self, cell: Cell, side: Stretch) -> bool:
        lines = (load for _, load in self._paths.slab.get(cell, ()) if load.power == 1)
        return side in self._paths.lines or any(self._floor.in_line(p, side) for p in lines)

    def _zones(self, stretch: Stretch) -> list[EndZone]:
        """An end zone stays clear of the narrow loads beside it, whose shear is real."""
        floor = self._floor
        if is_bare(floor, stretch):
            return []
        near = [load for cell in stretch.beside for _, load in self._paths.slab.get(cell, ())]
        length, zones = floor.length(stretch), []
        for end, at in enumerate((stretch.start, stretch.end)):
            distances = [dist(floor.place(at), load.centre) / length / 5 for load in near]
            width = max(min([END_ZONE, *distances]), END_ZONE / 20)
            zones.append(EndZone(end, -width if end else width, is_strong(floor, at)))
        return zones

    @cached_property
    def _point_forces(self) -> tuple[Array, Array]:
        """The place of each crossing, and what holds its w and slopes: [crossing, 3, set]."""
        held = self._residual * self._fixed[:, None] + self._springs[:, None] * self._u
        found = self._unknowns.corners()
        places = np.array([self._floor.place(at) for at, _ in found])
        return places, np.array(
            [held[parts] * (np.array(parts) >= 0)[:, None] for _, parts in found]
        )

    @cached_property
    def _grip_levers(self) -> tuple[Levers, Array]:
        grips = list(self._grips.values())
        pieces = [Piece(k, p) for k, (_, grip) in enumerate(grips) for _, p in grip.pressures]
        return Levers(pieces, len(grips)), self._u[[unknown for unknown, _ in grips]]

    @cached_property
    def _direct_levers(self) -> Levers:
        """The loads that go straight into a wall or a column."""
        floor, paths = self._floor, self._paths
        pieces = [piece for s in floor.walls for piece in paths.lines.get(s, ())]
        for at, there in paths.crossings.items():
            if at in floor.columns or self._fixed[self._unknowns.crossing(at)[0]]:
                pieces += there
        return Levers(pieces, paths.count)

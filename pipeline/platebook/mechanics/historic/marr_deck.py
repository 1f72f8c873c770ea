"""Marr's flexibility method for one-way decks with edge beams.

Each span is cut free into a basic plate and two simply supported beams. The redundants are the
plate's moments over the supports, the forces and torques between plate and beams, and the beams'
moments over the supports.
"""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.floor_solution import (
    BeamForces,
    Diagram,
    FloorSolution,
    Nodal,
    Reaction,
    panel_loads,
    point_kind,
    refusal,
    refuse_special,
)
from platebook.mechanics.historic.marr_plate import (
    beam_influence,
    edge_couples,
    edge_forces,
    shaft_influence,
    support_couples,
)
from platebook.mechanics.historic.network import Grid, Network, shares
from platebook.mechanics.historic.refusals import refuse_modern
from platebook.structure.floor import CLAMPED, Beam, Cell, Floor, Stretch, cell_name
from platebook.structure.loads import Load, Move

ACROSS = 6
MOST_NODES = 400_000
_METHOD = "flexibility"
_NOTE = "The flexibility method is a hand check. Its error falls as the grid is refined."


@dataclass(frozen=True)
class _Axes:
    """The deck spans along `along`. Here that is always called x."""

    floor: Floor
    along: int

    def cell(self, span: int, across: int = 0) -> tuple[int, int]:
        return (across, span) if self.along else (span, across)

    def edge(self, span: int, side: int) -> Stretch:
        return Stretch(self.cell(span, side), self.along)

    def support(self, line: int) -> Stretch:
        return Stretch(self.cell(line), 1 - self.along)

    @property
    def spans(self) -> int:
        return len(self.floor.spans(self.along))

    def beam(self, span: int, side: int) -> Beam:
        """A wall along the edge is a beam that does not bend."""
        stretch = self.edge(span, side)
        if wall := self.floor.walls.get(stretch):
            return Beam(np.inf, np.inf if wall == CLAMPED else 0.0)
        return self.floor.beams.get(stretch, Beam())

    def is_continuous(self, line: int, side: int | None = None) -> bool:
        """Whether the plate, or the beam on one side, carries a moment over a support."""
        spans = [span for span in (line - 1, line) if 0 <= span < self.spans]
        clamped = self.floor.walls[self.support(line)] == CLAMPED
        stiff = [] if side is None else [self.beam(span, side).EI for span in spans]
        return (clamped or len(spans) == 2) and all(stiff) and not (stiff and min(stiff) == np.inf)

    def key(self, line: int, span: int, side: int | None = None) -> Hashable:
        """A clamped support parts the spans, so each has its own moment there."""
        clamped = self.floor.walls[self.support(line)] == CLAMPED
        return "moment", line, span if clamped else None, side


class _Span:
    """One basic plate with its beams: its redundants' flexibility, and their load functions."""

    def __init__(self, axes: _Axes, span: int, counts: tuple[int, int], loads: list[Load]) -> None:
        floor, cell = axes.floor, axes.cell(span)
        self.axes, self.span, self.slab = axes, span, floor.panels[cell]
        lengths = floor.length(axes.edge(span, 0)), floor.length(axes.support(span))
        self.grid = grid = Grid(*counts, *lengths)
        self.network = Network(grid, "FSFS", self.slab.poisson)
        self.applied = np.zeros(self.network.shape)
        for load in loads:
            self.applied += grid.lumped(load.moved(Move(*floor.place(cell), swap=bool(axes.along))))
        self.beams = [axes.beam(span, side) for side in (0, 1)]
        self.strips = shares(grid.ny) * grid.dy
        self.keys: dict[Hashable, slice] = {}
        self._patterns: list[Array] = []
        own = self._choose_redundants()
        self.patterns = np.concatenate([np.zeros((0, *self.network.shape)), *self._patterns])
        w = self.network.solve(np.concatenate([self.patterns, self.applied[None]])) / self.slab.D
        work = np.tensordot(self.patterns, w, axes=((1, 2), (1, 2)))
        self.flexibility, self.load_functions = work[:, :-1], work[:, -1]
        for part, matrix in zip(self.keys.values(), own, strict=True):
            self.flexibility[part, part] += matrix
        for side, beam in enumerate(self.beams):
            if 0 < beam.EI < np.inf:
                self._add_beam(side, beam)

    def _choose_redundants(self) -> list[Array]:
        """Return each one's own flexibility: of the half cell beside it, and of a twisted beam."""
        axes, span, grid, own = self.axes, self.span, self.grid, []
        for end in (0, 1):
            if axes.is_continuous(span + end):
                self._add(axes.key(span + end, span), support_couples(grid, end))
                own.append(np.diag(grid.dx / (2 * self.slab.D * self.strips)))
        for side, beam in enumerate(self.beams):
            if beam.EI:
                self._add(("force", span, side), -edge_forces(grid, side))
                own.append(np.zeros((grid.nx - 1,) * 2))
            elif beam.weight:
                self.applied[:, -side] += beam.weight * grid.dx * shares(grid.nx)
            if beam.GJ:
                self._add(("torque", span, side), edge_couples(grid, side))
                half_cell = grid.dy / (2 * self.slab.D * grid.dx) * np.eye(grid.nx - 1)
                own.append(half_cell + shaft_influence(grid.nx) * grid.dx / beam.GJ)
            for end in (0, 1):
                if beam.EI and axes.is_continuous(span + end, side):
                    self._add(axes.key(span + end, span, side), np.zeros((1, *self.network.shape)))
                    own.append(np.zeros((1, 1)))
        return own

    def _add(self, key: Hashable, patterns: Array) -> None:
        start = sum(map(len, self._patterns))
        self.keys[key] = slice(start, start + len(patterns))
        self._patterns.append(patterns)

    def _add_beam(self, side: int, beam: Beam) -> None:
        """Add the exact simply supported beam, under the edge forces and its own end moments."""
        grid, length = self.grid, self.grid.a
        t = grid.x[1:-1] / length
        count = len(t)
        matrix = np.zeros((count + 2, count + 2))
        matrix[:count, :count] = beam_influence(grid.nx) * grid.dx**3
        matrix[count:, :count] = length**2 / 6 * t * (1 - t) * np.array([2 - t, 1 + t])
        matrix[:count, count:] = matrix[count:, :count].T
        matrix[count:, count:] = length / 6 * np.array([[2, 1], [1, 2]])
        sag = length * t * (1 - 2 * t**2 + t**3)
        weight = beam.weight * length**3 / 24 * np.array([*sag, 1, 1])
        select = self._beam_actions(side)
        self.flexibility += select.T @ matrix @ select / beam.EI
        self.load_functions += weight @ select / beam.EI

    def _beam_actions(self, side: int) -> Array:
        """Return the matrix from the redundants to a beam's point forces and two end moments."""
        count, unit = self.grid.nx - 1, np.eye(len(self.patterns))
        keys = [
            ("force", self.span, side),
            *(self.axes.key(self.span + e, self.span, side) for e in (0, 1)),
        ]
        return np.vstack([
            unit[self.keys[key]] if key in self.keys else np.zeros((rows, len(unit)))
            for key, rows in zip(keys, (count, 1, 1), strict=True)
        ])  # fmt: skip

    def results(self, redundants: Array) -> tuple[Nodal, list[BeamForces], Array]:
        """Return the field, the two beams' forces, and the plate's reactions on its supports."""
        grid, nu = self.grid, self.slab.poisson
        forces = self.applied + np.tensordot(redundants, self.patterns, 1)
        w = self.network.solve(forces[None])
        field = self.network.bending(w)[:, 0]
        field[0] /= self.slab.D
        beams = []
        for side, beam in enumerate(self.beams):
            torques = np.zeros(grid.nx - 1)
            if part := self.keys.get(("torque", self.span, side)):
                torques = redundants[part]
                field[1:3, 1:-1, -side] += np.outer([nu, 1], torques / grid.dx)
            actions = self._beam_actions(side) @ redundants
            beams.append(_statics(grid, beam, actions, torques * (1 if side else -1)))
        for end in (0, 1):
            if part := self.keys.get(self.axes.key(self.span + end, self.span)):
                field[1, -end] = redundants[part] / self.strips
                field[2, -end, 1:-1] = nu * field[1, -end, 1:-1]
        reactions = (forces - self.network.forces(w)[0])[[0, -1]].sum(axis=1)
        if self.axes.along:
            return Nodal([(grid.y, grid.x, field[k].T) for k in (0, 2, 1, 3)]), beams, reactions
        return Nodal([(grid.x, grid.y, part) for part in field]), beams, reactions


def _statics(grid: Grid, beam: Beam, actions: Array, torques: Array) -> BeamForces:
    x, length = grid.x, grid.a
    weight = beam.weight if beam.EI else 0.0
    moment = np.pad(shaft_influence(grid.nx) @ actions[:-2] * grid.dx, 1)
    moment += actions[-2] + (actions[-1] - actions[-2]) * x / length + weight * x * (length - x) / 2
    steps = np.repeat(x, 2)[1:-1]
    shear = (
        np.repeat(np.diff(moment) / grid.dx, 2) + np.tile([0.5, -0.5], grid.nx) * weight * grid.dx
    )
    torque = np.repeat(np.diff(np.pad(shaft_influence(grid.nx) @ torques, 1)), 2)
    return BeamForces(Diagram(x, moment), Diagram(steps, shear), Diagram(steps, torque))


def solve_flexibility(floor: Floor) -> FloorSolution:
    axes, loads = _axes(floor), panel_loads(floor)
    counts = _grids(axes)
    spans = [_Span(axes, k, counts[k], loads[axes.cell(k)]) for k in range(axes.spans)]
    fields, beams, walls = {}, {}, dict.fromkeys(floor.walls, 0.0)
    crossings: dict[Cell, float] = defaultdict(float)
    for k, (span, redundants) in enumerate(zip(spans, _redundants(spans), strict=True)):
        fields[axes.cell(k)], pair, on_supports = span.results(redundants)
        for end in (0, 1):
            walls[axes.support(k + end)] += on_supports[end]
        for side, forces in enumerate(pair):
            stretch, ends = axes.edge(k, side), forces.shear.values[[0, -1]] * [1, -1]
            if stretch in walls:
                walls[stretch] += ends.sum()
            elif stretch in floor.beams:
                beams[stretch] = forces
                crossings[stretch.start] += ends[0]
                crossings[stretch.end] += ends[1]
    reactions = [Reaction(s.name, "wall", float(force)) for s, force in walls.items()]
    reactions += [
        Reaction(cell_name(at), point_kind(floor, at), float(crossings[at]))
        for at in sorted(crossings)
    ]
    resolution = "grid of " + ", ".join(f"{nx} by {ny}" for nx, ny in dict.fromkeys(counts))
    return FloorSolution(floor, _METHOD, resolution, fields, reactions, beams, notes=(_NOTE,))


def _grids(axes: _Axes) -> list[tuple[int, int]]:
    floor = axes.floor
    width, spans = floor.size[1 - axes.along], floor.spans(axes.along)
    counts = [floor.grid or (max(2, round(span / width * ACROSS)), ACROSS) for span in spans]
    nodes, work = sum(nx * ny for nx, ny in counts), max(nx**2 * ny for nx, ny in counts)
    if nodes > MOST_NODES or work > 3e6:
        raise refusal(floor, _METHOD, "a grid this fine; set a coarser `grid`")
    return counts


def _redundants(spans: list[_Span]) -> list[Array]:
    """Solve the equations of compatibility. Neighbours share the redundants that have one key."""
    first: dict[Hashable, int] = {}
    size, places = 0, []
    for span in spans:
        for key, part in span.keys.items():
            if key not in first:
                first[key], size = size, size + part.stop - part.start
        ranges = (range(first[key], first[key] + p.stop - p.start) for key, p in span.keys.items())
        places.append([k for part in ranges for k in part])
    if not size:
        return [np.zeros(0)] * len(spans)
    gather = sparse.eye_array(size, format="csr")[[k for part in places for k in part]]
    matrix = gather.T @ sparse.block_diag([span.flexibility for span in spans]) @ gather
    right = gather.T @ np.concatenate([span.load_functions for span in spans])
    scale = sparse.diags_array(matrix.diagonal() ** -0.5)
    redundants = -(scale @ spsolve((scale @ matrix @ scale).tocsc(), scale @ right))
    return [redundants[part] for part in places]


def _axes(floor: Floor) -> _Axes:
    refuse_special(floor, _METHOD)
    refuse_modern(floor, _METHOD)
    if min(len(floor.spans(0)), len(floor.spans(1))) > 1:
        raise refusal(floor, _METHOD, "a two-way floor; it takes a one-way deck, one panel wide")
    choices = [_Axes(floor, along) for along in (0, 1) if len(floor.spans(1 - along)) == 1]
    for cell in (choices[0].cell(span) for span in range(choices[0].spans)):
        if cell not in floor.panels:
            raise refusal(floor, _METHOD, f"an opening ({cell_name(cell)})")
    for axes in choices:
        bare = [s for s in map(axes.support, range(axes.spans + 1)) if s not in floor.walls]
        if not bare:
            return axes
    raise refusal(
        floor,
        _METHOD,
        f"point columns, cross beams or a free end ({bare[0].name}); every line across the deck"
        " must be simple or clamped",
    )

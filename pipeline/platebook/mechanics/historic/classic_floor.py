"""Floors as the thesis solves them: classic tables, difference beams, and corners that stay put."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from platebook.mechanics.arrays import Array, Indices
from platebook.mechanics.edges.unknowns import DEFLECTION, ROTATION
from platebook.mechanics.floors.crossings import is_bare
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
from platebook.mechanics.historic.classic_panel import ClassicPanel, Response
from platebook.mechanics.historic.network import Grid, inward
from platebook.mechanics.historic.refusals import refuse_modern
from platebook.structure.floor import (
    CLAMPED,
    SIMPLE,
    Cell,
    Floor,
    Stretch,
    cell_name,
    corners_of,
    sides_of,
    stretches_at,
)
from platebook.structure.loads import Load
from platebook.structure.plate import BOTTOM, LEFT, RIGHT, TOP, Plate

_Curvatures = dict[Stretch | tuple[str, Cell, int], tuple[Indices, Array, Array]]
MOST_UNKNOWNS = 60_000
_NOTE = (
    "The classic method is for comparison and teaching. Its edge forces do not add up to the load,"
    " and the corners are given the rest."
)


@dataclass(frozen=True)
class _Panel:
    """Its edge forces, not per unit length, are `matrix` times its `unknowns`, plus `fixed_end`."""

    model: ClassicPanel
    units: Response
    loaded: Response
    unknowns: Indices
    scale: Array  # turns the unknowns into those of the plate with a = D = 1
    matrix: Array
    fixed_end: Array
    total: float


@lru_cache(maxsize=64)
def _tables(plate: Plate, points: int) -> tuple[ClassicPanel, Response]:
    panel = ClassicPanel(plate, points)
    return panel, panel.unit_movements()


def solve_classic(floor: Floor) -> FloorSolution:
    n = floor.edge_points or 5
    _refuse(floor, n)
    stretches = dict.fromkeys(side for cell in floor.panels for side in sides_of(cell))
    # Each stretch has n rotations, then n deflections.
    index = {stretch: 2 * n * k + np.arange(2 * n) for k, stretch in enumerate(stretches)}
    panels = {
        cell: _panel(floor, cell, loads, index, n) for cell, loads in panel_loads(floor).items()
    }
    curvatures = _curvatures(floor, index, n)
    matrix, applied = _assemble(floor, panels, curvatures, index, n)
    free = np.ones(len(applied), dtype=bool)
    for stretch in (wall for wall in floor.walls if wall in index):
        turns = floor.walls[stretch] != CLAMPED and not _is_built_in(floor, stretch)
        free[index[stretch][n * turns :]] = False
    u = np.zeros(len(applied))
    if free.any():
        u[free] = spsolve(matrix[free][:, free].tocsc(), applied[free])
    beams = {s: _beam_forces(floor, s, u, index, curvatures) for s in floor.beams}
    return FloorSolution(
        floor,
        "classic",
        f"{n} points an edge",
        {cell: _field(floor, cell, panel, u) for cell, panel in panels.items()},
        _reactions(floor, panels, beams, u, applied - matrix @ u, index),
        beams,
        notes=(_NOTE,),
    )


def _assemble(
    floor: Floor,
    panels: dict[Cell, _Panel],
    curvatures: _Curvatures,
    index: dict[Stretch, Indices],
    n: int,
) -> tuple[sparse.sparray, Array]:
    size = 2 * n * len(index)
    blocks = [(panel.unknowns, panel.matrix) for panel in panels.values()]
    applied = np.zeros(size)
    for panel in panels.values():
        applied[panel.unknowns] -= panel.fixed_end
    for stretch, beam in floor.beams.items():
        step = floor.length(stretch) / (n + 1)
        twist = np.diff(np.eye(n + 2)[:, 1:-1], axis=0)
        blocks.append((index[stretch][:n], beam.GJ / step * twist.T @ twist))
        applied[index[stretch][n:]] += beam.weight * step
    for unknowns, rows, weights in curvatures.values():
        blocks.append((unknowns, rows.T @ (weights[:, None] * rows)))
    entries = [(m.ravel(), np.repeat(k, len(k)), np.tile(k, len(k))) for k, m in blocks]
    values, rows, columns = (np.concatenate(part) for part in zip(*entries, strict=True))
    return sparse.csr_array((values, (rows, columns)), shape=(size, size)), applied


def _refuse(floor: Floor, points: int) -> None:
    refuse_special(floor, "classic")
    refuse_modern(floor, "classic")
    if points % 2 == 0 or points > 15:
        raise refusal(floor, "classic", f"{points} edge_points; it takes an odd number up to 15")
    if 4 * points * len(floor.panels) > MOST_UNKNOWNS:
        raise refusal(floor, "classic", f"more than {MOST_UNKNOWNS:,} unknowns")
    for stretch in (beam for beam in floor.beams if is_bare(floor, beam)):
        raise refusal(floor, "classic", f"a beam with no slab beside it ({stretch.name})")
    for crossing in (at for cell in floor.panels for at in corners_of(cell)):
        if crossing not in floor.columns and not any(
            s in floor.walls for s in stretches_at(crossing)
        ):
            what = f"an unsupported panel corner ({cell_name(crossing)}), as at an overhang"
            raise refusal(floor, "classic", f"{what}; each needs a column or a wall")


def _is_built_in(floor: Floor, stretch: Stretch) -> bool:
    """An outer simple edge is part of its panel's tables."""
    return floor.walls.get(stretch) == SIMPLE and not all(c in floor.panels for c in stretch.beside)


def _panel(
    floor: Floor, cell: Cell, loads: list[Load], index: dict[Stretch, Indices], n: int
) -> _Panel:
    x0, y0, x1, y1 = floor.box(cell)
    a, slab, sides = x1 - x0, floor.panels[cell], sides_of(cell)
    edges = "".join("S" if _is_built_in(floor, side) else "C" for side in sides)
    model, units = _tables(Plate(edges, float(f"{(y1 - y0) / a:.12g}"), slab.poisson), n)
    b = model.plate.aspect
    forces, coarse = np.zeros(model.network.shape), np.zeros((n + 2, n + 2))
    for load in (load.normalised(x0, y0, a) for load in loads):
        if load.covers(1, b):
            forces += model.grid.lumped(load)
        else:
            coarse += Grid(n + 1, n + 1, 1, b).lumped(load)
    forces[::2, ::2] += coarse
    loaded = model.under(forces[None])
    steps = np.tile(np.repeat([1, b, 1, b], n), 2) / (n + 1)
    lever = np.repeat([a, 1.0], 4 * n)
    fixed_end = loaded.edge_forces[: 8 * n, 0] * steps * lever
    fixed_end[4 * n :] -= np.concatenate([inward(coarse, side)[0, 1:-1] for side in range(4)])
    matrix = np.zeros((8 * n, 8 * n))
    matrix[:, model.held] = units.edge_forces[: 8 * n]
    scale = lever * slab.D / a**2
    unknowns = np.concatenate([index[s][:n] for s in sides] + [index[s][n:] for s in sides])
    matrix *= np.outer(steps * lever, scale)
    return _Panel(model, units, loaded, unknowns, scale, matrix, fixed_end, float(forces.sum()))


def _curvatures(floor: Floor, index: dict[Stretch, Indices], n: int) -> _Curvatures:
    """Return the beams' second differences, along each stretch and over each inner support.

    Each has its unknowns, its rows, and each row's EI times the length that it stands for.
    """
    found: _Curvatures = {}
    for stretch, beam in floor.beams.items():
        step = floor.length(stretch) / (n + 1)
        rows = np.diff(np.eye(n + 2)[:, 1:-1], 2, axis=0) / step**2
        found[stretch] = index[stretch][n:], rows, np.full(n, beam.EI * step)
        following = Stretch(stretch.end, stretch.axis)
        if beam.EI and following in floor.beams and floor.beams[following].EI:
            steps = np.array([step, floor.length(following) / (n + 1)])
            flexibility = (steps / 2 / [beam.EI, floor.beams[following].EI]).sum()
            unknowns = np.array([index[stretch][-1], index[following][n]])
            found["over", stretch.end, stretch.axis] = (
                unknowns,
                1 / steps[None],
                np.array([1 / flexibility]),
            )
    return found


def _beam_forces(
    floor: Floor, stretch: Stretch, u: Array, index: dict[Stretch, Indices], curvatures: _Curvatures
) -> BeamForces:
    beam, n = floor.beams[stretch], len(index[stretch]) // 2
    s = np.linspace(0, floor.length(stretch), n + 2)
    moment = np.zeros(n + 2)
    unknowns, rows, _ = curvatures[stretch]
    moment[1:-1] = -beam.EI * rows @ u[unknowns]
    for k, end in ((0, stretch.start), (-1, stretch.end)):
        if ("over", end, stretch.axis) in curvatures:
            unknowns, rows, weights = curvatures["over", end, stretch.axis]
            moment[k] = -weights @ rows @ u[unknowns]
    middles, rotation = (s[1:] + s[:-1]) / 2, np.pad(u[index[stretch][:n]], 1)
    shear, torque = np.diff(moment) / s[1], beam.GJ * np.diff(rotation) / s[1]
    return BeamForces(Diagram(s, moment), Diagram(middles, shear), Diagram(middles, torque))


def _field(floor: Floor, cell: Cell, panel: _Panel, u: Array) -> Nodal:
    """Superpose the tables' fields. On the edges, the moments come from the joint equations."""
    model, n = panel.model, panel.model.layout.nx
    own = u[panel.unknowns] * panel.scale
    field = panel.loaded.field[:, 0] + np.tensordot(own[model.held], panel.units.field, (0, 1))
    forces = panel.loaded.edge_forces[:, 0] + panel.units.edge_forces @ own[model.held]
    field, nu = field[:, ::2, ::2].copy(), model.plate.poisson
    for side in range(4):
        normal, along = (2, 1) if side in (TOP, BOTTOM) else (1, 2)
        edge, step = inward(field, side)[:, 0], 2 * model.grid.steps(side)[1]
        edge[0] = np.pad(own[model.layout.points(DEFLECTION, side)], 1)
        sign = -1 if side in (RIGHT, BOTTOM) else 1
        edge[normal, 1:-1] = sign * forces[model.layout.points(ROTATION, side)]
        edge[along, 1:-1] = nu * edge[normal, 1:-1] - (1 - nu**2) * np.diff(edge[0], 2) / step**2
    for side in (LEFT, RIGHT):  # no equation gives the corners, so they follow their neighbours
        inward(field[1], side)[0, [0, -1]] = inward(field[1], side)[0, [1, -2]] * _held(
            floor, cell, side
        )
    for side in (TOP, BOTTOM):
        inward(field[2], side)[0, [0, -1]] = inward(field[2], side)[0, [1, -2]] * _held(
            floor, cell, side
        )
    a, b = (floor.length(Stretch(cell, axis)) for axis in (0, 1))
    field[0] *= a**2 / floor.panels[cell].D
    return Nodal([(np.linspace(0, a, n + 2), np.linspace(0, b, n + 2), part) for part in field])


def _held(floor: Floor, cell: Cell, side: int) -> Array:
    """Return 0 for each end of a side that meets a wall, where the moment dies away, else 1."""
    crossing = (TOP, BOTTOM) if side in (LEFT, RIGHT) else (LEFT, RIGHT)
    return np.array([sides_of(cell)[other] not in floor.walls for other in crossing], dtype=float)


def _reactions(
    floor: Floor,
    panels: dict[Cell, _Panel],
    beams: dict[Stretch, BeamForces],
    u: Array,
    residual: Array,
    index: dict[Stretch, Indices],
) -> list[Reaction]:
    n = len(next(iter(index.values()))) // 2
    corners: dict[Cell, float] = defaultdict(float)
    for (cell, panel), k in product(panels.items(), range(4)):
        forces = panel.matrix @ u[panel.unknowns] + panel.fixed_end
        corners[corners_of(cell)[k]] += (panel.total + forces[4 * n :].sum()) / 4
    for stretch, forces_in in beams.items():
        end_weight = floor.beams[stretch].weight * floor.length(stretch) / (2 * n + 2)
        corners[stretch.start] += forces_in.shear.values[0] + end_weight
        corners[stretch.end] += end_weight - forces_in.shear.values[-1]
    walls = [s for s in floor.walls if s in index]
    return [Reaction(s.name, "wall", float(residual[index[s][n:]].sum())) for s in walls] + [
        Reaction(cell_name(at), point_kind(floor, at), float(corners[at])) for at in sorted(corners)
    ]

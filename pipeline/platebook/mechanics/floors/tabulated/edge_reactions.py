"""Gather the residual forces at a floor's edge points into reactions."""

from collections.abc import Mapping

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.edges.shapes import equally_spaced
from platebook.mechanics.floors.crossings import around, is_bare
from platebook.mechanics.floors.floor_solution import PanelField, Reaction
from platebook.mechanics.floors.load_paths import LoadPaths
from platebook.mechanics.floors.support_shares import SupportShares
from platebook.mechanics.floors.tabulated.edge_beams import beam_terms
from platebook.mechanics.floors.tabulated.edge_numbering import Numbering
from platebook.structure.floor import Cell, Floor, stretches_at
from platebook.structure.quantities import MXY


def reactions(
    numbering: Numbering,
    u: Array,
    residual: Array,
    fields: Mapping[Cell, PanelField],
    paths: LoadPaths,
    singular: Mapping[Cell, str],
) -> list[Reaction]:
    """A crossing's unknown also gathers the end of each wall. Give that share back."""
    floor, shares = numbering.floor, SupportShares(paths, singular)
    area = beam_terms(equally_spaced(numbering.points), 1.0)[2][:-2]
    walls = {s: residual[numbering.edges[s][0][:-2]] for s in floor.walls if not is_bare(floor, s)}
    for forces in walls.values():
        forces[[0, -1]] = forces[[1, -2]] * area[[0, -1]] / area[[1, -2]]
    for at in shares.crossings(lambda at: bool(numbering.crossing(at))):
        parts, column = numbering.crossing(at), floor.columns.get(at)
        ends = [(walls[s], -(s.end == at)) for s in stretches_at(at) if s in walls]
        if ends and at not in singular and not any(s in floor.beams for s in stretches_at(at)):
            spare = residual[parts[0]] - sum(forces[end] for forces, end in ends)
            spare -= _corner_force(floor, fields, at)
            for forces, end in ends:
                forces[end] += spare / len(ends)
        springs = u[parts[1:]] * ((column.kx, column.ky) if column else 0)
        shares.at_crossing(at, np.array([residual[parts[0]], *springs])[:, None])
    for wall, forces in walls.items():
        borders, sums = np.cumsum([0, *area]), np.cumsum([0, *forces])
        first, last = np.interp(shares.cuts(wall), borders, sums)
        start, end = np.array([[first - forces[0]], [sums[-1] - last - forces[-1]]])
        shares.on_wall(wall, start, end, forces[1:-1].sum())
    return [support.mixed(np.ones(1)) for support in shares.supports()]


def _corner_force(floor: Floor, fields: Mapping[Cell, PanelField], crossing: Cell) -> float:
    """Where the slab is smooth, its twisting moments give this more closely than the residual."""
    force, (x, y) = 0.0, floor.place(crossing)
    for cell, sign in zip(around(crossing), (-2, 2, -2, 2), strict=True):
        if cell in fields:
            x0, y0 = floor.place(cell)
            force += sign * fields[cell](np.array([x - x0]), np.array([y - y0]), False)[MXY].item()
    return force

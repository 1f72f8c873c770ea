"""Gather the residual forces at a floor's edge points into reactions."""

from collections.abc import Mapping

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.edges.shapes import equally_spaced
from platebook.mechanics.floors.crossings import is_bare
from platebook.mechanics.floors.floor_solution import PanelField, Reaction
from platebook.mechanics.floors.load_paths import LoadPaths
from platebook.mechanics.floors.support_shares import SupportShares
from platebook.mechanics.floors.tabulated.edge_beams import beam_terms
from platebook.mechanics.floors.tabulated.edge_numbering import Numbering
from platebook.structure.floor import Cell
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
        springs = u[parts[1:]] * ((column.kx, column.ky) if column else 0)
        shares.at_crossing(at, np.array([residual[parts[0]], *springs])[:, None])
    for wall, forces in walls.items():
        borders, sums = np.cumsum([0, *area]), np.cumsum([0, *forces])
        first, last = np.interp(shares.cuts(wall), borders, sums)
        start, end = np.array([[first - forces[0]], [sums[-1] - last - forces[-1]]])
        shares.on_wall(wall, start, end, forces[1:-1].sum())

    def twist(cell: Cell, at: Cell) -> Array:
        x, y = np.subtract(floor.place(at), floor.place(cell))[:, None]
        return fields[cell](x, y, False)[MXY, 0]

    return [support.mixed(np.ones(1)) for support in shares.supports(twist)]

"""Share the residual forces of a solved floor among its walls and crossings."""

from collections.abc import Collection, Mapping

import numpy as np

from platebook.mechanics.floors.assembly import Assembly
from platebook.mechanics.floors.beams import beam_terms
from platebook.mechanics.floors.floor_solution import PanelField, Reaction, panel_loads, point_kind
from platebook.mechanics.floors.stability import around
from platebook.structure.floor import Cell, Floor, Stretch, cell_name, sides_of, stretches_at
from platebook.structure.loads import Load, Point


def on_slab_and_walls(floor: Floor) -> tuple[dict[Cell, list[Load]], dict[Stretch, float]]:
    """Part each panel's loads from those that stand on a wall, and go straight into it."""
    panels: dict[Cell, list[Load]] = {cell: [] for cell in floor.panels}
    walls = dict.fromkeys(floor.walls, 0.0)
    for cell, loads in panel_loads(floor).items():
        for load in loads:
            under = [side for side in sides_of(cell) if side in walls and _is_on(floor, load, side)]
            if under:
                walls[under[0]] += load.total
            else:
                panels[cell].append(load)
    return panels, walls


def _is_on(floor: Floor, load: Load, side: Stretch) -> bool:
    """A point load on a crossing belongs to the crossing."""
    ends = floor.place(side.start), floor.place(side.end)
    return floor.in_line(load, side) and not (isinstance(load, Point) and (load.x, load.y) in ends)


def reactions(
    assembly: Assembly,
    fields: Mapping[Cell, PanelField],
    singular: Collection[Cell],
    direct: Mapping[Stretch, float],
) -> list[Reaction]:
    """A crossing's unknown also gathers the end of each wall. Give that share back."""
    floor, numbering, residual = assembly.floor, assembly.numbering, assembly.residual.copy()
    walls: dict[Stretch, float] = {}
    for stretch in (wall for wall in floor.walls if wall in numbering.edges):
        unknowns = numbering.edges[stretch][0][:-2]
        area = beam_terms(numbering.stations(stretch), 1.0)[2][:-2]
        ends = residual[unknowns[[1, -2]]] * area[[0, -1]] / area[[1, -2]]
        residual[unknowns[[0, -1]]] -= ends
        walls[stretch] = float(residual[unknowns[1:-1]].sum() + ends.sum()) + direct[stretch]
    points = []
    crossings = {*floor.columns, *(end for wall in floor.walls for end in (wall.start, wall.end))}
    for crossing in sorted(crossings):
        if not (parts := numbering.crossing(crossing)):
            continue
        force, meeting = float(residual[parts[0]]), stretches_at(crossing)
        takers = [stretch for stretch in meeting if stretch in walls]
        if takers and crossing not in singular and not any(s in floor.beams for s in meeting):
            force, rough = _corner_force(floor, fields, crossing), force
            for stretch in takers:
                walls[stretch] += (rough - force) / len(takers)
        column = floor.columns.get(crossing)
        springs = assembly.u[parts[1:]] * ((column.kx, column.ky) if column else 0) + 0.0
        place = cell_name(crossing), point_kind(floor, crossing)
        points.append(Reaction(*place, force, *springs.tolist()))
    return [Reaction(stretch.name, "wall", total) for stretch, total in walls.items()] + points


def _corner_force(floor: Floor, fields: Mapping[Cell, PanelField], crossing: Cell) -> float:
    """Where the slab is smooth, its twisting moments give this more closely than the residual."""
    x, y = floor.place(crossing)
    force = sum(p.force for p in floor.loads if isinstance(p, Point) and (p.x, p.y) == (x, y))
    for cell, sign in zip(around(crossing), (-2, 2, -2, 2), strict=True):
        if cell in fields:
            x0, y0 = floor.place(cell)
            force += sign * fields[cell](np.array([x - x0]), np.array([y - y0]), False)[3].item()
    return float(force)

"""How each column holds the slab.

A sized column holds the plane that best fits w over its footprint: at the crossing, and through
its springs. Each thing held has a multiplier, whose pressure on the slab is one `Grip`.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import load_forces, scattered
from platebook.mechanics.floors.crossings import column_patch, gripped, on_a_line
from platebook.structure.floor import Cell, Floor, cell_name, stretches_at
from platebook.structure.loads import Pressure


class Grip(NamedTuple):
    """Pressures whose work is the plane's w at the crossing (part 0), or one of its slopes."""

    crossing: Cell
    part: int
    flexibility: float
    pressures: list[tuple[Cell, Pressure]]


def grips(floor: Floor, crossing: Cell) -> Iterator[Grip]:
    column, box = floor.columns[crossing], column_patch(floor, crossing)
    if box is None or not (held := gripped(floor, crossing)):
        return
    pieces = [(c, p) for c, p in floor.pieces(Pressure(1.0, *box)) if c is not None]
    guided = {2 - s.axis for s in stretches_at(crossing) if s in floor.guides}
    parts, centre = [part for part in range(3) if part not in guided], floor.place(crossing)
    gram = np.zeros((3, 3))
    for _, piece in pieces:
        x, y, sizes = scattered(*load_forces(piece, np.zeros(0), np.zeros(0), 2))
        shapes = np.array([np.ones_like(x), x - centre[0], y - centre[1]])
        gram += (shapes * sizes) @ shapes.T
    fit = np.zeros((3, 3))
    fit[np.ix_(parts, parts)] = np.linalg.inv(gram[np.ix_(parts, parts)])
    for part in held:
        q, qx, qy = fit[part].tolist()
        plane = Pressure(q, *centre, *box[2:], qx, qy)
        pressures = [(c, Pressure(plane.at(*p.box[:2]), *p.box, qx, qy)) for c, p in pieces]
        yield Grip(crossing, part, 1 / (np.inf, column.kx, column.ky)[part], pressures)


def column_notes(floor: Floor) -> list[str]:
    """Say where a column is not modelled as its file might suggest."""
    nominal, pointed = [], []
    for at, column in floor.columns.items():
        if column.size and on_a_line(floor, at):
            pointed.append(cell_name(at))
        elif not column.size and gripped(floor, at):
            nominal.append(cell_name(at))
    notes = {
        "A spring with no beam turns a square of slab 1/20 of the shortest span wide, since a point"
        " cannot take a moment. Give these columns a size": nominal,
        "A column under a wall or beam carries it at the crossing, whatever its size": pointed,
    }
    return [f"{text}: {_some(names)}." for text, names in notes.items() if names]


def _some(names: list[str]) -> str:
    return ", ".join(names[:8]) + (f" and {len(names) - 8} more" if names[8:] else "")

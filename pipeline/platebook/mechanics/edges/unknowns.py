"""The unknowns of the slope-deflection equations, and how they behave in a mirror."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array, Indices
from platebook.structure.plate import BOTTOM, CORNERS, LEFT, RIGHT, TOP, View

ROTATION, DEFLECTION, CORNER = "rotation", "deflection", "corner"
CORNER_PARTS = ("w", "wx", "wy")
_CORNER_SIDES = tuple(CORNERS.values())


class Unknown(NamedTuple):
    """A rotation or deflection at point `place` of side `where`, or a part of corner `where`."""

    kind: str
    where: int
    place: int

    @property
    def label(self) -> str:
        if self.kind == CORNER:
            return f"{('TL', 'TR', 'BR', 'BL')[self.where]}.{CORNER_PARTS[self.place]}"
        return f"{'TRBL'[self.where]}{self.place + 1}"


@dataclass(frozen=True)
class Layout:
    """All unknowns of a panel: rotations, then deflections, side by side, then the corners.

    There are `nx` points along the top and the bottom, and `ny` along the left and the right.
    """

    nx: int
    ny: int

    def count(self, side: int) -> int:
        return self.nx if side in (TOP, BOTTOM) else self.ny

    @cached_property
    def unknowns(self) -> tuple[Unknown, ...]:
        points = [
            Unknown(kind, side, place)
            for kind in (ROTATION, DEFLECTION)
            for side in range(4)
            for place in range(self.count(side))
        ]
        return (*points, *(Unknown(CORNER, k, part) for k in range(4) for part in range(3)))

    @cached_property
    def index(self) -> dict[Unknown, int]:
        return {unknown: k for k, unknown in enumerate(self.unknowns)}

    def points(self, kind: str, side: int) -> list[int]:
        return [self.index[Unknown(kind, side, place)] for place in range(self.count(side))]

    def edge(self, side: int) -> tuple[list[int], list[int]]:
        """Return the unknowns of an edge's two splines, in the order of `shapes.EdgeShapes`."""
        start, end = (
            self.index[Unknown(CORNER, corner, 0)]
            for corner in {TOP: (0, 1), RIGHT: (1, 2), BOTTOM: (3, 2), LEFT: (0, 3)}[side]
        )
        along, across = (1, 2) if side in (TOP, BOTTOM) else (2, 1)
        return (
            [start, *self.points(DEFLECTION, side), end, start + along, end + along],
            [start + across, *self.points(ROTATION, side), end + across],
        )

    def held(self, edges: str) -> list[int]:
        """Return the unknowns of the C edges and their corners, less those that an S edge fixes."""
        held = {k for side in range(4) if edges[side] == "C" for s in self.edge(side) for k in s}
        fixed = {k for side in range(4) if edges[side] == "S" for k in self.edge(side)[0]}
        return sorted(held - fixed)

    def simple(self, edges: str) -> list[int]:
        """Return the deflections of the S edges, whose reactions a plate with a C edge reports."""
        sides = [side for side in range(4) if edges[side] == "S" and "C" in edges]
        return [k for side in sides for k in self.points(DEFLECTION, side)]

    def mirror(self, view: View) -> tuple[Indices, Array]:
        """Return each unknown's mirror image and the sign that it takes there."""
        images, signs = [], []
        for kind, where, place in self.unknowns:
            if kind == CORNER:
                across, down = _CORNER_SIDES[where]
                image = _CORNER_SIDES.index((view.side(across), view.side(down)))
                flipped = (False, view.mirror_x, view.mirror_y)[place]
            else:
                image = view.side(where)
                flipped = kind == ROTATION and image != where
                if view.mirror_x if where in (TOP, BOTTOM) else view.mirror_y:
                    place = self.count(where) - 1 - place
            images.append(self.index[Unknown(kind, image, place)])
            signs.append(-1.0 if flipped else 1.0)
        return np.array(images), np.array(signs)

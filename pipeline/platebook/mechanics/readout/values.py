"""The results at one point, and the reasons why some of them may not exist."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import hypot, nan
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.structure.loads import Line, Load, Point

ACCURACY = {"deflection": 1e-5, "moment": 1e-4, "stiffness": 1e-4, "reaction": 2e-3}
"""The promised errors, relative to the largest value of that kind in a plate or block."""


@dataclass(frozen=True)
class PointValues:
    """Moments and shears are per unit length. Where a value is NaN, `note` says why."""

    w: float
    Mx: float
    My: float
    Mxy: float
    Qx: float = nan
    Qy: float = nan
    Vx: float = nan
    Vy: float = nan
    note: str = ""


class Gap(NamedTuple):
    """Quantities `first` to `last`, counted in the order of PointValues, have no value."""

    first: int
    note: str
    last: int = 7


UNDER_POINT = Gap(1, "Moments and shears are infinite under a point load; use a patch.")
ON_LINE = Gap(4, "The shear jumps across a line load, and is unbounded at its ends.")
CLAMPED_FREE = Gap(
    1, "Where a clamped edge meets a free one, shear is unbounded and the moment is undefined."
)
FREE_FREE = Gap(4, "The shear is unbounded where two free edges meet.")
NO_SHEARS = Gap(4, "This method gives no shears.")


def point_values(values: Array, gaps: Iterable[Gap], *notes: str) -> PointValues:
    values = np.concatenate([values, np.full(8 - len(values), nan)]) + 0.0
    gaps = list(dict.fromkeys(gaps))
    for gap in gaps:
        values[gap.first : gap.last + 1] = nan
    note = " ".join([*(gap.note for gap in gaps), *notes])
    return PointValues(*values.tolist(), note=note)  # type: ignore[misc]


def load_gaps(loads: Iterable[Load], x: float, y: float, near: float) -> list[Gap]:
    gaps = []
    for load in loads:
        if isinstance(load, Point) and load.force and hypot(load.x - x, load.y - y) <= near:
            gaps.append(UNDER_POINT)
        elif isinstance(load, Line) and load.intensity:
            dx, dy = load.x1 - load.x0, load.y1 - load.y0
            t = ((x - load.x0) * dx + (y - load.y0) * dy) / load.length**2
            at_x, at_y = load.at(min(max(t, 0), 1))
            gaps += [ON_LINE] if hypot(at_x - x, at_y - y) <= near else []
    return gaps

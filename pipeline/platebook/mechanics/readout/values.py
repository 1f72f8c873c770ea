"""The results at one point, and the reasons why some of them may not exist."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import dist, nan
from typing import NamedTuple

from platebook.mechanics.arrays import Array
from platebook.mechanics.readout.design_moments import with_design_moments
from platebook.structure.loads import Load, Place
from platebook.structure.quantities import ACCURACY as ACCURACY
from platebook.structure.quantities import MDX_SAG, MX, MXY


@dataclass(frozen=True)
class PointValues:
    """Moments and shears are per unit length. Where a value is NaN, `note` says why.

    The last four are the Wood-Armer moments for the bottom (sag) and top (hog) bars.
    """

    w: float
    Mx: float
    My: float
    Mxy: float
    Qx: float = nan
    Qy: float = nan
    Vx: float = nan
    Vy: float = nan
    note: str = ""
    Mdx_sag: float = nan
    Mdy_sag: float = nan
    Mdx_hog: float = nan
    Mdy_hog: float = nan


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
    """`values` are the first rows of FIELD, or all of ROWS."""
    values = (values if len(values) > MDX_SAG else with_design_moments(values)) + 0.0
    gaps = list(dict.fromkeys(gaps))
    for gap in gaps:
        values[gap.first : gap.last + 1] = nan
        if gap.first <= MXY and gap.last >= MX:
            values[MDX_SAG:] = nan
    note = " ".join([*(gap.note for gap in gaps), *notes])
    return PointValues(*values[:MDX_SAG].tolist(), note, *values[MDX_SAG:].tolist())  # type: ignore[call-arg]


def load_gaps(loads: Iterable[Load], x: float, y: float, near: float) -> list[Gap]:
    """Return what is undefined under the loads that have no area. Point loads may cancel."""
    under = [p for p in loads if p.power < 2 and p.size and _distance(p.key_points(), x, y) <= near]
    forces = [load.size for load in under if not load.power]
    gaps = [UNDER_POINT] * (abs(sum(forces)) > 1e-9 * sum(map(abs, forces)))
    return gaps + [ON_LINE] * any(load.power for load in under)


def _distance(ends: Sequence[Place], x: float, y: float) -> float:
    (x0, y0), (x1, y1) = ends[0], ends[-1]
    dx, dy = x1 - x0, y1 - y0
    t = min(max(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy or 1), 0), 1)
    return dist((x0 + t * dx, y0 + t * dy), (x, y))

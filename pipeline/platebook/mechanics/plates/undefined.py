"""The places on one plate where a quantity has no value, in theory or on any mesh."""

from collections.abc import Sequence
from math import hypot

from platebook.mechanics.plates.plate_solution import bending_loads
from platebook.mechanics.plates.sharpening import NEAR
from platebook.mechanics.readout.values import CLAMPED_FREE, FREE_FREE, UNDER_POINT, Gap, load_gaps
from platebook.structure.loads import Box, Load
from platebook.structure.plate import Plate
from platebook.structure.quantities import MX

UNRESOLVED = Gap(
    MX,
    "A load stands so close to a support that the moments and shears beside it cannot be resolved,"
    " and may be far larger. Put it on the support, or spread it over its real area.",
)
_FINEST = 4e-4
"""Of the long side. No mesh resolves a load that is nearer to a support, and there two resolutions
can agree on a wrong value. tests/mechanics/test_plate_peaks.py compares with the closed form."""
_REACH = 50  # times _FINEST: how far such a load spoils the field


def gaps_at(plate: Plate, loads: Sequence[Load], x: float, y: float) -> list[Gap]:
    gaps = load_gaps(bending_loads(plate, [p for p in loads if p.power < 2]), x, y, NEAR)
    reach = _REACH * _FINEST * max(1, plate.aspect)
    if any(_distance(load.box, x, y) < reach for _, load in unresolved(plate, loads)):
        gaps.append(UNRESOLVED)
    if min(x, 1 - x) < NEAR and min(y, plate.aspect - y) < NEAR:
        kinds = min(plate.corners(), key=lambda corner: hypot(x - corner[1], y - corner[2]))[3]
        if kinds == "CF":
            gaps.append(CLAMPED_FREE)
        elif kinds == "FF":  # a force here only twists the corner
            gaps = [gap for gap in gaps if gap != UNDER_POINT] + [FREE_FREE]
    return gaps


def unresolved(plate: Plate, loads: Sequence[Load]) -> list[tuple[int, Load]]:
    """Return each load that lies wholly in a sliver beside a support, with that side."""
    found = []
    for load in bending_loads(plate, loads):
        x0, y0, x1, y1 = load.box
        for side, depth in enumerate((y1, 1 - x0, plate.aspect - y0, x1)):
            if plate.edges[side] != "F" and depth < _FINEST * max(1, plate.aspect):
                found.append((side, load))
    return found


def _distance(box: Box, x: float, y: float) -> float:
    return hypot(max(box[0] - x, 0, x - box[2]), max(box[1] - y, 0, y - box[3]))

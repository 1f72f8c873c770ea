"""The places on one plate where theory gives a quantity no value."""

from collections.abc import Sequence
from math import hypot

from platebook.mechanics.plates.plate_solution import bending_loads
from platebook.mechanics.plates.sharpening import NEAR
from platebook.mechanics.readout.values import CLAMPED_FREE, FREE_FREE, UNDER_POINT, Gap, load_gaps
from platebook.structure.loads import Load
from platebook.structure.plate import Plate


def gaps_at(plate: Plate, loads: Sequence[Load], x: float, y: float) -> list[Gap]:
    gaps = load_gaps(bending_loads(plate, [p for p in loads if p.power < 2]), x, y, NEAR)
    if min(x, 1 - x) < NEAR and min(y, plate.aspect - y) < NEAR:
        kinds = min(plate.corners(), key=lambda corner: hypot(x - corner[1], y - corner[2]))[3]
        if kinds == "CF":
            gaps.append(CLAMPED_FREE)
        elif kinds == "FF":  # a force here only twists the corner
            gaps = [gap for gap in gaps if gap != UNDER_POINT] + [FREE_FREE]
    return gaps

"""What is read off a tank's walls, in units of its height."""

from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from platebook.mechanics.plates.copies import is_even
from platebook.mechanics.plates.design_cases import refined_summary
from platebook.mechanics.plates.plate_solution import PlateSolution
from platebook.mechanics.plates.probe import Probe
from platebook.mechanics.plates.resolution import DEFAULT_LEVEL
from platebook.mechanics.plates.summary import Key, Summary
from platebook.mechanics.plates.tank_walls import solve_walls
from platebook.mechanics.plates.tenth_points import Grids, refined_grids
from platebook.mechanics.readout.values import PointValues
from platebook.structure.plate import LEFT, RIGHT
from platebook.structure.quantities import KIND_POWERS, QUANTITIES, ROWS
from platebook.structure.tank import Tank, WallLoads

PULLED_BY = {"left": RIGHT, "right": LEFT}
"""A wall's direct tension at each corner is the reaction on this side of the other wall."""

_SWAY = (
    "The corners are taken as held in place. With a free top and a free base nothing holds them,"
    " and a lopsided load would sway the tank: the true values may be much larger."
)
_ROW_POWERS = np.array([QUANTITIES[name].power for name in ROWS], dtype=float)


class Tension(NamedTuple):
    """The direct tension in a wall at its two corners, per unit height. A NaN has a note."""

    left: float
    right: float
    note: str = ""


class Walls:
    """Each of `probes` reads one wall in units of its own side."""

    def __init__(self, tank: Tank, loads: WallLoads) -> None:
        self.tank, self.loads = tank, loads
        levels = cache(lambda level: solve_walls(tank, loads, level))

        def probe(k: int) -> Probe:
            def wall(level: int) -> PlateSolution:
                return levels(level)[k]

            own = [load.normalised(0, 0, tank.sides[k]) for load in loads[k]]
            return Probe(tank.plates[k], own, wall)

        self.probes = probe(0), probe(1)

    def at(self, wall: int, x: float, y: float) -> PointValues:
        """x is a fraction of the wall, and y of the height."""
        side = self.tank.sides[wall]
        found = self.probes[wall].at(x, y / side)
        return replace(found, **{n: getattr(found, n) * side ** QUANTITIES[n].power for n in ROWS})

    def tension(self, wall: int, y: float) -> Tension:
        left, right = self.at(1 - wall, 1, y), self.at(1 - wall, 0, y)
        notes = dict.fromkeys(values.note for values in (left, right) if values.note)
        return Tension(0.0 - left.Vx, right.Vx, " ".join(notes))


@dataclass(frozen=True)
class WallCase:
    summary: Summary
    grids: Grids


def is_symmetric(tank: Tank, loads: WallLoads) -> bool:
    """Whether the right half of every wall mirrors the left."""
    walls = zip(tank.plates, tank.sides, loads, strict=True)
    return all(is_even(plate, [p.normalised(0, 0, s) for p in own], 0) for plate, s, own in walls)


def cautions(tank: Tank, loads: WallLoads) -> list[str]:
    return [_SWAY] if tank.top == tank.base == "F" and not is_symmetric(tank, loads) else []


def tension_keys(corner: str) -> tuple[Key, ...]:
    """Return the other wall's keys for the largest tension, the least, and the whole pull."""
    side = PULLED_BY[corner]
    return Key("V", "max", side), Key("V", "min", side), Key("R", "total", side)


def tank_case(tank: Tank, loads: WallLoads) -> list[WallCase]:
    """Beside a free edge, the default level's estimate leaves the direct tension two digits."""
    first, cases = DEFAULT_LEVEL + ("F" in tank.edges), []
    for probe, side in zip(Walls(tank, loads).probes, tank.sides, strict=True):
        summary, grids = (
            refined_summary(probe.level, first=first),
            refined_grids(probe.level, first),
        )
        cases.append(WallCase(_summary(summary, side), _grids(grids, side)))
    return cases


def _summary(summary: Summary, side: float) -> Summary:
    values = {
        key: found._replace(value=found.value * side ** KIND_POWERS[key.kind])
        for key, found in summary.values.items()
    }
    return replace(summary, values=values, scale=_scales(summary.scale, side))


def _grids(grids: Grids, side: float) -> Grids:
    factors = side ** _ROW_POWERS[:, None, None]
    return replace(
        grids,
        tenths=grids.tenths * factors,
        error=grids.error * factors,
        scale=_scales(grids.scale, side),
        drawn=grids.drawn * factors[: len(grids.drawn)],
    )


def _scales(scales: dict[str, float], side: float) -> dict[str, float]:
    return {kind: size * side ** KIND_POWERS[kind] for kind, size in scales.items()}

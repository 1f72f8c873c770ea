"""`solve_tank`: any point of the joined walls of a rectangular tank."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from platebook.api.side_shares import fraction
from platebook.api.threads import one_thread
from platebook.inputs.document import from_value
from platebook.inputs.load_entries import read_plate_loads
from platebook.inputs.tank_entries import on_each_wall, read_tank, read_wall
from platebook.mechanics.plates.tank_cases import Tension, Walls, cautions
from platebook.mechanics.readout.values import PointValues
from platebook.structure.tank import in_heights


class TankResult:
    """A tank with H = D = 1 under its loads. `wall` is "length" or "width"."""

    def __init__(self, walls: Walls) -> None:
        self._walls, self._cautions = walls, cautions(walls.tank, walls.loads)

    def at(self, wall: str, x_over_wall: float, y_over_height: float) -> PointValues:
        """Return the coefficients at a point. What is infinite or undefined is NaN, with a note.

        x runs from the wall's left corner, seen from inside, and y down from the top.
        """
        x, y = fraction(x_over_wall, "x_over_wall"), fraction(y_over_height, "y_over_height")
        with one_thread():
            found = self._walls.at(read_wall(from_value(wall, "at", "wall")), x, y)
        return replace(found, note=" ".join([found.note, *self._cautions]).strip())

    def tension(self, wall: str, y_over_height: float) -> Tension:
        """Return the direct tension per unit height, at the wall's `left` and `right` corners."""
        y = fraction(y_over_height, "y_over_height")
        with one_thread():
            return self._walls.tension(read_wall(from_value(wall, "tension", "wall")), y)


def solve_tank(
    length: float,
    width: float,
    poisson: float,
    *,
    top: str = "free",
    base: str = "clamped",
    load: str | Mapping[str, Any] | Sequence[Mapping[str, Any]] = "hydrostatic",
) -> TankResult:
    """Solve a tank of height 1, whose walls are joined at the corners.

    `top` and `base` are free, simple or clamped. `load` is as for `solve_plate`. It pushes
    outwards, and stands at the same fractions of every wall.
    """
    given = {"length": length, "width": width, "poisson": poisson, "top": top, "base": base}
    fields = from_value(given | {"load": load}, "solve_tank").entries()
    tank = read_tank(fields)
    loads = on_each_wall(tank, lambda side: read_plate_loads(fields["load"], side, 1.0))
    return TankResult(Walls(tank, in_heights(loads, 1.0, 1.0)))

"""`solve_plate`: any point of any plate."""

from collections.abc import Mapping, Sequence
from typing import Any

from platebook.api.side_shares import fraction
from platebook.api.threads import one_thread
from platebook.inputs.document import from_value
from platebook.inputs.load_entries import read_plate_loads
from platebook.inputs.plate_entries import read_plate
from platebook.mechanics.plates.probe import Probe
from platebook.mechanics.readout.values import PointValues


class PlateResult:
    """A plate with a = D = 1 under its loads."""

    def __init__(self, probe: Probe) -> None:
        self._probe = probe

    def at(self, x_over_a: float, y_over_b: float) -> PointValues:
        """Return the coefficients at a point. What is infinite or undefined is NaN, with a note."""
        x, y = fraction(x_over_a, "x_over_a"), fraction(y_over_b, "y_over_b")
        with one_thread():
            return self._probe.at(x, y * self._probe.plate.aspect)


def solve_plate(
    edges: str | Mapping[str, str],
    aspect: float,
    poisson: float,
    load: str | Mapping[str, Any] | Sequence[Mapping[str, Any]] = "uniform",
) -> PlateResult:
    """Solve one plate in the converged model.

    `edges` run top, right, bottom, left, and `aspect` is b/a. `load` is "uniform", "hydrostatic",
    or loads in the floor file's form with positions as fractions of the sides.
    """
    given = {"edges": edges, "aspect": aspect, "poisson": poisson, "load": load}
    fields = from_value(given, "solve_plate").entries()
    plate = read_plate(fields)
    return PlateResult(Probe(plate, read_plate_loads(fields["load"], 1.0, plate.aspect)))

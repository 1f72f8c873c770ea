"""The short way to a point must be as good as a refined solution, wherever it is taken."""

import numpy as np
import pytest

from platebook.mechanics.plates.plate_solution import solve
from platebook.mechanics.plates.smooth_plate import SmoothPlate, is_clear
from platebook.structure.loads import Pressure
from platebook.structure.plate import STABLE_PATTERNS, Plate
from platebook.structure.quantities import ACCURACY

KINDS = {"deflection": slice(0, 1), "moment": slice(1, 4), "reaction": slice(4, 8)}


def shares_of_the_allowed_error(plate, load):
    places = np.array([0, 0.03, 0.091, 0.18, 0.22, 0.301, 0.42]) * plate.short
    x, y = (np.r_[places, 0.3 * side, side / 2, side - places] for side in (1, plate.aspect))
    clear = np.array([[is_clear(plate, s, t) for t in y] for s in x])
    exact = solve(plate, [[load]], level=3)[0].grid(x, y, shears=True)[:, clear]
    smooth = SmoothPlate(plate, [load])
    found = np.array([smooth.point(x[i], y[j]) for i, j in np.argwhere(clear)]).T
    return [
        np.abs(found - exact)[rows].max() / np.abs(exact[rows]).max() / ACCURACY[kind]
        for kind, rows in KINDS.items()
    ]


@pytest.mark.parametrize("edges", STABLE_PATTERNS)
def test_every_clear_point_meets_the_promise(edges):
    """A mesh is at its coarsest on a rung: at ratios of 2, 4.5 and 10, or their reciprocals."""
    rng = np.random.default_rng(STABLE_PATTERNS.index(edges))
    aspect = rng.choice([1.17, 2, 4.5, 10]) ** rng.choice([-1, 1])
    slopes = rng.choice([0, 0, -0.7, 1.3], 2) / [1, aspect]
    plate = Plate(edges, aspect, rng.choice([0, 0.3, 0.5]))
    assert max(shares_of_the_allowed_error(plate, Pressure(1, 0, 0, 1, aspect, *slopes))) < 1

"""Loads that strain the mesh: very near an edge, very small, or narrow and touching an edge."""

from dataclasses import astuple
from itertools import product

import numpy as np
import pytest

from platebook import solve_plate
from platebook.mechanics.plates.levy import levy
from platebook.mechanics.plates.plate_solution import solve
from platebook.structure.loads import Point, Pressure
from platebook.structure.plate import Plate
from platebook.structure.quantities import ACCURACY, VX

ASPECT = 1.3


def assert_as_promised(edges, load, exact, x, y):
    solved = solve_plate(edges, ASPECT, 0.2, load)
    found = np.array([[astuple(solved.at(s, t / ASPECT))[:8] for t in y] for s in x])
    errors, sizes = np.abs(found.transpose(2, 0, 1) - exact), np.abs(exact)
    for kind, rows in ("deflection", [0]), ("moment", [1, 2, 3]), ("reaction", [4, 5, 6, 7]):
        assert errors[rows].max() < ACCURACY[kind] * sizes[rows].max(), kind


@pytest.mark.parametrize(("top", "gap"), list(product("CSF", (0.01, 0.05))))
def test_a_point_load_beside_an_edge(top, gap):
    x, y = 0.37 + gap * np.array([-1.1, 0, 0.4, 6]), gap * np.array([0, 0.5, 1.6, 8])
    exact = levy(Plate(f"{top}SCS", ASPECT, 0.2), Point(1, 0.37, gap), x, y, int(25 / gap))
    assert_as_promised(f"{top}SCS", {"point": 1, "at": [0.37, gap / ASPECT]}, exact, x, y)


@pytest.mark.parametrize(
    ("top", "side", "gap"), [("C", 0.02, 0), ("F", 0.02, 0), ("C", 2e-4, 0.02)]
)
def test_a_small_patch_at_an_edge(top, side, gap):
    """Outside the patch, it is the sum of point loads at its Gauss points."""
    plate = Plate(f"{top}SCS", ASPECT, 0.2)
    x, y = np.array([0.33, 0.37, 0.4, 0.7]), np.array([0.04, 0.1, 0.5, *[0.0] * bool(gap)])
    t, weights = np.polynomial.legendre.leggauss(5)
    exact = sum(
        levy(plate, Point(u * v / 4, 0.37 + side * i, gap + side * j), x, y, 600)
        for (i, u), (j, v) in product(zip((t + 1) / 2, weights, strict=True), repeat=2)
    )
    corners = {"from": [0.37, gap / ASPECT], "to": [0.37 + side, (gap + side) / ASPECT]}
    assert_as_promised(plate.edges, {"patch": side**-2} | corners, exact, x, y)


@pytest.mark.parametrize("level", [1, 3])
def test_round_off_stays_out_of_the_shear_at_a_walls_corner(level):
    """On a hinged base the side's reaction dies away at the corner. Its peak is about 0.06."""
    fill = Pressure(0, 0, 0.2, 1, 0.33, 0, 1 / 0.13)
    solution = solve(Plate("FCSC", 0.33, 0.2), [[fill]], level)[0]
    reaction = solution.grid(np.zeros(1), 0.33 * np.array([0.9995, 0.9999]), shears=True)[VX, 0]
    assert (reaction > 0).all()
    assert (reaction < [2e-3, 5e-4]).all()

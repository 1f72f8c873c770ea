"""Joined tank walls against the PCA's tables, a frame, a series and statics."""

import csv
from dataclasses import astuple
from functools import cache

import numpy as np
import pytest

from platebook import InputError, solve_plate, solve_tank
from platebook.mechanics.plates.summary import Key
from platebook.mechanics.plates.tank_cases import tank_case
from platebook.mechanics.plates.tank_walls import solve_walls
from platebook.structure.loads import Line, Point, Pressure
from platebook.structure.plate import LEFT, RIGHT
from platebook.structure.quantities import ACCURACY, MX, VX
from platebook.structure.tank import WALLS, Tank
from support import ROOT

KINDS = {"deflection": slice(0, 1), "moment": slice(1, 4), "reaction": slice(4, 8)}


def assert_as_promised(found, exact):
    """Both are [place, quantity]."""
    errors, sizes = np.abs(np.subtract(found, exact)), np.abs(exact)
    for kind, rows in KINDS.items():
        assert errors[:, rows].max() < ACCURACY[kind] * sizes[:, rows].max(), kind


def test_the_published_tanks():
    solved = cache(solve_tank)
    with open(ROOT / "reference" / "published_tanks.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 40
    for row in rows:
        sides = row["length_over_height"], row["width_over_height"]
        tank = solved(*sides, row["poisson"], top=row["top"], base=row["base"], load=row["load"])
        found = tank.at(row["wall"], float(row["x_over_wall"]), float(row["y_over_height"]))
        value = 1000 * (
            abs(found.Mxy) if row["quantity"] == "Mxy" else getattr(found, row["quantity"])
        )
        assert value == pytest.approx(float(row["printed"]), abs=1), row  # the last digit


def test_beside_a_free_corner_it_agrees_with_ngsolve():
    """From a quarter of the tank, in HHJ elements of degree 7 graded down to 0.004 at the corner.
    The `recomputed` column of the published file is up to 0.2 out at the first two places."""
    tank = solve_tank(4, 2, 0.2, load="uniform")
    found = [1000 * tank.at("length", *place).Mx for place in ((0, 0.1), (0, 0.2), (0.1, 0))]
    assert found == pytest.approx([-323.0335, -266.5737, -28.0476], abs=0.005)
    assert 1000 * tank.at("length", 0.1, 0).w == pytest.approx(24.15937, abs=1e-4)


@pytest.mark.parametrize(("top", "base"), [("free", "clamped"), ("clamped", "simple")])
def test_a_square_tanks_corners_do_not_turn(top, base):
    tank = solve_tank(2, 2, 0.3, top=top, base=base)
    plate = solve_plate([top, "C", base, "C"], 0.5, 0.3, "hydrostatic")
    places = [(0.5, 0), (0, 0.4), (0.3, 0.6), (1, 0.8), (0.4, 1)]
    powers = 2.0 ** np.array([4, 2, 2, 2, 1, 1, 1, 1])
    exact = [astuple(plate.at(*place))[:8] * powers for place in places]
    assert_as_promised([astuple(tank.at("width", *place))[:8] for place in places], exact)


@pytest.mark.parametrize(("L", "W"), [(3, 1.2), (0.1, 10)])
def test_with_no_top_or_base_it_is_a_closed_frame(L, W):
    tank = solve_tank(L, W, 0, top="free", base="free", load="uniform")
    corner = -(L**3 + W**3) / (12 * (L + W))
    for wall, side, other in ("length", L, W), ("width", W, L):
        assert tank.at(wall, 1, 0.3).Mx == pytest.approx(corner, rel=1e-5)
        assert tank.at(wall, 0.5, 0.3).Mx == pytest.approx(corner + side**2 / 8, rel=1e-5)
        assert tank.tension(wall, 0.3)[:2] == pytest.approx([other / 2] * 2, rel=2e-3)
        assert not tank.at(wall, 0.5, 0.3).note


def series(L, W, nu, forces, x, y):
    """Sines down the height of a hinged top and base. Along the unfolded walls, each harmonic is
    an endless strip under the forces (x, y), and under two reactions that hold the corners."""
    alpha, images = np.pi * np.arange(1, 1500)[:, None], (L + W) * np.arange(-5, 6)

    def strip(offset, order):
        t, sign = alpha * np.abs(offset + images), -np.sign(offset + images)
        return (sign**order * (1 - order + t) * np.exp(-t) * alpha ** (order - 3) / 4).sum(axis=1)

    def loaded(s, order):
        return sum(2 * np.sin(alpha[:, 0] * b) * strip(s - a, order) for a, b in forces)

    own, other = strip(0, 0), strip(L, 0)
    matrix = np.array([[own, other], [other, own]]).transpose(2, 0, 1)
    held = np.linalg.solve(matrix, np.array([loaded(0, 0), loaded(L, 0)]).T[..., None])[..., 0]

    def d(i, j):
        shape = loaded(x, i) - held[:, 0] * strip(x, i) - held[:, 1] * strip(x - L, i)
        return shape @ (alpha**j * np.sin(alpha * y + j * np.pi / 2))[:, 0]

    moments = -d(2, 0) - nu * d(0, 2), -d(0, 2) - nu * d(2, 0), (1 - nu) * d(1, 1)
    shears = [(-d(3, 0) - k * d(1, 2), -d(0, 3) - k * d(2, 1)) for k in (1, 2 - nu)]
    return d(0, 0), *moments, *shears[0], *shears[1]


@pytest.mark.parametrize("x", [0.3, 0.98])
def test_a_lopsided_load_goes_round_the_tank(x):
    L, W, y = 1.7, 0.8, 0.35
    tank = solve_tank(L, W, 0.2, top="hinged", base="hinged", load={"point": 1, "at": [x, y]})
    exact = cache(lambda s, t: series(L, W, 0.2, [(x * L, y), (L + x * W, y)], s, t))
    places = [(0, 0.35), (0.02, 0.4), (0.5, 0.2), (0.8, 1), (1, 0.33), (1, 0.35), (1, 0.7)]
    inside = {0: 1e-12, 1: 1 - 1e-12}  # the shear jumps at a corner
    for wall, start, side in ("length", 0, L), ("width", L, W):
        found = [astuple(tank.at(wall, *place))[:8] for place in places]
        assert_as_promised(found, [exact(start + inside.get(s, s) * side, t) for s, t in places])
    pulls = -exact(L + W - 1e-12, 0.4)[VX], exact(L + 1e-12, 0.4)[VX]
    assert tank.tension("length", 0.4)[:2] == pytest.approx(pulls, abs=2e-3 * max(np.abs(pulls)))


@pytest.mark.parametrize("ends", ["FC", "FS", "SS", "SC", "FF"])
def test_each_walls_reactions_balance_its_load(ends):
    tank = Tank(2.6, 0.7, 0.25, *ends)
    loads = tuple(
        (Pressure(0, 0.1 * side, 0.4, 0.7 * side, 1, 0, 2), Line(0.1, 0, 0, side, 0))
        for side in tank.sides
    )
    for wall, own in zip(solve_walls(tank, loads, 1), loads, strict=True):
        total = wall.reactions.edges.sum() + wall.reactions.corners.sum()
        assert total == pytest.approx(sum(load.total for load in own), rel=1e-6)


def test_the_whole_pull_is_the_integral_of_the_tension():
    """On a hinged base each corner has a force too, which is no part of the pull."""
    tank = Tank(2.6, 0.7, 0.25, "C", "S")
    loads = tuple((Pressure(1, 0, 0, side, 1, 1 / side),) for side in tank.sides)
    solved = solve_tank(2.6, 0.7, 0.25, top="C", base="S", load={"varying": [1, 2], "along": "x"})
    y, weights = np.polynomial.legendre.leggauss(24)
    pulls = weights / 2 @ [solved.tension("width", (1 + t) / 2)[:2] for t in y]
    totals = tank_case(tank, loads)[0].summary.values
    found = [totals[Key("R", "total", side)].value for side in (RIGHT, LEFT)]
    assert found == pytest.approx(pulls, rel=5e-4)


def test_a_load_beside_a_corner_makes_a_peak_in_the_next_wall():
    tank = Tank(3, 2, 0.2, "S", "C")
    loads = tuple((Point(1, 0.004 * side, 0.43),) for side in tank.sides)
    summary = tank_case(tank, loads)[1].summary
    y = np.linspace(0.3, 0.6, 601)
    field = solve_walls(tank, loads, 3)[1].grid(np.ones(1), y / 2, shears=True)[:, 0]
    assert summary.values[Key("Mx", "min", RIGHT)].value == pytest.approx(field[MX].min(), rel=1e-3)
    assert summary.values[Key("V", "max", RIGHT)].value == pytest.approx(
        -field[VX].min() / 2, rel=5e-3
    )


def test_what_theory_does_not_give_has_a_note():
    tank = solve_tank(3, 2, 0.2)
    for wall in WALLS:
        corner = tank.at(wall, 0, 0)
        assert np.isnan(corner.Mx)
        assert corner.w == 0
        assert "unbounded" in corner.note
        assert np.isnan(tank.tension(wall, 0).left)
        assert "unbounded" in tank.tension(wall, 0).note
    lopsided = {"point": 1, "at": [0.2, 0.5]}
    assert "sway" in solve_tank(3, 2, 0.2, base="free", load=lopsided).at("width", 0.5, 0.5).note


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"length": 12}, r"length.*'12'.*0\.1 to 10"),
        ({"width": -1}, r"width.*'-1'.*0\.1 to 10"),
        ({"top": "guided"}, "top.*'guided'.*free"),
        ({"load": "water"}, "load.*'water'.*hydrostatic"),
        ({"width": 4, "load": {"circle": 1, "at": [0.5, 0.5], "radius": 0.2}}, "the width wall"),
    ],
)
def test_a_bad_tank_is_refused(changes, complaint):
    with pytest.raises(InputError, match=complaint):
        solve_tank(**{"length": 2, "width": 1, "poisson": 0.2} | changes)


def test_a_bad_place_is_refused():
    tank = solve_tank(2, 1, 0.2)
    with pytest.raises(InputError, match=r"wall.*'long'.*length, width"):
        tank.at("long", 0.5, 0.5)
    with pytest.raises(InputError, match=r"y_over_height.*1\.5"):
        tank.at("length", 0.5, 1.5)

"""Laws that every plate obeys, on seeded random plates."""

from math import isnan

import numpy as np
import pytest

from platebook import solve_plate
from platebook.errors import AccuracyError
from platebook.mechanics.plates import design_cases as design
from platebook.mechanics.plates.plate_solution import solve
from platebook.structure.loads import Line, Point, Pressure, uniform
from platebook.structure.plate import STABLE_PATTERNS, Plate

SEEDS = range(12)


def random_plate(seed):
    rng = np.random.default_rng(seed)
    edges = str(rng.choice(STABLE_PATTERNS))
    return rng, edges, 10 ** rng.uniform(-0.7, 0.7), rng.uniform(0, 0.5)


def test_there_are_76_stable_patterns():
    assert len(STABLE_PATTERNS) == 76


@pytest.mark.parametrize("seed", SEEDS)
def test_mirroring_and_rotation(seed):
    rng, (top, right, bottom, left), b, nu = random_plate(seed)
    x, y = rng.uniform(0.1, 0.9, 2)
    own = solve_plate(top + right + bottom + left, b, nu).at(x, y)
    mirror = solve_plate(top + left + bottom + right, b, nu).at(1 - x, y)
    turned = solve_plate(left + top + right + bottom, 1 / b, nu).at(1 - y, x)
    moments = pytest.approx([own.Mx, own.My, own.Mxy], abs=1e-6 * min(1, b) ** 2)
    assert [mirror.w, turned.w * b**4] == pytest.approx([own.w] * 2, rel=1e-6)
    assert [mirror.Mx, mirror.My, -mirror.Mxy] == moments
    assert [turned.My * b**2, turned.Mx * b**2, -turned.Mxy * b**2] == moments


@pytest.mark.parametrize("seed", SEEDS)
def test_reciprocity(seed):
    rng, *plate = random_plate(seed)
    here, there = rng.uniform(0.05, 0.95, (2, 2))
    first, second = (solve_plate(*plate, {"point": 1, "at": at}) for at in (here, there))
    largest = max(first.at(*here).w, second.at(*there).w)
    assert first.at(*there).w == pytest.approx(second.at(*here).w, abs=1e-5 * largest)


@pytest.mark.parametrize("seed", SEEDS)
def test_reactions_balance_every_kind_of_load(seed):
    rng, edges, b, nu = random_plate(seed)
    x0, y0, x1, y1 = *rng.uniform(0, 0.45, 2) * (1, b), *rng.uniform(0.55, 1, 2) * (1, b)
    loads = [Point(2, x0, y1), Line(3, x0, y0, x1, y1), Pressure(1, x0, y0, x1, y1, 2, 1)]
    for load, solution in zip(
        loads, solve(Plate(edges, b, nu), [[p] for p in loads], 1), strict=True
    ):
        total = solution.reactions.edges.sum() + solution.reactions.corners.sum()
        assert total == pytest.approx(load.total, rel=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_a_line_and_a_varying_patch_are_sums_of_point_loads(seed):
    """By reciprocity, w at a point is the load's work on that point's own field."""
    _, edges, b, nu = random_plate(seed)
    unit = solve_plate(edges, b, nu, {"point": 1, "at": [0.8, 0.7]})
    t, weights = np.polynomial.legendre.leggauss(7)
    t, weights = (t + 1) / 2, weights / 2
    x, y = 0.1 + 0.3 * t, 0.2 + 0.2 * t
    w = np.array([[unit.at(i, j).w for j in y] for i in x])
    box = {"from": [0.1, 0.2], "to": [0.4, 0.4]}
    line = solve_plate(edges, b, nu, {"line": 1} | box).at(0.8, 0.7)
    patch = solve_plate(edges, b, nu, {"varying": [1, 3], "along": "x"} | box).at(0.8, 0.7)
    noise = 1e-6 * unit.at(0.8, 0.7).w
    assert line.w == pytest.approx(np.hypot(0.3, 0.2 * b) * weights @ w.diagonal(), 1e-5, noise)
    assert patch.w == pytest.approx(0.06 * b * (weights * (1 + 2 * t)) @ w @ weights, 1e-5, noise)


@pytest.mark.parametrize(
    ("edges", "x", "w", "moment"),
    [
        ("CSFS", 0.5, 5 / 384, 1 / 8),
        ("SCFC", 0.5, 1 / 384, 1 / 24),
        ("FSCC", 0.5, 1 / 192, 1 / 16),
        ("FFFC", 0.5, 17 / 384, -1 / 8),
    ],
)
def test_a_long_plate_is_a_beam(edges, x, w, moment):
    found = solve_plate(edges, 10, 0).at(x, 0.5)
    assert [found.w, found.Mx] == pytest.approx([w, moment], rel=1e-4)


def test_what_is_infinite_or_undefined_has_a_note_and_no_number():
    under = solve_plate("SSSS", 1, 0.3, {"point": 1, "at": [0.5, 0.5]}).at(0.5, 0.5)
    assert under.w == pytest.approx(0.0116008, abs=1e-7)  # Navier's series
    assert isnan(under.Mx) and "infinite" in under.note
    corner = solve_plate("FCCC", 1, 0.3).at(0, 0)
    assert isnan(corner.Vx) and "unbounded" in corner.note


def test_a_case_that_cannot_converge_fails_by_name(monkeypatch):
    monkeypatch.setitem(design.ACCURACY, "moment", 1e-12)
    monkeypatch.setattr("platebook.mechanics.plates.summary.ERROR_FLOOR", 0)
    with pytest.raises(AccuracyError, match=r"CCFC-r1\.5-nu0\.3: the moment"):
        design.design_case(Plate("CCFC", 1.5, 0.3), [uniform(1.5)], strict=True)

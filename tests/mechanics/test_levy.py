"""The converged model against exact series."""

from dataclasses import astuple
from itertools import product

import numpy as np
import pytest

from platebook import solve_plate
from platebook.mechanics.plates.levy import levy
from platebook.structure.loads import Point, hydrostatic, uniform
from platebook.structure.plate import Plate
from platebook.tables.design_tables import design_sections
from platebook.tables.grid_tables import grid_sections
from platebook.tables.model import directly

PATTERNS = [f"{top}S{bottom}S" for top, bottom in product("CSF", repeat=2)]


def test_the_series_itself_agrees_with_naviers_in_every_quantity():
    """Navier's terms are differentiated by hand. Its shears converge slowly."""
    nu, (m, n) = 0.3, np.meshgrid(*[np.arange(1, 1200, 2.0)] * 2)
    p, r = np.pi * m, np.pi * n / 2
    size = 16 / (np.pi**2 * m * n * (p**2 + r**2) ** 2)
    sx, cx, sy, cy = np.sin(0.3 * p), np.cos(0.3 * p), np.sin(0.5 * r), np.cos(0.5 * r)
    terms = [
        sx * sy,
        (p**2 + nu * r**2) * sx * sy,
        (r**2 + nu * p**2) * sx * sy,
        (1 - nu) * p * r * cx * cy,
        p * (p**2 + r**2) * cx * sy,
        r * (p**2 + r**2) * sx * cy,
        p * (p**2 + (2 - nu) * r**2) * cx * sy,
        r * (r**2 + (2 - nu) * p**2) * sx * cy,
    ]
    navier = [np.sum(size * term) for term in terms]
    found = levy(Plate("SSSS", 2, nu), uniform(2), np.array([0.3]), np.array([0.5])).ravel()
    assert found[:4] == pytest.approx(navier[:4], rel=1e-7)
    assert found[4:] == pytest.approx(navier[4:], rel=1e-4)


@pytest.mark.parametrize("load", ["uniform", "hydrostatic", "point"])
@pytest.mark.parametrize("b", [0.1, 0.8, 10])
@pytest.mark.parametrize("edges", PATTERNS)
def test_points_are_within_the_promised_accuracy(edges, b, load):
    acting = {
        "uniform": uniform(b),
        "hydrostatic": hydrostatic(b),
        "point": Point(1, 0.4, 0.45 * b),
    }
    solved = solve_plate(
        edges, b, 0.3, {"point": 1, "at": [0.4, 0.45]} if load == "point" else load
    )
    x, y = np.array([0, 0.2, 0.4, 0.5]), np.array([0, 0.2, 0.42, 0.5, 0.9, 1])
    exact = levy(Plate(edges, b, 0.3), acting[load], x, y * b, 20_000)
    found = np.array([[astuple(solved.at(i, j))[:8] for j in y] for i in x]).transpose(2, 0, 1)
    assert np.abs(found[0] - exact[0]).max() < 1e-5 * np.abs(exact[0]).max()
    assert np.abs(found[1:4] - exact[1:4]).max() < 1e-4 * np.abs(exact[1:4]).max()
    reactions = np.concatenate([(found - exact)[6, 0, 1:-1], (found - exact)[7, 1:, 0]])
    largest = max(np.abs(exact[6, 0, 1:-1]).max(), np.abs(exact[7, 1:, 0]).max())
    assert np.abs(reactions).max() < 2e-3 * largest


@pytest.mark.parametrize("edges", ["SSSS", "CSFS", "FSFS", "CSCS"])
@pytest.mark.parametrize("b", [0.25, 1.5])
def test_every_digit_and_estimate_of_the_grids_is_honest(edges, b):
    plate, tenths = Plate(edges, b, 0.2), np.arange(11) / 10
    tables = grid_sections(directly, plate)[0].tables
    for load, four in ((uniform(b), tables[:4]), (hydrostatic(b), tables[9:13])):
        exact = levy(plate, load, tenths, tenths * b, 20_000)[:4].swapaxes(1, 2)
        for k, table in enumerate(four):
            largest = np.abs(exact[1:] if k else exact[0]).max()
            assert np.abs(table.values - exact[k]).max() <= table.error * largest
            assert (np.abs(table.rounded() - exact[k]) <= 10.0**-table.decimals).all()


@pytest.mark.parametrize("edges", ["SSSS", "CSFS", "FSSS"])
def test_every_digit_of_the_design_tables_is_honest(edges):
    aspects = (0.4, 1.0, 3.0)
    tables = design_sections(directly, edges, 0.3, aspects)[0].tables
    for load, (i, b) in product((uniform, hydrostatic), enumerate(aspects)):
        half = np.linspace(0, 1, 3)
        exact = levy(Plate(edges, b, 0.3), load(b), half, half * b, 200_000)
        known = {f"{name}_centre": exact[k, 1, 1] for k, name in enumerate(["w", "Mx", "My"])}
        known |= {"My_top_mid": exact[2, 1, 0], "Mx_bottom_mid": exact[1, 1, 2]}
        known |= {"V_top_mid": exact[7, 1, 0], "V_right_mid": -exact[6, 2, 1]}
        known["R_bottom_left_corner"] = 2 * exact[3, 0, 2]
        own = [table for table in tables if table.subject.load == load.__name__]
        checked = [(t, j, c.key) for t in own for j, c in enumerate(t.columns) if c.key in known]
        assert len(checked) >= 5
        for table, j, key in checked:
            assert abs(table.rounded()[i, j] - known[key]) <= 10.0 ** -table.decimals[i, j], key

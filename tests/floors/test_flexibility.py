"""Marr's method: his Table 3.1, and the bridge deck with its two corrections."""

import numpy as np
import pandas as pd
import pytest

from platebook import InputError, influence_coefficients, solve_floor
from platebook.mechanics.historic.marr_plate import beam_influence
from platebook.mechanics.plates.levy import levy
from platebook.structure.loads import Point
from platebook.structure.plate import Plate
from support import ROOT, example


def test_printed_influence_coefficients():
    printed = pd.read_csv(ROOT / "reference/marr_influence_printed.csv").query("status == 'agrees'")
    eta = influence_coefficients(7, 6, 6 / 7, 0)
    assert len(printed) == 858
    assert np.abs(eta[printed.point - 1, printed.load_point - 1] - printed.printed).max() <= 2.5e-5


def test_influence_coefficients_of_oblong_cells_approach_levys_series():
    """Under a load a quarter along the span and a quarter across."""
    errors = []
    for nx, ny in (8, 4), (16, 8):
        x, y = np.arange(1, nx) / nx, 1.7 * np.arange(ny + 1) / ny
        exact = levy(Plate("FSFS", 1.7, 0.3), Point(1, 0.25, 1.7 / 4), x, y)[0].T.ravel()
        eta = influence_coefficients(nx, ny, 1.7, 0.3)[:, ny // 4 * (nx - 1) + nx // 4 - 1]
        errors.append(np.abs(eta * 1.7 / (nx * ny) - exact).max() / exact.max())
    assert errors[1] < errors[0] / 1.7 and errors[1] < 0.05  # at the load, where it is slowest


def test_the_beam_table_has_the_textbook_mid_span_deflection():
    assert beam_influence(6)[2, 2] == pytest.approx(6**3 / 48)


def test_corrected_bridge_deck():
    result = solve_floor(example("bridge-deck"), method="flexibility")
    moments = [result.at(35, y).Mx for y in (0, 5, 10, 15)]
    assert moments == pytest.approx([-1.680, -5.415, -7.752, -8.527], abs=1e-3)
    assert result.at(15, 15).w == pytest.approx(417.96, abs=1e-2)
    beam = next(iter(result._analysis.whole.solution().beams.values()))
    assert beam.moment.values[-1] == pytest.approx(-132.7, abs=0.1)
    assert result.total_reaction == pytest.approx(result.total_load, rel=1e-6)


def test_a_general_deck_approaches_the_converged_floor():
    beam = {"EI": 20, "GJ": 6, "weight": 0.5}
    deck = {
        "spans": {"x": [4, 6, 5], "y": [4]},
        "slab": {"D": 1, "poisson": 0.25},
        "supports": dict.fromkeys("ABCD", "simple") | {1: beam, 2: beam | {"EI": 8}},
        "loads": [
            {"uniform": 1, "panels": ["B1"]},
            {"point": 3, "at": [2, 1]},
            {"line": 1, "from": [5, 3], "to": [12, 3]},
            {"patch": 2, "from": [11, 0.5], "to": [13, 2]},
        ],
    }
    exact = solve_floor(deck).at(7, 2)
    found = [solve_floor(deck | {"grid": [n, n]}, method="flexibility").at(7, 2) for n in (8, 32)]
    coarse, fine = (max(abs(v.w / exact.w - 1), abs(v.Mx / exact.Mx - 1)) for v in found)
    assert fine < coarse / 8 and fine < 5e-3


def test_a_two_way_floor_is_refused_by_name():
    with pytest.raises(InputError, match="flexibility method cannot model"):
        solve_floor(example("office-floor"), method="flexibility")

"""The converged model against published tables, as quoted in reference/published_plates.csv."""

import pandas as pd
import pytest

from platebook import solve_plate
from platebook.mechanics.plates.design_cases import Key, design_loads, refined
from platebook.structure.plate import Plate
from support import ROOT

BOOKS = pd.read_csv(ROOT / "reference/published_plates.csv", dtype={"published": str})


@pytest.mark.parametrize("source", BOOKS.source.unique())
def test_agreeing_rows_are_within_a_last_digit_or_two_percent(source):
    for row in BOOKS[(BOOKS.source == source) & (BOOKS.status == "agrees")].itertuples():
        load = {"point": 1, "at": [0.5, 0.5]} if row.load.startswith("point") else row.load
        found = solve_plate(row.edges, row.aspect, row.poisson, load).at(row.x_over_a, row.y_over_b)
        power = {"q b": 1, "q b^2": 2, "q b^4/D": 4}.get(row.multiplier, 0)
        value = getattr(found, row.quantity) / row.aspect**power
        last_digit = 10.0 ** -len(row.published.partition(".")[2])
        expected = pytest.approx(abs(value) if row.quantity[0] == "V" else value, 0.02, last_digit)
        assert float(row.published) == expected, row


def test_values_that_are_often_misquoted():
    def design(edges, aspect, poisson, load="uniform"):
        plate = Plate(edges, aspect, poisson)
        return refined(plate, [[design_loads(plate)[load]]])[0].values

    clamped, corner = design("CCCC", 1, 0.3), design("CSSC", 1, 0.15)
    assert clamped[Key("w", "centre")].value == pytest.approx(0.00126532, abs=5e-9)
    assert clamped[Key("Mx", "centre")].value == pytest.approx(0.022905, abs=5e-7)
    assert clamped[Key("V", "mid", 0)].value == pytest.approx(0.441, abs=5e-4)
    assert design("SSSS", 1, 0.3)[Key("R", "corner", 0)].value == pytest.approx(-0.065, abs=5e-4)
    assert corner[Key("Mx", "centre")].value == pytest.approx(0.0269, abs=5e-5)
    assert corner[Key("Mx", "max")].value == pytest.approx(0.0292, abs=5e-5)
    wall = design("FCCC", 2 / 3, 0.2, "hydrostatic")[Key("My", "mid", 2)].value
    assert wall / (2 / 3) ** 2 == pytest.approx(-0.061, abs=5e-4)

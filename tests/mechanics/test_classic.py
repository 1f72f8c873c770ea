"""The finite-difference model, against Appendices A and B of the slope-deflection thesis."""

import numpy as np
import pandas as pd
import pytest

from platebook import edge_tables
from platebook.mechanics.plates.levy import levy
from platebook.structure.loads import uniform
from platebook.structure.plate import Plate
from support import ROOT


def test_every_agreeing_printed_entry_is_reproduced():
    printed = pd.read_csv(ROOT / "reference/slope_deflection_printed.csv", dtype={"printed": str})
    printed = printed[printed.status == "agrees"]
    ours = pd.concat(
        edge_tables(edges, 1, 0.2, model="classic").assign(edges=edges)
        for edges in printed.edges.unique()
    )
    both = printed.merge(ours, on=["edges", "quantity", "row", "column"], validate="many_to_one")
    last_digit = 10.0 ** -both.printed.str.partition(".")[2].str.len()
    assert len(both) == 4154
    assert ((both.printed.astype(float) - both.value).abs() <= 1.5 * last_digit).all()


@pytest.mark.parametrize("edges", ["FSFS", "CSFS", "SSFS"])
def test_free_edges_approach_levy_at_second_order(edges):
    exact = levy(Plate(edges, 1.5, 0.3), uniform(1.5), np.array([0.5]), np.array([0.75]))
    errors = []
    for points in (3, 7, 15):
        frame = edge_tables(edges, 1.5, 0.3, model="classic", points=points)
        centre = frame.query("quantity == 'centre_load' and column == 'uniform'").value
        errors.append(np.abs(centre.to_numpy()[:2] / exact.ravel()[:2] - 1).max())
    assert errors[0] > 3.5 * errors[1] > 3.5**2 * errors[2]
    assert errors[2] < 3e-3

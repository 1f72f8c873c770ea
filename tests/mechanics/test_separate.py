"""Floors against values from NGSolve, which `python -m benchmarks.separate` makes."""

import numpy as np
import pandas as pd
import pytest

from platebook import solve_floor
from platebook.inputs.document import load
from support import DATA

FLOORS = load(DATA / "separate_floors.yaml", "floor").plain()
POINTS = pd.read_csv(DATA / "separate_floors.csv")
COLUMNS = pd.read_csv(DATA / "separate_columns.csv")


@pytest.mark.parametrize("name", FLOORS)
def test_points_and_column_forces_have_the_promised_accuracy(name):
    result, known = solve_floor(FLOORS[name]), POINTS[POINTS.floor == name]
    found = pd.DataFrame(result.at(x, y) for x, y in zip(known.x, known.y, strict=True))
    for names, limit in (["w"], 1e-3), (["Mx", "My", "Mxy"], 5e-3):
        ours, theirs = found[names].to_numpy(), known[names].to_numpy()
        assert np.abs(ours - theirs).max() < limit * np.abs(theirs).max()
    columns = COLUMNS[COLUMNS.floor == name]
    forces = [result.reactions[column] for column in columns.column]
    assert forces == pytest.approx(columns.force.tolist(), rel=1e-3)
    assert result.total_reaction == pytest.approx(result.total_load, rel=1e-6)

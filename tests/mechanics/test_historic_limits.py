"""The three historic methods model a floor rightly, or refuse it by name."""

import numpy as np
import pytest

from platebook import InputError, solve_floor
from platebook.structure.loads import LOAD_KINDS

FINE = {
    "classic": {"edge_points": 15},
    "flexibility": {"grid": [32, 32]},
    "concentrated-deformation": {"element_size": 0.125},
}
PANEL = {
    "spans": {"x": [4], "y": [4]},
    "slab": {"thickness": 0.02, "E": 1.5e6, "poisson": 0},  # D = 1
    "supports": dict.fromkeys("AB12", "simple"),
}
LOADS = [
    {"uniform": 2},
    {"self_weight": 25},
    {"varying": [1, 4], "along": "y"},
    {"patch": 3, "from": [0.7, 1.1], "to": [2.3, 1.9]},
    {"point": 5, "at": [1.25, 1.5]},
    {"line": 2, "from": [0.4, 0.6], "to": [2.2, 1.9]},
    {"circle": 3, "at": [2.2, 2.1], "radius": 1.7},
]


@pytest.mark.parametrize("method", FINE)
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"supports": PANEL["supports"] | {"2": "guided"}}, r"a guided line \(A2-B2\)"),
        ({"columns": {"B2": {"size": 0.3}}}, r"columns with a size \(column B2\)"),
        ({"columns": {"B2": {"kx": 10}}}, r"rotational springs \(column B2\)"),
        ({"cases": {"dead": [{"uniform": 1}]}}, r"load cases or combinations \(dead\)"),
    ],
)
def test_refusals_name_the_method_the_feature_and_its_place(method, changes, message):
    loads = {} if "cases" in changes else {"loads": LOADS[0]}
    with pytest.raises(InputError, match=f"the {method} method cannot model {message}"):
        solve_floor(PANEL | loads | changes, method=method)


def test_every_declared_load_is_tried():
    forms = {form for kind in LOAD_KINDS for form in kind.FORMS}
    assert forms == {next(iter(load)) for load in LOADS}


@pytest.mark.parametrize("method", FINE)
@pytest.mark.parametrize("load", LOADS, ids=lambda load: next(iter(load)))
def test_a_fine_grid_carries_any_load_as_the_converged_method_does(method, load):
    floor, points = PANEL | {"loads": load}, [(2.5, 2.5), (1, 3), (3, 1), (2.25, 2.25)]
    found, exact = solve_floor(floor | FINE[method], method=method), solve_floor(floor)
    ours, known = (
        np.array([[v.w, v.Mx, v.My] for v in (one.at(*point) for point in points)])
        for one in (found, exact)
    )
    assert (np.abs(ours - known).max(axis=0) < 0.01 * np.abs(known).max(axis=0)).all()
    assert found.total_reaction == pytest.approx(exact.total_load, rel=1e-6)

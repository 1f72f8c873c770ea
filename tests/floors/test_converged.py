"""Floors in the converged model. floors.csv is from a separate whole-floor Ritz solve."""

from math import isnan

import numpy as np
import pandas as pd
import pytest

from platebook import InputError, solve_floor, solve_plate
from platebook.mechanics.floors.comparison import changes
from platebook.tables.floor_report import FloorReport
from support import DATA, FLOORS, example

KNOWN = pd.read_csv(DATA / "floors.csv")
SLAB = {"D": 1, "poisson": 0.3}
PANEL = {"spans": {"x": [1], "y": [1.5]}, "slab": SLAB, "loads": [{"uniform": 1}]}


def errors(result, rows):
    found = pd.DataFrame(result.at(x, y) for x, y in zip(rows.x, rows.y, strict=True))
    pairs = ((found[names].to_numpy(), rows[names].to_numpy()) for names in (["w"], ["Mx", "My"]))
    return [np.abs(ours - known).max() / np.abs(known).max() for ours, known in pairs]


def tables(floor):
    section = FloorReport("f", solve_floor(floor)._analysis).section(figures=False)
    return {
        t.quantity: pd.DataFrame(t.values, [r[0] for r in t.rows], [c.key for c in t.columns])
        for t in section.tables
    }


@pytest.mark.parametrize("name", KNOWN.floor.unique())
def test_reference_floors(name):
    result = solve_floor(FLOORS / f"{name}.yaml")
    w, moments = errors(result, KNOWN[KNOWN.floor == name])
    assert w < 1e-3 and moments < 5e-3
    assert result.total_reaction == pytest.approx(result.total_load, rel=1e-6)


@pytest.mark.parametrize("name", ["three-span", "edge-beams", "corner-supported"])
def test_five_points_give_the_centre_values(name):
    result = solve_floor(example(name, edge_points=5))
    assert max(errors(result, KNOWN[KNOWN.floor == name][:1])) < 1e-3


@pytest.mark.parametrize(("EI", "edges"), [(1e9, "SSSS"), (0, "FSFS")])
def test_beams_tend_to_simple_and_free_edges(EI, edges):
    supports = {"A": "simple", "B": "simple", 1: {"EI": EI}, 2: {"EI": EI}}
    found = solve_floor(PANEL | {"supports": supports}).at(0.4, 0.3)
    exact = solve_plate(edges, 1.5, 0.3).at(0.4, 0.2)
    assert [found.w, found.Mx, found.My] == pytest.approx([exact.w, exact.Mx, exact.My], rel=1e-3)


@pytest.mark.parametrize(
    "load",
    [
        {"point": 2, "at": [0.4, 0.6]},
        {"point": 2, "at": [0.4, 0.3]},
        {"line": 3, "from": [0.4, 0.1], "to": [0.4, 0.9]},
        {"line": 3, "from": [0.1, 0.2], "to": [0.9, 0.8]},
        {"patch": 5, "from": [0.3, 0.5], "to": [0.7, 0.8]},
        {"varying": [1, 4], "along": "y"},
    ],
    ids=str,
)
def test_a_plate_cut_into_four_panels_is_the_same_plate(load):
    supports = {1: "clamped", "C": "simple", 3: "simple", "A": "simple"}
    spans = {"x": [0.4, 0.6], "y": [0.6, 0.4]}
    floor = solve_floor({"spans": spans, "slab": SLAB, "supports": supports, "loads": [load]})
    plate = solve_plate("CSSS", 1, 0.3, load)
    points = [(0.2, 0.4), (0.55, 0.45), (0.6, 0.85), (0.5, 0), (0.7, 0.6)]
    rows = pd.DataFrame(plate.at(*p) for p in points).assign(
        **pd.DataFrame(points, columns=[*"xy"])
    )
    w, moments = errors(floor, rows)
    assert w < 1e-3 and moments < 5e-3


def test_an_overhang_and_its_walls_follow_statics():
    floor = {"spans": {"x": [4, 1.5], "y": [3]}, "slab": {"D": 1, "poisson": 0}}
    result = solve_floor(
        floor | {"supports": {"A": "simple", "B": "simple"}, "loads": {"uniform": 2}}
    )
    assert result.at(4, 1).Mx == pytest.approx(-2 * 1.5**2 / 2, rel=1e-4)
    assert result.at(1, 1).Qx == pytest.approx(4 - 2.25 / 4 - 2, rel=2e-3)
    assert result.reactions["B1-B2"] == pytest.approx(3 * 2 * 5.5**2 / 8, rel=1e-4)


@pytest.mark.parametrize(("kind", "corner"), [("simple", -0.06496), ("clamped", 0)])
def test_walls_and_corners_share_the_load_as_in_the_single_plate(kind, corner):
    square = {"spans": {"x": 1, "y": 1}, "supports": dict.fromkeys("AB12", kind)}
    found = solve_floor(PANEL | square).reactions
    assert [found["A1"], found["A1-B1"]] == pytest.approx([corner, 0.25 - corner], abs=2e-5)


def test_beams_with_springs_and_self_weight_follow_beam_theory():
    beam = {"EI": 1e6, "weight": 3}
    floor = PANEL | {"spans": {"x": [4], "y": [2]}, "loads": [], "supports": {1: beam, 2: beam}}
    found = tables(floor | {"columns": {"all": {"kx": 5e5}}})
    # A spring of 2 EI / L takes half of the fixed-end moment w L² / 12.
    assert found["beams"].moment_start["A1-B1"] == pytest.approx(-2, rel=5e-3)
    assert found["beams"].moment_max["A1-B1"] == pytest.approx(4, rel=5e-3)
    assert found["beams"].shear_max["A1-B1"] == pytest.approx(6, rel=1e-2)
    assert found["reactions"].force.tolist() == pytest.approx([6] * 4)


@pytest.mark.parametrize(
    ("load", "moment", "shears"),
    [
        ({"point": 1, "at": [1.3, 0]}, 1.3 * 2.7 / 4, [2.7 / 4, -1.3 / 4]),
        ({"line": 1, "from": [0, 0], "to": [4, 0]}, 2, [2, -2]),
    ],
)
def test_a_stiff_beam_carries_the_loads_that_stand_on_it(load, moment, shears):
    floor = {"spans": {"x": 4, "y": 2}, "supports": {1: {"EI": 1e6}, 2: {"EI": 1e6}}}
    found = tables(PANEL | floor | {"columns": "all", "loads": load})["beams"].loc["A1-B1"]
    assert found.moment_max == pytest.approx(moment, rel=1e-4)
    assert [found.shear_max, found.shear_min] == pytest.approx(shears, rel=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_random_floors_with_openings_are_reciprocal_and_in_balance(seed):
    rng = np.random.default_rng(seed)
    x, y = rng.uniform(3, 6, 3), rng.uniform(3, 6, 2)
    floor = {
        "spans": {"x": x, "y": y},
        "slab": SLAB,
        "panels": {"B1": "opening", "C2": {"D": 2}},
        "supports": {"A": "clamped", "B2-C2": {"EI": 9, "GJ": 2}, "D1-D2": "simple"},
        "columns": ["B1", "B3", "C2", "D3"],
        "edge_points": 7,
    }
    here, there = [x[0] / 2, y[0] / 3], [x.sum() - 1, y.sum() - 2]
    first, second = (solve_floor(floor | {"loads": {"point": 1, "at": at}}) for at in (here, there))
    assert first.at(*there).w == pytest.approx(second.at(*here).w, abs=1e-5 * first.at(*here).w)
    assert [first.total_reaction, second.total_reaction] == pytest.approx([1, 1], rel=1e-6)


def test_loads_that_stand_on_the_supports_need_no_refinement():
    loads = [{"point": 9, "at": [1, 0.7]}, {"line": 2, "from": [0, 0.2], "to": [0, 1.2]}]
    result = solve_floor(PANEL | {"supports": dict.fromkeys("AB12", "simple"), "loads": loads})
    assert result.at(0.5, 0.5).w == pytest.approx(0, abs=1e-12)
    assert [result.reactions["A1-A2"], result.reactions["B1-B2"]] == pytest.approx([2, 9])
    assert max(changes(result._analysis).values()) < 1e-3


def test_a_column_moment_is_singular_and_has_an_average():
    floor = example("two-panel-flat-slab", average_width=1)
    at_column = solve_floor(floor).at(3, 0)
    assert isnan(at_column.Mx) and "singular" in at_column.note
    averaged = tables(floor)["averaged_moments"]
    assert averaged.Mx["B1"] < -0.675 and averaged.width["B1"] == 1  # worse than q L² / 8


def test_a_large_flat_slab_has_the_deflection_that_finite_elements_approach():
    """Argyris elements give 0.013996 and 0.014020 with 4 and 6 cells, and converge as h²."""
    spans = {"x": [1] * 10, "y": [1] * 10}
    result = solve_floor(PANEL | {"spans": spans, "columns": "all"})
    assert result.at(0.5, 0.5).w == pytest.approx(0.014020 + 0.8 * (0.014020 - 0.013996), rel=1e-3)


THREE = {"spans": {"x": [1, 1, 1], "y": [1]}, "supports": {"A": "clamped"}}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "mechanism"),
        ({"supports": {"A": "simple"}}, "mechanism"),
        ({"columns": ["A1", "B2"]}, "mechanism"),
        (THREE | {"panels": {"B1": "opening"}}, "C1"),
        ({"columns": "all", "loads": {"point": 1, "at": [2, 1]}}, "off the slab"),
        (THREE | {"panels": {"C1": "opening"}, "loads": {"point": 1, "at": [2.5, 0.5]}}, "opening"),
        ({"supports": {"Z": "simple"}}, "no line 'Z'"),
        ({"panels": {"B7": "opening"}}, "no panel 'B7'"),
        ({"columns": "all", "joints": {"A": {"bending": 1}}}, "cannot model joints"),
    ],
)
def test_refusals_give_their_cause(keys, message):
    with pytest.raises(InputError, match=message):
        solve_floor(PANEL | keys)

"""The numbers that `platebook plate` and the design tables read off a plate."""

import json
from dataclasses import replace
from math import isnan, pi

import numpy as np
import pytest

from platebook import solve_plate
from platebook.mechanics.plates.copies import is_even, original, turned
from platebook.mechanics.plates.design_cases import design_case, levels_of, side_rows, summarise
from platebook.mechanics.plates.summary import Key
from platebook.mechanics.readout.design_moments import with_design_moments
from platebook.mechanics.readout.features import plate_features
from platebook.structure.loads import Disc, Line, Point, Pressure, hydrostatic, uniform
from platebook.structure.plate import STABLE_PATTERNS, VIEWS, Plate
from platebook.structure.quantities import ROWS
from platebook.tables.summary_columns import column_name

SLAB = ("--thickness", 0.2, "--E", "30e6", "--poisson", 0.2)
D = 30e6 * 0.2**3 / (12 * 0.96)
EDGES = np.s_[:, 0], np.s_[-1, :], np.s_[:, -1], np.s_[0, :]


@pytest.fixture
def report(cli):
    """Return the command's rows by name, and its warnings."""

    def run(edges, side, *loads, slab=SLAB):
        given = [part for load in loads for part in ("--load", load)]
        found = json.loads(cli("plate", edges, "--a", side, "--b", side, *slab, *given, "--json"))
        rows = (row for name in ("peaks", "reactions", "stresses") for row in found[name])
        return {row["quantity"]: row for row in rows} | {"warnings": found["warnings"]}

    return run


def named(plate, *loads):
    return {column_name(key): value for key, value in design_case(plate, loads).values.items()}


def test_a_load_by_a_wall_does_not_hide_the_walls_peak(report):
    """At the foot of a load beside a long clamped edge, M = -P / π and V = 2 P / (π d)."""
    rows = report("CCCC", 6, "{point: 100, at: [0.5, 0.03]}")
    assert rows["My_top_min"]["value"] == pytest.approx(-31.70, abs=0.005)
    assert rows["My_min"]["value"] == pytest.approx(rows["My_top_min"]["value"])
    assert rows["V_top_max"]["value"] == pytest.approx(200 / pi / 0.18, rel=1e-3)


@pytest.mark.parametrize("distance", [1e-2, 5e-4, 1e-4, 1e-6])
def test_a_load_very_near_an_edge_is_right_or_warned_of(report, distance):
    rows = report("CSFS", 6, f"{{point: 100, at: [0.37, {distance}]}}")
    assert ("cannot be resolved" in " ".join(rows["warnings"])) == (distance < 5e-4)
    for name, exact in (("My_top_min", -100 / pi), ("V_top_max", 200 / pi / 6 / distance)):
        assert rows[name]["value"] == (None if distance < 5e-4 else pytest.approx(exact, rel=2e-3))


def test_uplift_is_reported(report):
    loads = "{patch: 20, from: [0,0], to: [0.3,1]}", "{line: -5, from: [1,0], to: [1,1]}"
    rows = report("FFFC", 3, *loads)
    assert rows["w_min"]["value"] == pytest.approx(-0.00188, abs=5e-6)
    assert rows["w_min"]["x/a"] == 1


def test_what_is_infinite_has_no_number_and_what_is_finite_has_one(report):
    both = report("SSSS", 4, "{point: 9, at: [0.3, 0.4]}", "{point: -2, at: [0.7, 0.6]}")
    assert [both[name]["value"] for name in ("Mx_max", "Mx_min", "My_min")] == [None] * 3
    assert (both["Mx_min"]["x/a"], both["Mx_max"]["x/a"]) == (0.7, 0.3)

    line = report("SSSS", 4, "{line: 9, from: [0.2, 0.3], to: [0.6, 0.3]}")
    assert line["tau_transverse"]["value"] is None and line["sigma_y"]["value"] > 0

    twisted = report("SFFS", 4, "{point: 10, at: [1, 1]}")  # pure twist: w = P x y / (2 D (1 - ν))
    assert twisted["w_max"]["value"] == pytest.approx(10 * 16 / (2 * D * 0.8))
    assert twisted["Mx_max"]["value"] == pytest.approx(0, abs=1e-3)
    assert twisted["tau_xy"]["value"] == pytest.approx(6 * 5 / 0.2**2, rel=1e-4)
    assert twisted["Mdx_hog_min"]["value"] == pytest.approx(-5, rel=1e-4)
    assert not twisted["warnings"]


@pytest.mark.parametrize("edges", ["SSSS", "CCCC", "CFFS"])
def test_a_load_on_a_support_goes_straight_into_it(report, edges):
    rows = report(edges, 4, "{point: 10, at: [0, 0]}", "{line: 1, from: [0.2, 0], to: [0.7, 0]}")
    assert rows["R_top_left_corner"]["value"] == pytest.approx(10)
    assert rows["R_top_total"]["value"] == pytest.approx(2)
    assert rows["sigma_x"]["value"] == rows["w_max"]["value"] == 0


def test_stresses_follow_from_a_strips_statics(report):
    """At ν = 0 a plate with two free edges is a beam: here a propped cantilever, lifted."""
    rows = report("FSFC", 4, "{uniform: -9}", slab=(*SLAB[:-1], 0))
    assert rows["Mx_max"]["value"] == pytest.approx(9 * 16 / 8, rel=1e-4)
    assert rows["Mx_min"]["value"] == pytest.approx(-9 * 16 * 9 / 128, rel=1e-4)
    assert rows["Mx_min"]["coefficient"] == pytest.approx(9 / 128, rel=1e-4)
    assert rows["sigma_x"]["value"] == pytest.approx(6 * 18 / 0.2**2, rel=1e-4)
    assert rows["tau_transverse"]["value"] == pytest.approx(1.5 * 5 / 8 * 36 / 0.2, rel=2e-3)


def test_shear_stress_comes_from_the_shear_and_not_the_reaction(report):
    rows = report("SSSS", 4, "{self_weight: 25}")  # Timoshenko and Woinowsky-Krieger: Q = 0.338 q a
    assert rows["tau_transverse"]["value"] == pytest.approx(1.5 * 0.338 * 5 * 4 / 0.2, rel=2e-3)
    assert rows["V_left_max"]["value"] > 1.25 * rows["Q_left_max"]["value"]
    assert rows["Mdx_sag_max"]["coefficient"] == pytest.approx(0.04420, abs=5e-6)
    assert rows["Mdy_hog_min"]["coefficient"] == pytest.approx(-0.03712, abs=5e-6)


def test_the_theorys_limits_are_warned_of(report, cli):
    assert report("SSSS", 5, "{uniform: 9}")["warnings"] == []
    assert "thicker than" in report("SSSS", 1, "{uniform: 9}")["warnings"][0]
    assert "half the thickness" in report("FFFC", 9, "{uniform: -9}")["warnings"][0]
    assert "thicker than" in cli("plate", "SSSS", "--a", 1, "--b", 1, *SLAB, "--q", 9)


def test_the_mean_beside_a_free_edge_governs_where_it_is_worse():
    found = named(Plate("FCCF", 1, 0), uniform(1))
    assert found["Mx_right_min"].value == pytest.approx(-0.305, abs=5e-4)


@pytest.mark.parametrize(("b", "middle", "peak"), [(2, 0.258, 0.352), (4, 0.250, 0.420)])
def test_the_largest_reaction_need_not_be_at_mid_edge(b, middle, peak):
    found = named(Plate("CCCC", b, 0.2), hydrostatic(b))
    assert found["V_left_mid"].value == pytest.approx(middle, abs=6e-4)
    assert found["V_right_max"].value == pytest.approx(peak, abs=6e-4)


def test_the_moment_under_a_circle_grows_as_the_logarithm():
    """Halving a small circle adds (1 + ν) P ln 2 / (4 π) to the moment at its centre."""
    small, large = (
        solve_plate("CSSF", 1.3, 0.2, {"circle": 1 / (pi * r**2), "at": [0.4, 0.6], "radius": r})
        for r in (0.002, 0.004)
    )
    rise = small.at(0.4, 0.6).Mx - large.at(0.4, 0.6).Mx
    assert rise == pytest.approx(1.2 / (4 * pi) * np.log(2), rel=1e-3)


def random_case(seed):
    """Return a plate with one to three loads of any kind and sign, often small or by an edge."""
    rng = np.random.default_rng(seed)
    plate = Plate(
        str(rng.choice(STABLE_PATTERNS)), 2 ** rng.uniform(-1.5, 1.5), rng.uniform(0, 0.4)
    )
    b = plate.aspect

    def place():
        return (0.02 + 0.96 * rng.beta(0.6, 0.6, 2)) * (1, b)

    def load():
        (x, y), force, half = place(), rng.uniform(-1, 2), rng.uniform(0.002, 0.02) * plate.short
        return [
            Point(force, x, y),
            Line(force, x, y, *place()),
            Disc(force / half**2, x, y, half),
            Pressure(force / half**2, x - half, y - half / 2, x + half, y + half / 2),
            Pressure(force, 0, y, x, b, 1, -2),
        ][rng.integers(5)]

    return plate, [load() for _ in range(rng.integers(1, 4))]


def check_peaks(seed):
    plate, loads = random_case(seed)
    levels = levels_of(plate, loads)
    summary, solution = summarise(levels(2), levels(1)), levels(2)
    near = np.linspace(-0.03, 0.03, 13) * plate.short
    x, y = (
        np.unique(
            np.r_[np.linspace(0, side, 81), *(p.centre[k] + near for p in loads)].clip(0, side)
        )
        for k, side in enumerate((1, plate.aspect))
    )
    field = with_design_moments(solution.grid(x, y, shears=True))
    field[plate_features(plate, loads).hidden(x, y)] = np.nan
    for key, (value, at_x, at_y) in summary.values.items():
        if key.what not in ("max", "min") or isnan(value):
            continue
        names, sign = [key.quantity], 1
        if key.quantity in "VQ":
            *names, sign = ("Qx", "Qy", 1) if key.where is None else side_rows(key.where)[names[0]]
        rows, is_size = [ROWS.index(name) for name in names], names[-1] == "Mxy" or len(names) > 1
        here = solution.grid(np.array([at_x]), np.array([at_y * plate.aspect]), shears=True)
        here, dense = sign * with_design_moments(here)[rows], sign * field[rows]
        dense = dense if key.where is None else dense[0][EDGES[key.where]]
        here, dense = (np.abs(here), np.abs(dense)) if is_size else (here, dense)
        sense, scale = 1 if key.what == "max" else -1, summary.scale[key.kind]
        slack = max(2 * summary.absolute_error(key), 1e-4 * scale)
        assert np.nanmax(sense * dense) <= sense * value + slack, column_name(key)
        assert here.max() == pytest.approx(value, abs=1e-3 * scale), column_name(key)


def check_alike(found, expected, rename=lambda key: (key, 1)):
    for key, (value, _, _) in expected.values.items():
        other, sign = rename(key)
        error = found.absolute_error(other) + expected.absolute_error(key)
        error += 1e-4 * expected.scale[key.kind]
        assert sign * found.values[other].value == pytest.approx(value, abs=error, nan_ok=True), key


def check_copies(seed):
    """The copy is solved directly, and the original is turned into it."""
    plate, loads = random_case(seed)
    case = original(plate, loads)
    even = [is_even(plate, loads, axis) for axis in (0, 1)]
    shared, direct = turned(design_case(*case[:2]), case, even), design_case(plate, loads)
    check_alike(shared, direct)
    key = max(Key("w", "max"), Key("w", "min"), key=lambda key: abs(direct.values[key].value))
    assert shared.values[key][1:] == pytest.approx(direct.values[key][1:], abs=0.02)


def check_negation(seed):
    def swapped(key):
        if key.what == "max" and key.where is None and key.quantity in ("Mxy", "Q"):
            return key, 1
        faces = {"sag": "hog", "hog": "sag"}
        name = key.quantity[:-3] + faces.get(key.quantity[-3:], key.quantity[-3:])
        return Key(name, {"max": "min", "min": "max"}.get(key.what, key.what), key.where), -1

    plate, loads = random_case(seed)
    lifted = design_case(plate, [load.times(-1) for load in loads])
    check_alike(lifted, design_case(plate, loads), swapped)


def check_refinement(seed):
    plate, loads = random_case(seed)
    levels = levels_of(plate, loads)
    check_alike(design_case(plate, loads), replace(summarise(levels(3), levels(2)), rougher={}))


@pytest.mark.parametrize("seed", [*range(8), 123, 148])
def test_no_point_exceeds_a_peak_and_each_peak_is_where_it_is_said_to_be(seed):
    check_peaks(seed)


@pytest.mark.parametrize("seed", range(10, 16))
def test_a_mirrored_or_turned_plate_gives_the_mirrored_or_turned_values(seed):
    check_copies(seed)


@pytest.mark.parametrize("seed", range(20, 23))
def test_negated_loads_swap_the_peaks(seed):
    check_negation(seed)


@pytest.mark.parametrize("seed", range(30, 33))
def test_refinement_moves_no_value_by_more_than_its_error(seed):
    check_refinement(seed)


def test_all_eight_copies_of_a_lopsided_load_share_one_solution():
    plate, loads = Plate("CSFS", 1.5, 0.2), [Pressure(1, 0.1, 0.3, 0.4, 1.2, 2, -0.5)]
    cases = set()
    for view in VIEWS:
        copy = Plate(view.edges(plate.edges), 1 / 1.5 if view.swap else 1.5, 0.2)
        seen = [load.seen(view, 1, 1.5, 1.5 if view.swap else 1) for load in loads]
        cases.add(original(copy, seen)[:2])
    assert len(cases) == 1
    assert not is_even(plate, loads, 0) and is_even(plate, [hydrostatic(1.5)], 0)


def test_an_oblique_line_leaves_each_edge_s_peaks_on_that_edge():
    found = design_case(Plate("CCSF", 1.3, 0.2), [Line(1, 0.3, 0.4, 0.7, 1.0)]).values
    peaks = {key: at for key, at in found.items() if key.what in ("max", "min")}
    for side in range(4):
        across = {at.x if side % 2 else at.y for key, at in peaks.items() if key.where == side}
        assert across == {(0, 1, 1, 0)[side]}

"""Peaks, means and reactions that are easily misread. Each file's comment has the right values."""

from math import isnan

import numpy as np
import pytest
from pytest import approx
from random_floors import SLAB, readings

from platebook import solve_floor
from platebook.inputs.document import load
from platebook.mechanics.floors.comparison import FLOOR_ACCURACY
from platebook.structure.floor import Stretch
from support import DATA

WALLS = dict.fromkeys("AB12", "simple")
BAY = {"spans": {"x": [6], "y": [5]}, "slab": SLAB, "supports": WALLS}


def fault(name, **changes):
    return load(DATA / "faults" / f"{name}.yaml", "floor").plain() | changes


def sound(spec):
    found = readings(spec)
    assert all(error <= FLOOR_ACCURACY[kind] for kind, error in found.errors.items())
    return found


def forces(found):
    return {support.place: support.force.max.value for support in found.supports}


def test_a_load_by_a_wall():
    found = sound(fault("load-by-a-wall"))
    peak = found.lines[Stretch((0, 0), 0)].peak.worst
    assert (peak.value, peak.x) == approx((-31.64, 2.4), abs=0.01)
    assert found.panels[0, 0]["My"].min.value == approx(-31.64, abs=0.01)
    assert isnan(found.panels[0, 0]["My"].max.value)


@pytest.mark.parametrize(
    ("name", "moment", "under"), [("small-patch", "My", 12.55), ("two-patches", "Mx", 28.96)]
)
def test_a_peak_under_a_small_patch(name, moment, under):
    found = sound(fault(name))
    assert getattr(found.points[0].max, moment) == approx(under, abs=0.01)
    assert under - 0.005 <= found.panels[0, 0][moment].max.value < 1.005 * under


def test_a_load_on_a_free_corner():
    found = sound(fault("load-on-a-free-corner", report_at=[[2, 0]]))
    corner, peaks = found.points[0].max, found.panels[0, 0]
    assert (corner.Mx, corner.My, abs(corner.Mxy)) == approx((0, 0, 0.5))
    assert (peaks["Mx"].min.value, peaks["Mx"].min.x) == approx((-2.5, 0), abs=0.05)
    assert np.isfinite([peaks[name].worst.value for name in peaks]).all()


def test_an_opening():
    found = sound(fault("opening"))
    means, edge = found.means[1, 1], found.points[0].max
    assert (means.Mx.max.value, means.My.max.value) == approx((19.3, 34.4), abs=0.1)
    assert (edge.w, edge.Mx, edge.My, edge.Vy) == approx((0.0048472, 19.707, 0, 0), rel=2e-4)


def test_the_shear_does_not_ripple_beside_an_opening():
    """V is zero on the edge, so a hair inside it is too, and there Q is the twist's slope."""
    floor, x = solve_floor(fault("opening")), np.linspace(3.3, 4.7, 29)
    inside = [floor.at(at, 2.499) for at in x]
    assert max(abs(values.Vy) for values in inside) < 0.8  # the walls carry 30
    slope = np.gradient([values.Mxy for values in inside], x, edge_order=2)
    assert [values.Qy for values in inside] == approx(slope, abs=0.8)


def test_a_narrow_overhang():
    found = sound(fault("narrow-overhang", report_at=[[0, 0]]))
    peaks, corner = found.panels[0, 0], found.points[0].max
    assert (peaks["w"].max.value, peaks["Mx"].max.value) == approx((0.009989, 55.2), rel=1e-3)
    assert peaks["My"].max.value == approx(5.7, abs=0.3)
    assert (corner.Mx, corner.My, corner.Mxy) == (0, 0, 0)


@pytest.mark.parametrize("more", [{}, {"edge_points": 15}])
def test_a_wall_s_end(more):
    found = forces(readings(fault("wall-end", **more)))
    assert found["B1-B2"] + found["B2"] + found["B1"] == approx(237.5, rel=0.04 if more else 2e-3)
    assert 0 < found["B1-B2"] < found["B2"] < 237.5


def test_a_wall_keeps_the_reaction_beyond_half_the_averaging_width():
    """Integrate V from the field, where it is smooth. The load's reaction straddles the cut."""
    loads = [{"uniform": 10}, {"point": 80, "at": [5.1, 1.55]}]
    narrow, wide = (solve_floor(fault("wall-end", loads=loads, average_width=w)) for w in (1.6, 3))
    y = np.linspace(1.5, 2.2, 141)
    force = [narrow.at(5 + 1e-6, at).Vx - narrow.at(5 - 1e-6, at).Vx for at in y]
    assert wide.reactions["B2"] - narrow.reactions["B2"] == approx(np.trapezoid(force, y), rel=0.01)


def test_walls_that_meet_under_the_slab_are_singular_unless_they_cross():
    def why(*inner):
        supports = dict.fromkeys(["A", "C", "1", "3", *inner], "simple")
        floor = BAY | {"spans": {"x": [4, 3], "y": [3, 5]}, "supports": supports}
        return solve_floor(floor | {"loads": {"uniform": 5}}).at(4, 3).note

    assert "singular" in why("B1-B2", "A2-B2") and "singular" in why("B", "A2-B2")
    assert why("B", "2") == ""


def test_a_cantilever_s_wall_takes_all_its_load():
    found = forces(sound(BAY | {"supports": {"A": "clamped"}, "loads": {"uniform": 2}}))
    assert found == approx({"A1-A2": 60, "A1": 0, "A2": 0})


def test_both_signs_of_infinity_and_the_end_of_a_line():
    points = [{"point": 9, "at": [1, 1]}, {"point": -9, "at": [4, 3]}]
    peaks = readings(BAY | {"loads": points}).panels[0, 0]
    assert np.isnan([end.value for name in ("Mx", "My") for end in peaks[name]]).all()
    assert peaks["w"].min.value < 0 < peaks["w"].max.value
    peaks = readings(BAY | {"loads": {"line": 4, "from": [1, 1], "to": [3, 2]}}).panels[0, 0]
    assert isnan(peaks["Q"].worst.value) and peaks["Mx"].max.value > 0


def test_a_line_that_crosses_a_plain_grid_line_has_no_end_there():
    floor = BAY | {"spans": {"x": [2, 2, 2], "y": [5]}, "supports": {"A": "simple", "D": "simple"}}
    peaks = readings(floor | {"loads": {"line": 4, "from": [1, 1], "to": [5, 4]}}).panels
    assert [isnan(peaks[i, 0]["Q"].worst.value) for i in range(3)] == [True, False, True]


def test_a_support_moment_is_from_the_worse_side():
    """A beam that twists takes part of a cantilever's moment, which statics gives as q L² / 2."""
    supports = {"A": "clamped", "B": {"EI": 1e9, "GJ": 1e9}, "1": "guided", "2": "guided"}
    floor = {"spans": {"x": [3, 2], "y": [4]}, "slab": SLAB, "supports": supports}
    floor |= {"columns": {"B1": {"kx": 1e9}, "B2": {"kx": 1e9}}, "loads": {"uniform": 6}}
    assert readings(floor).lines[Stretch((1, 0), 1)].middle.worst.value == approx(-12, rel=1e-3)


def test_an_edge_beam_s_end_shear_at_a_clamped_wall():
    """With ν = 0 and a slab far softer than its beams, each is a propped cantilever."""
    beam = {"EI": 1e9, "weight": 8}
    supports = {"A": "clamped", "B": "simple", "1": beam, "2": beam}
    found = readings(BAY | {"supports": supports, "slab": SLAB | {"poisson": 0}, "loads": []})
    shear = found.beams[Stretch((0, 0), 0)].peaks["shear"]
    assert (shear.max.value, shear.min.value) == approx((30, -18), rel=1e-3)


@pytest.mark.parametrize(
    ("supports", "thick", "y", "is_singular"),
    [
        ({"1": "simple"}, ["A1", "A2"], 0, False),
        ({"1": "guided"}, ["A1", "A2"], 0, False),
        ({"1": "clamped", "B": "simple"}, ["A1", "A2"], 0, False),
        ({"1": "simple"}, ["A1", "B1"], 5, False),
        ({"1": "clamped"}, ["A1", "A2"], 0, True),
        ({}, ["A1", "A2"], 0, True),
        ({"1": "simple"}, ["A1"], 5, True),
    ],
)
def test_a_joint_has_a_note_just_where_its_moments_do_not_settle(supports, thick, y, is_singular):
    floor = {"spans": {"x": [4, 6], "y": [5, 3]}, "slab": SLAB, "loads": {"uniform": 5}}
    floor["supports"] = dict.fromkeys("AC3", "simple") | supports
    found = solve_floor(floor | {"panels": {name: {"thickness": 0.3} for name in thick}})
    near, nearer = (found.at(4 + d, y + d) for d in (0.01, 0.001))
    change = max(abs(getattr(near, name) - getattr(nearer, name)) for name in ("Mx", "My", "Mxy"))
    assert change > 0.5 if is_singular else change < 0.1
    at = found.at(4, y)
    assert isnan(at.Mx) == ("a change in the slab" in at.note) == is_singular

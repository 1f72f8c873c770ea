"""The peak search against dense sampling, and Wood-Armer against its definition."""

import numpy as np
import pytest

from platebook.mechanics.plates.plate_solution import solve
from platebook.mechanics.readout.design_moments import sagging
from platebook.mechanics.readout.envelopes import row_bounds
from platebook.mechanics.readout.features import plate_features
from platebook.mechanics.readout.peak_search import INFINITE, ZONE_MEAN, find_peaks
from platebook.mechanics.readout.ranking import Search
from platebook.structure.loads import Disc, Line, Point, Pressure, uniform
from platebook.structure.plate import BOTTOM, LEFT, TOP, Plate
from platebook.structure.quantities import MX, MY, QUANTITIES, QX, QY, ROWS


def peaks(plate, loads, searches):
    (solution,) = solve(plate, [loads], 1)

    def bounds(x, y, shears):
        return row_bounds(solution.grid(x, y, shears)[..., None])

    return find_peaks(bounds, plate_features(plate, loads), searches), bounds


def random_loads(rng, b):
    def place():
        return rng.uniform(0.03, 0.93), b * rng.uniform(0.03, 0.93)

    def patch():
        (x, y), (u, v) = place(), rng.uniform(0.005, 0.06, 2)
        return Pressure(rng.normal() / (u * v * b), x, y, x + u, y + v * b)

    makers = [
        patch,
        patch,
        lambda: Point(rng.normal(), *place()),
        lambda: Line(3 * rng.normal(), *place(), *place()),
        lambda: Disc(1000 * rng.normal(), *place(), 0.015),
    ]
    return [uniform(b).times(3 * rng.normal()), *(makers[k]() for k in rng.integers(5, size=3))]


@pytest.mark.parametrize("seed", range(12))
def test_no_place_beats_a_peak(seed):
    rng = np.random.default_rng(seed)
    edges = rng.choice(["CCCC", "SSSS", "FCCC", "SFSF", "CSFS", "FFFC"]).item()
    plate = Plate(edges, rng.uniform(0.6, 1.8), 0.2)
    loads = random_loads(rng, plate.aspect)
    searches = [Search(row, sign) for row in range(len(ROWS)) for sign in (1, -1)]
    found, bounds = peaks(plate, loads, searches)
    x, y = np.linspace(0, 1, 151), np.linspace(0, plate.aspect, 151)
    x, y = (np.union1d(s, [load.centre[k] for load in loads]) for k, s in enumerate((x, y)))
    values = np.where(plate_features(plate, loads).hidden(x, y), np.nan, bounds(x, y, True)[0])
    kinds = np.array([QUANTITIES[name].kind for name in ROWS])
    for (row, sign, _), peak in zip(searches, found, strict=True):
        scale = np.nanmax(np.abs(values[kinds == kinds[row]]))
        if peak.note != INFINITE:
            slack = 2e-3 if kinds[row] == "reaction" else 2e-5
            assert np.nanmax(sign * values[row]) <= sign * peak.value + slack * scale, ROWS[row]
            there = bounds(np.array([peak.x]), np.array([peak.y]), True)[0, row].item()
            assert there == pytest.approx(peak.value, abs=(1e-3 if peak.note else 1e-9) * scale)


def test_a_load_by_a_wall_does_not_hide_the_support():
    """On a clamped half plane the moment opposite a force is -P / π, however near it is."""
    searches = [Search(MY, -1, TOP), Search(MY, -1), Search(MY, 1), Search(QY, 0, TOP)]
    found, _ = peaks(Plate("CCCC", 1, 0.2), [Point(1, 0.47, 0.03)], searches)
    assert [found[0].value, found[1].value] == pytest.approx([-0.3170] * 2, abs=1e-4)
    assert (found[0].x, found[0].y) == pytest.approx((0.47, 0), abs=1e-3)
    assert np.isnan(found[2].value)
    assert found[3].value == pytest.approx(2 / (np.pi * 0.03), rel=0.01)


@pytest.mark.parametrize(
    ("loads", "infinite"),
    [
        ([Point(1, 0.3, 0.4), Point(-2, 0.6, 0.7)], "X+ X- Y+ Y- Q"),
        ([Point(1, 0.3, 0.4), Point(-1, 0.3, 0.4)], ""),
        ([Point(-1, 0.3, 0)], "X- Q"),  # on a free edge, which no moment crosses
        ([Point(1, 1, 0)], ""),  # on a free corner
        ([Point(1, 0, 0.4), Line(1, 0, 0.2, 0, 0.7)], ""),  # on the wall
        ([Line(1, 0.2, 0.2, 0.5, 0.7)], "Q"),
    ],
)
def test_what_is_infinite(loads, infinite):
    searches = {"X+": (MX, 1), "X-": (MX, -1), "Y+": (MY, 1), "Y-": (MY, -1), "Q": (QX, 0)}
    found, _ = peaks(Plate("FFFC", 1, 0.2), loads, [Search(*s) for s in searches.values()])
    names = [name for name, peak in zip(searches, found, strict=True) if np.isnan(peak.value)]
    assert names == infinite.split()


def test_a_support_moment_that_rises_into_a_corner_gives_its_mean():
    plate = Plate("FCCF", 1, 0)
    found, _ = peaks(plate, [uniform(1)], [Search(MY, -1, BOTTOM), Search(MX, 1, LEFT)])
    assert found[0].value == pytest.approx(-0.305, abs=1e-3)
    assert found[0].note == ZONE_MEAN


def test_wood_armer_is_the_least_steel_that_resists_every_direction():
    mx, my, twist = np.random.default_rng(1).normal(size=(3, 300))
    bars = sagging(mx, my, twist)
    angle = np.linspace(0, np.pi, 721)[:, None]
    c, s = np.cos(angle), np.sin(angle)
    assert ((bars[0] - mx) * c * c + (bars[1] - my) * s * s - 2 * twist * s * c).min() > -1e-12
    along_x = np.maximum(mx, 0) + np.geomspace(1e-7, 30, 4000)[:, None]
    along_y = np.maximum(my + twist**2 / (along_x - mx), 0)
    assert bars.sum(axis=0) == pytest.approx((along_x + along_y).min(axis=0), abs=1e-2)

"""Al-Ansari and Afzal's method, against their Tables 4 to 7."""

import json

import numpy as np
import pandas as pd
import pytest

from platebook import InputError, estimate_deflection, solve_floor
from platebook.inputs.document import load
from platebook.inputs.outline_file import read_outline
from platebook.mechanics.historic.four_strips import Shape
from support import ROOT

SLAB = {"D": 93.3379, "poisson": 0.3}
LOADS = {"uniform": {"uniform": 12}, "point": {"point": 50}}
SQUARE = {"outline": [[0, 0], [6, 0], [6, 6], [0, 6]], "edges": "clamped", "slab": SLAB}
SQUARE |= {"load": LOADS["uniform"]}
HOLE = [[2, 2], [4, 2], [4, 4], [2, 4]]


def test_printed_deflections_from_outlines_that_have_those_arms():
    printed = pd.read_csv(ROOT / "reference/simplified_deflection_printed.csv", dtype=str)
    rows = printed[printed.status == "agrees"]
    assert len(rows) > 20
    for row in rows.itertuples():
        arms = list(zip(map(float, row.arm_lengths.split()), row.arm_supports, strict=True))
        holes = [[[0.5, -0.2], [1, -0.2], [1, 0.2], [0.5, 0.2]]] if len(arms) == 3 else []
        left, right, up, down = [arms[0], (2, "C"), *arms[1:]] if holes else arms
        x0, x1, y0, y1 = -left[0], right[0], -up[0], down[0]
        outline = {
            "outline": [[x0, y0], [x1, y0], [x1, y1], [x0, y1]],
            "edges": [up[1], right[1], down[1], left[1]],
            "holes": holes,
            "slab": SLAB,
            "load": LOADS[row.load],
        }
        last_digit = 10.0 ** -len(row.printed.partition(".")[2])
        found = Shape(read_outline(load(outline, "outline"))).at(0, 0)
        assert found == pytest.approx(float(row.printed), abs=last_digit), row


@pytest.mark.filterwarnings("ignore")
def test_arms_end_on_the_sloping_side_of_a_triangle():
    triangle = {"outline": [[0, 0], [4, 0], [0, 4]], "edges": ["clamped", "simple", "clamped"]}
    by_hand = 12 * (1 + 2 + 1 + 2) / 2 / (93.3379 * (12 + 3 / 4 + 12 + 3 / 4))
    assert estimate_deflection(SQUARE | triangle).at(1, 1).w == pytest.approx(by_hand)


def test_a_large_plate_is_warned_about():
    with pytest.warns(UserWarning) as caught:
        estimate_deflection(SQUARE | {"outline": [[0, 0], [9, 0], [9, 9], [0, 9]]})
    verdict, size = (str(warning.message) for warning in caught)
    assert "0.46 times the thin plate's, which is on the unsafe side" in verdict
    assert "size limits" in size


@pytest.fixture
def estimate(cli, tmp_path):
    def run(**changes):
        (tmp_path / "outline.yaml").write_text(json.dumps(SQUARE | changes))
        return json.loads(cli("estimate", tmp_path / "outline.yaml", "--json"))

    return run


def largest(report):
    return next(row for row in report["comparison"] if row["point"] == "plate's largest")


ROOT3 = 3**0.5
RHOMBUS = [[0, 0], [1, 0], [1 + ROOT3 / 2, 0.5], [ROOT3 / 2, 0.5]]
CIRCLE = [[np.cos(t), np.sin(t)] for t in np.arange(120) * np.pi / 60]
TURNED = [[0, 0], [0.8, 0.6], [0.2, 1.4], [-0.6, 0.8]]


@pytest.mark.parametrize(
    ("outline", "edges", "load", "known"),
    [
        (RHOMBUS, "simple", "uniform", 0.000408),  # Morley's skew plate
        ([[0, 0], [2 / ROOT3, 0], [1 / ROOT3, 1]], "simple", "uniform", 1 / 972),  # closed form
        (CIRCLE, "clamped", "uniform", 1 / 64),
        (TURNED, "simple", "point", 0.0116008),  # Navier's series
        (TURNED, ["clamped", "simple"] * 2, "uniform", 0.0019171),  # Lévy's
    ],
)
def test_the_thin_plate_beside_the_estimate_is_the_known_one(estimate, outline, edges, load, known):
    twice = (2 * np.array(outline)).tolist()
    report = estimate(
        outline=twice, edges=edges, load={load: 3}, report_at=np.mean(twice, 0).tolist()
    )
    size = 3 * 2 ** (4 if load == "uniform" else 2) / SLAB["D"]
    assert largest(report)["w_plate"] == pytest.approx(known * size, rel=0.01)
    assert any("outside the shapes and sizes" in warning for warning in report["warnings"])


def test_a_slab_with_a_hole_is_the_floor_with_an_opening(estimate):
    floor = {"spans": {"x": [2, 2, 2], "y": [2, 2, 2]}, "panels": {"B2": "opening"}, "slab": SLAB}
    floor |= {"supports": dict.fromkeys("AD14", "clamped"), "loads": LOADS["uniform"]}
    report = estimate(holes=[HOLE])
    assert largest(report)["w_plate"] == pytest.approx(solve_floor(floor).at(3, 2).w, rel=5e-3)
    assert report["warnings"] == []


def test_a_rhombus_is_told_how_far_out_it_is(estimate):
    report = estimate(outline=RHOMBUS, edges="simple")
    assert "15 times the thin plate's. Do not use" in report["warnings"][0]


def test_a_slit_that_cannot_be_meshed_is_said_to_be_unchecked(estimate):
    report = estimate(outline=[[0, 0], [6, 0], [6, 3], [1, 3.001], [5.3, 3.002], [6, 6], [0, 6]])
    assert "the error is unknown" in report["warnings"][0] and "comparison" not in report


def test_a_thick_outline_is_warned_about(estimate):
    report = estimate(slab={"thickness": 0.9, "E": 30e6, "poisson": 0.2})
    assert "thicker than a tenth" in report["warnings"][0]


@pytest.mark.parametrize(
    ("changes", "point", "message"),
    [
        ({}, (7, 1), "outside the plate"),
        ({"holes": [HOLE]}, (3, 3), "in a hole"),
        ({"outline": [[0, 0], [6, 6], [6, 0], [0, 5]]}, (1, 2), "crosses itself"),
        ({"edges": "free"}, (1, 1), "clamped"),
    ],
)
def test_refusals(changes, point, message):
    with pytest.raises(InputError, match=message):
        estimate_deflection(SQUARE | changes).at(*point)

"""Al-Ansari and Afzal's method, against their Tables 4 to 7."""

import pandas as pd
import pytest

from platebook import InputError, estimate_deflection
from support import ROOT

SLAB = {"D": 93.3379, "poisson": 0.3}
LOADS = {"uniform": {"uniform": 12}, "point": {"point": 50}}
SQUARE = {"outline": [[0, 0], [6, 0], [6, 6], [0, 6]], "edges": "clamped", "slab": SLAB}
SQUARE |= {"load": LOADS["uniform"]}
HOLE = [[2, 2], [4, 2], [4, 4], [2, 4]]


@pytest.mark.filterwarnings("ignore")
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
        found = estimate_deflection(outline).at(0, 0).w
        assert found == pytest.approx(float(row.printed), abs=last_digit), row


def test_arms_end_on_the_sloping_side_of_a_triangle():
    triangle = {"outline": [[0, 0], [4, 0], [0, 4]], "edges": ["clamped", "simple", "clamped"]}
    by_hand = 12 * (1 + 2 + 1 + 2) / 2 / (93.3379 * (12 + 3 / 4 + 12 + 3 / 4))
    assert estimate_deflection(SQUARE | triangle).at(1, 1).w == pytest.approx(by_hand)


def test_a_large_plate_is_warned_about():
    with pytest.warns(UserWarning, match="size limits"):
        estimate_deflection(SQUARE | {"outline": [[0, 0], [9, 0], [9, 9], [0, 9]]})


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

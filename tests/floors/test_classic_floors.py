"""The thesis's examples, against a separate implementation of its method."""

import pytest

from platebook import InputError, solve_floor
from support import example


@pytest.mark.parametrize(
    ("name", "x", "y", "quantity", "known"),
    [
        ("three-span", 1.5, 0.5, "w", "0.002777"),
        ("three-span", 1.5, 0.5, "Mx", "0.03626"),
        ("three-span", 1.5, 0.5, "My", "0.03049"),
        ("three-span", 1, 0.5, "Mx", "-0.03849"),
        ("edge-beams", 0.5, 0.5, "w", "0.005048"),
        ("edge-beams", 0.5, 0.5, "Mx", "0.04933"),
        ("corner-supported", 0.5, 0.5, "w", "0.01967"),
        ("corner-supported", 0.5, 0.5, "Mx", "0.05432"),
        ("two-span-line-load", 0.5, 1.5, "Mx", "9.839"),
        ("two-span-line-load", 0.5, 1.5, "My", "6.365"),
        ("two-span-line-load", 0, 1 + 1 / 6, "Mx", "-1.270"),
        ("two-span-line-load", 0, 1.5, "Mx", "-7.099"),
        ("two-span-line-load", 0, 1 + 5 / 6, "Mx", "-4.153"),
    ],
)
def test_recomputed_values(name, x, y, quantity, known):
    found = getattr(solve_floor(example(name), method="classic").at(x, y), quantity)
    assert found == pytest.approx(float(known), abs=10.0 ** -len(known.split(".")[1]))


def test_an_unsupported_corner_is_refused_by_name():
    with pytest.raises(InputError, match=r"classic method cannot model .*B2"):
        solve_floor(example("corner-supported", columns=["A1", "A2", "B1"]), method="classic")

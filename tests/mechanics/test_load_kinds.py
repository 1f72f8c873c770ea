"""Every declared kind of load, and the closed forms that follow from its terms."""

import numpy as np
import pytest
from pytest import approx

from platebook import solve_floor, solve_plate
from platebook.mechanics.arrays import load_forces, scattered
from platebook.mechanics.closed_forms.half_plane import RIGID, Image, edge_factors
from platebook.mechanics.closed_forms.infinite_plate import each_field, free_field
from platebook.mechanics.closed_forms.sources import gather
from platebook.mechanics.plates.plate_solution import solve
from platebook.structure.loads import LOAD_KINDS, Disc, Line, Load, Point, Pressure
from platebook.structure.plate import VIEWS, Plate
from platebook.structure.quantities import FIELD, ROWS

# Each kind as a value, as the entry of a square plate or floor of side 1, and its total by hand.
EXAMPLES = {
    Point: (Point(2, 0.3, 0.2), {"point": 2, "at": [0.3, 0.2]}, 2),
    Line: (Line(3, 0.1, 0.5, 0.4, 0.1), {"line": 3, "from": [0.1, 0.5], "to": [0.4, 0.1]}, 1.5),
    Pressure: (
        Pressure(1, 0.2, 0.1, 0.5, 0.35, 0, 16),
        {"varying": [1, 5], "along": "y", "from": [0.2, 0.1], "to": [0.5, 0.35]},
        0.225,
    ),
    Disc: (Disc(40, 0.3, 0.2, 0.1), {"circle": 40, "at": [0.3, 0.2], "radius": 0.1}, 0.4 * np.pi),
}
EACH = pytest.mark.parametrize("kind", LOAD_KINDS, ids=lambda kind: kind.__name__)
ORDERS = [(i, j) for i in range(4) for j in range(4 - i)]
X, Y = np.array([0.05, 0.33, 0.8, 0.62]), np.array([0.4, 0.27, 0.7, 0.02])


def test_a_kind_that_lacks_an_operation_cannot_be_made():
    with pytest.raises(TypeError, match="abstract"):
        type("Ring", (Load,), {"total": 1})()


@EACH
def test_its_total(kind):
    load, entry, total = EXAMPLES[kind]
    pieces = list(load.cut([0, 0.28, 1], [0, 0.22, 1]))
    assert [load.total, sum(p.total for p in pieces), load.times(-2).total] == approx(
        [total, total, -2 * total]
    )
    assert load_forces(load, np.array([0.28]), np.array([0.22]), 3)[2].sum() == approx(total)
    floor = {"spans": {"x": [0.28, 0.72], "y": [1]}, "slab": {"D": 1, "poisson": 0.2}}
    assert solve_floor(floor | {"columns": "all", "loads": entry}).total_reaction == approx(total)


@EACH
def test_its_turned_and_mirrored_copies(kind):
    load, plate = EXAMPLES[kind][0], Plate("CSFS", 1, 0.2)
    own = solve(plate, [[load]], 1)[0].grid(X[:, None], Y[:, None], True)[..., 0, 0]
    for view in VIEWS:
        x, y = 1 - X if view.mirror_x else X, 1 - Y if view.mirror_y else Y
        x, y = (y, x) if view.swap else (x, y)
        copy = solve(Plate(view.edges(plate.edges), 1, 0.2), [[load.seen(view, 1, 1)]], 1)[0]
        theirs = copy.grid(x[:, None], y[:, None], True)[..., 0, 0]
        for row, (name, sign) in zip(
            own, (quantity.turned(view) for quantity in FIELD), strict=True
        ):
            assert sign * theirs[ROWS.index(name)] == approx(row, abs=1e-3 * np.abs(row).max())


@EACH
def test_a_plate_and_a_floor_of_one_panel_agree(kind):
    entry, supports = EXAMPLES[kind][1], {"1": "clamped", "B": "simple", "A": "simple"}
    floor = {"spans": {"x": [1], "y": [1]}, "slab": {"D": 1, "poisson": 0.2}, "supports": supports}
    both = solve_floor(floor | {"loads": entry}), solve_plate("CSFS", 1, 0.2, entry)
    ours, theirs = (
        np.array([[getattr(r.at(*p), n) for p in zip(X, Y, strict=True)] for n in ROWS])
        for r in both
    )
    for rows, slack in ((slice(1), 1e-4), (slice(1, 4), 1e-3), (slice(4, 8), 5e-3)):
        assert ours[rows] == approx(theirs[rows], abs=slack * np.abs(theirs[rows]).max())


def image(load, springs, beyond=(0, 0), passed=False):
    factors = edge_factors(0.2, beyond, np.reshape(springs, (2, 1)))[int(passed)]
    form = Image(gather([load])[0], 1, 0.0, 1, -1 if passed else 1, factors)
    return lambda x, y, orders=ORDERS: form.field(x[:, None], y[:, None], orders, None)[..., 0]


@EACH
def test_its_closed_form_is_the_integral_of_a_point_s(kind):
    load, x, y = EXAMPLES[kind][0], X[[0, 2, 3]], Y[[0, 2, 3]] + [0.4, 0, 0]
    fine = np.linspace(0, 1, 21)
    points = [
        Point(p, u, v)
        for u, v, p in zip(*scattered(*load_forces(load, fine, fine, 6)), strict=True)
    ]
    summed = each_field(gather(points)[0], x[:, None], y[:, None], ORDERS).sum(axis=-1)
    assert free_field([load], x, y, ORDERS) == approx(summed, abs=1e-8)


@EACH
def test_each_closed_form_s_derivatives_follow_by_differences(kind):
    load, h = EXAMPLES[kind][0], 1e-5
    for field in (lambda x, y: free_field([load], x, y, ORDERS), image(load, [3, 0.5])):
        rows = dict(zip(ORDERS, field(X, Y), strict=True))
        along = field(X + h, Y) - field(X - h, Y), field(X, Y + h) - field(X, Y - h)
        for (i, j), by_x, by_y in zip(ORDERS, *along, strict=True):
            if i + j < 3:
                assert by_x / (2 * h) == approx(rows[i + 1, j], abs=1e-6)
                assert by_y / (2 * h) == approx(rows[i, j + 1], abs=1e-6)


@EACH
def test_images_meet_their_edge_conditions_but_for_a_polynomial(kind):
    load, x = EXAMPLES[kind][0], np.linspace(0, 0.8, 17)

    def forces(rows, D=1, nu=0.2):
        e = dict(zip(ORDERS, rows, strict=True))
        return np.array(
            [e[0, 0], e[0, 1], D * (e[0, 2] + nu * e[2, 0]), D * (e[0, 3] + (2 - nu) * e[2, 1])]
        )

    def is_polynomial(values):
        return np.abs(np.diff(values, 3)).max() < 1e-10

    free = free_field([load], x, 0 * x, ORDERS)
    for springs, zero in (
        ([RIGID, RIGID], [0, 1]),
        ([RIGID, 0], [0, 2]),
        ([0, RIGID], [1, 3]),
        ([0, 0], [2, 3]),
    ):
        assert is_polynomial(forces(free + image(load, springs)(x, 0 * x))[zero])
    back, onward = (image(load, [0, 0], (2.5, 0.3), passed)(x, 0 * x) for passed in (False, True))
    assert is_polynomial(forces(free + back) - forces(onward, 2.5, 0.3))
    assert not is_polynomial(forces(free))

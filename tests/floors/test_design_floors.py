"""Cases, envelopes, sized columns, guided lines and strips."""

from itertools import compress, product

import numpy as np
import pytest
from pytest import approx
from random_floors import SLAB, read, readings

from platebook import InputError, solve_floor
from platebook.mechanics.floors.survey import read_all
from platebook.mechanics.methods import analyse
from platebook.structure.quantities import ROWS

FLAT = {
    "spans": {"x": [6, 7.2, 5.4], "y": [5, 7]},
    "slab": {"thickness": 0.25, "E": 32e6, "poisson": 0.2},
    "columns": {"all": {"size": [0.4, 0.5], "kx": 2e5, "ky": 3e5}},
    "loads": {"uniform": 12},
}
LOPSIDED = {
    "spans": {"x": [5, 3.2], "y": [4, 2.5]},
    "slab": SLAB,
    "supports": {"A": "simple", "1": "simple", "C": {"EI": 9e4}, "3": {"EI": 6e4}},
    "columns": ["B2", "C3"],
}
LIVE = {
    "A1": [{"uniform": 4, "panels": ["A1"]}, {"patch": 90, "from": [1, 1], "to": [1.4, 1.6]}],
    "B1": [{"uniform": 4, "panels": ["B1"]}],
    "A2": [{"uniform": -3, "panels": ["A2"]}],
}
CASES = {
    "cases": {
        "dead": [{"self_weight": 25}],
        "live": {"loads": [load for share in LIVE.values() for load in share], "pattern": "panels"},
    },
    "combinations": {"ULS": {"dead": 1.35, "live": 1.5}},
}


@pytest.fixture(scope="module")
def patterns():
    """Each pattern as a case of its own, with the factors worked in by hand."""
    cases = {}
    for on in product((0, 1), repeat=len(LIVE)):
        live = [load for share in compress(LIVE.values(), on) for load in share]
        factored = [
            load | {k: 1.5 * load[k] for k in ("uniform", "patch") if k in load} for load in live
        ]
        cases["".join(map(str, on))] = [{"uniform": 1.35 * 5}, *factored]
    return solve_floor(LOPSIDED | {"cases": cases}), list(cases)


def test_an_envelope_is_the_extreme_of_every_pattern(patterns):
    floor, names = patterns
    envelope = solve_floor(LOPSIDED | CASES).envelope("ULS")
    for x, y in np.random.default_rng(0).uniform(0, (8.2, 6.5), (12, 2)):
        found, each = envelope.at(x, y), [floor.case(name).at(x, y) for name in names]
        for name in ROWS:
            values, slack = [getattr(v, name) for v in each], 1e-7 if name == "w" else 0.02
            high, low = getattr(found.max, name), getattr(found.min, name)
            if name.startswith("Md"):
                assert low - slack <= min(values) and max(values) <= high + slack
            else:
                assert (high, low) == approx((max(values), min(values)), abs=slack)
    for place, found in envelope.reactions.items():
        values = [floor.case(name).reactions[place] for name in names]
        assert found == approx((max(values), min(values)), abs=0.02)


def test_each_governing_value_comes_from_the_panels_that_it_names(patterns):
    floor, names = patterns
    found = read_all(analyse(read(LOPSIDED | CASES)).combination("ULS"))
    each = {name: read_all(floor._analysis.case(name)) for name in names}

    def check(pick, slack=0.05):
        for end, worst in enumerate((max, min)):
            reading = pick(found)[end]
            on = "".join(
                str(int(("live", cell) in reading.loaded)) for cell in ((0, 0), (1, 0), (0, 1))
            )
            assert reading.value == approx(pick(each[on])[end].value, abs=slack)
            assert reading.value == approx(
                worst(pick(r)[end].value for r in each.values()), abs=slack
            )

    for cell, name in product(found.panels, ("w", "Mx", "My", "Mxy")):
        check(lambda r: r.panels[cell][name], 1e-6 if name == "w" else 0.05)  # noqa: B023
    for stretch, name in product(found.beams, ("moment", "shear")):
        check(lambda r: r.beams[stretch].peaks[name])  # noqa: B023
    for k in range(len(found.cuts)):
        check(lambda r: r.cuts[k].strips[0].moment)  # noqa: B023


@pytest.mark.parametrize("points", [None, 7])
def test_a_floor_s_own_results_add_its_cases(points):
    floor = solve_floor(LOPSIDED | CASES | ({"edge_points": points} if points else {}))
    dead, live = floor.case("dead"), floor.case("live")
    assert dead.total_load == approx(5 * 8.2 * 6.5) == dead.total_reaction
    assert floor.at(2, 3).Mx == approx(dead.at(2, 3).Mx + live.at(2, 3).Mx)
    with pytest.raises(InputError, match="no combination is named 'SLS'; it has 'ULS'"):
        floor.envelope("SLS")


@pytest.mark.parametrize(
    ("size", "values"),
    [
        (0.1, (0.005463, 0.032845, -0.19632, -0.1453)),
        (0.2, (0.004814, 0.032085, -0.13088, -0.08076)),
    ],
)
def test_an_endless_flat_slab(size, values):
    """A quarter of a bay between four guided lines. The values are a Fourier series'."""
    quarter = {"spans": {"x": [0.5], "y": [0.5]}, "slab": {"D": 1, "poisson": 0.2}}
    quarter |= {"supports": dict.fromkeys("AB12", "guided"), "columns": {"A1": {"size": size}}}
    floor = solve_floor(quarter | {"loads": {"uniform": 1}})
    centre = floor.at(0.5, 0.5)
    found = centre.w, centre.Mx, floor.at(0, 0).Mx, floor.at(size / 2, 0).Mx
    assert found == approx(values, rel=1e-3)
    assert floor.reactions == approx({"A1": 0.25})


def test_sized_columns_with_springs():
    floor = solve_floor(FLAT)
    spans = floor.at(3, 2.5), floor.at(9.6, 8.5)
    assert [v.w for v in spans] == approx([0.0017367, 0.0054095], rel=1e-4)
    assert [m for v in spans for m in (v.Mx, v.My)] == approx([18.55, 8.48, 25.52, 28.91], rel=1e-3)
    found = floor.at(6, 5).Mx, floor.at(6, 5).My, floor.at(6.2, 5).Mx, floor.at(0.2, 5).Mx
    assert found == approx((-136.81, -129.69, -121.15, -111.85), rel=1e-3)


@pytest.mark.parametrize("column", [{"size": [0.4, 0.6]}, {}, None])
def test_one_column_takes_the_moments_that_statics_gives_it(column):
    """It holds a load that is 2 along x and -0.5 along y from it. `None` stands it under beams."""
    floor = {
        "spans": {"x": [1, 3], "y": [2, 1.5]},
        "slab": SLAB,
        "loads": {"point": 10, "at": [3, 1.5]},
    }
    floor |= {"columns": {"B2": (column or {}) | {"kx": 1e5, "ky": 2e5}}}
    beams = {"B": {"EI": 1e5}, "2": {"EI": 1e5}} if column is None else {}
    (support,) = readings(floor | {"supports": beams}).supports
    assert [each.max.value for each in support[2:5]] == approx([10, 20, -5])


def test_half_a_floor_on_a_guided_line_is_the_whole():
    def floor(x, columns, more, loads):
        spans = {"spans": {"x": x, "y": [5, 3]}, "slab": SLAB, "columns": columns}
        return solve_floor(spans | {"supports": {"1": "simple"} | more, "loads": loads})

    loads, sized = [{"uniform": 7}, {"point": 30, "at": [5.5, 2]}], {"size": [0.3, 0.5], "ky": 1e5}
    whole = floor(
        [6, 6], {"A2": {}, "B2": sized, "C2": {}}, {}, [*loads, {"point": 30, "at": [6.5, 2]}]
    )
    half = floor([6], {"A2": {}, "B2": sized | {"ky": 5e4}}, {"B": "guided"}, loads)
    for place in (3, 3), (6, 5), (6, 2), (5.85, 5), (6, 8):
        ours, theirs = half.at(*place), whole.at(*place)
        assert (ours.Mx, ours.My) == approx((theirs.Mx, theirs.My), abs=0.1)
        assert ours.w == approx(theirs.w, abs=1e-7)
    assert half.reactions["B2"] == approx(whole.reactions["B2"] / 2, rel=1e-4)


def test_strips_have_their_widths_and_add_up_to_the_free_moment():
    cuts = {cut.where: cut for cut in readings(FLAT).cuts if (cut.axis, cut.span) == (0, "B-C")}
    widths = {strip.name: strip.width for strip in cuts["mid-span"].strips}
    assert widths == approx({"1": 1.25, "1-2": 2.5, "2": 3, "2-3": 3.5, "3": 1.75})
    left, middle, right = (sum(s.moment.max.value for s in cut.strips) for cut in cuts.values())
    assert middle - (left + right) / 2 == approx(12 * 12 * 6.8**2 / 8, rel=1e-3)
    assert [cut.total for cut in cuts.values()] == approx(
        [c.statics for c in cuts.values()], rel=1e-3
    )


def test_the_published_tables_give_the_same_floor():
    spec = LOPSIDED | {"loads": [{"uniform": 6}, *LIVE["A1"]]}
    default, tables = solve_floor(spec), solve_floor(spec | {"edge_points": 31})
    for place in (2, 2), (6.5, 2), (3, 6.5), (8.2, 3), (6.6, 5.3):
        ours, theirs = default.at(*place), tables.at(*place)
        assert ours.w == approx(theirs.w, rel=2e-3)
        assert (ours.Mx, ours.My, ours.Mxy) == approx((theirs.Mx, theirs.My, theirs.Mxy), abs=0.05)
    assert default.reactions == approx(tables.reactions, abs=0.2)
    with pytest.raises(InputError, match=r"edge_points: 5 cannot model a column's size \(A1\)"):
        solve_floor(FLAT | {"edge_points": 5})

"""Columns, guided lines, load cases and units in a floor file."""

import pytest
from pytest import approx

from platebook import InputError
from platebook.inputs.document import from_text
from platebook.inputs.floor_file import read_floor
from platebook.structure.floor import Column, Stretch

BASE = "spans: {x: [6, 7.2], y: [5]}\nslab: {thickness: 0.25, E: 32e6, poisson: 0.2}\n"
CASES = "cases: {dead: [{self_weight: 25}], live: {loads: [{uniform: 4}], pattern: panels}}\n"


def read(text, base=BASE):
    return read_floor(from_text(base + text, "mine.yaml"))


@pytest.mark.parametrize(
    "columns",
    [
        "[{A1: {kx: 5e4}}, all]",
        "[all, {A1: {kx: 5e4}}]",
        "[{A1: {kx: 5e4}}, all, a1]",
        "[A1, all, {A1: {kx: 5e4}}]",
        "{A1: {kx: 5e4}, all: }",
    ],
)
def test_no_later_entry_drops_a_spring(columns):
    found = read(f"columns: {columns}").columns
    assert found.pop((0, 0)) == Column(kx=5e4)
    assert list(found.values()) == [Column()] * 5


def test_a_named_crossing_replaces_all():
    found = read("columns: {A1: {size: 0.4}, C2: none, all: {size: [0.4, 0.5], kx: 2}}").columns
    assert (found[0, 0], found[1, 0]) == (Column(size=(0.4, 0.4)), Column(2, 0, (0.4, 0.5)))
    assert (2, 1) not in found


@pytest.mark.parametrize(
    ("storeys", "per_length"),
    [("height: 3", 2 / 3), ("below: 4", 1 / 4), ("above: 2, below: 4", 0.75)],
)
def test_springs_from_the_storeys(storeys, per_length):
    text = f"columns: {{all: {{size: [0.3, 0.6], E: 30e6, {storeys}}}}}\nsupports: {{C: guided}}"
    columns = read(text).columns
    # I is 0.6 × 0.3³ / 12 for bending along x, and 0.3 × 0.6³ / 12 along y.
    springs = 4 * 30e6 * 0.00135 * per_length, 4 * 30e6 * 0.0054 * per_length
    assert (columns[0, 0].kx, columns[0, 0].ky) == approx(springs)
    assert columns[2, 0].ky == approx(springs[1] / 2)


def test_guided_lines_are_not_walls():
    floor = read("supports: {A: guided, B: pinned, C: {EI: 5, guided: true}}")
    assert floor.guides == {Stretch((0, 0), 1), Stretch((2, 0), 1)}
    assert (floor.walls, list(floor.beams)) == ({((1, 0), 1): "simple"}, [((2, 0), 1)])


def test_beam_weights_join_the_case_with_the_self_weight():
    cases = CASES.replace("{dead", "{wind: [{uniform: -1}], dead")
    floor = read(cases + "supports: {B: {EI: 1e5, weight: 3}}\npanels: {B1: {thickness: 0.3}}")
    totals = {name: sum(load.total for load in case.loads) for name, case in floor.cases.items()}
    assert totals == approx({"wind": -66, "dead": 25 * (7.5 + 10.8) + 15, "live": 264})
    assert floor.total_load == approx(sum(totals.values()))
    assert floor.weights_case == "dead"
    assert [case.patterned for case in floor.cases.values()] == [False, False, True]


def test_every_value_may_carry_its_unit():
    typed = """units: kN-m
spans: {x: [6, 7200 mm], y: [500 cm]}
slab: {thickness: 250 mm, E: 32 GPa, poisson: 0.2}
supports: {A: {EI: 2e14 N mm2, GJ: 3 MN m2, weight: 4 N/mm}}
columns: {B1: {size: [400 mm, 0.5], kx: 2 MN m}, B2: {size: 300 mm, E: 30 GPa, height: 3000 mm}}
cases: {dead: [{self_weight: 25 kN/m3}, {point: 500 N, at: [1500 mm, 2]}]}
report_at: [100 cm, 1]
average_width: 900 mm
element_size: 500 mm
joints: {B: {bending: 1 MN m/m, shear: 2 MPa}}
"""
    bare = """units: kN-m
supports: {A: {EI: 2e5, GJ: 3000, weight: 4}}
columns: {B1: {size: [0.4, 0.5], kx: 2000}, B2: {size: 0.3, E: 30e6, height: 3}}
cases: {dead: [{self_weight: 25}, {point: 0.5, at: [1.5, 2]}]}
report_at: [1, 1]
average_width: 0.9
element_size: 0.5
joints: {B: {bending: 1000, shear: 2000}}
"""
    assert read(typed, "") == read(bare)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CASES + "combinations: {ULS: {deed: 1.35}}", "ULS.deed: there is no case.*mean 'dead'"),
        (CASES + "combinations: {ULS: {}}", "ULS.*a factor for one or more of the cases dead, l"),
        (CASES + "combinations: {ULS: {dead: heavy}}", "ULS.dead: found 'heavy'"),
        (CASES + "loads: [{uniform: 1}]", "either loads or cases"),
        ("combinations: {ULS: {dead: 1}}", "need cases"),
        ("cases: {}", "found 0 cases"),
        ("cases: {dead: }", "cases.dead: found nothing"),
        (CASES.replace("panels", "chess"), "pattern: found 'chess'; expected one of panels"),
        ("cases: {q: {loads: [], pattern: panels}}\nsupports: {A: {EI: 1, weight: 1}}", "weights"),
        ("columns: {all: {size: [0.4, 5.1]}}", r"A1 \(0.4 by 5.1\) and A2 .* overlap"),
        ("columns: [B1, {A1: {size: [12.2, 1]}}]", r"B1 \(a point\) and A1 .* overlap"),
        ("columns: {A1: {size: 400}}", "check its units"),
        ("columns: {A1: {size: 0.001}}", "under 1/500 of the span"),
        ("columns: [{A1: {kx: 1}}, {a1: {ky: 1}}]", "a1 is given twice"),
        ("columns: [{all: {kx: 1}}, {all: {kx: 2}}]", "all is given twice"),
        ("columns: [A1, {A1: none}]", "A1 is given twice"),
        ("columns: {size: 0.4}", "say which columns"),
        ("columns: {A1: {size: 0.4, kx: 1, E: 3, height: 3}}", "not both"),
        ("columns: {A1: {size: 0.4, E: 3, height: 3, above: 2}}", "not both"),
        ("columns: {A1: {E: 3, height: 3}}", "needs size, E, and height"),
        ("supports: {a: simple, A: guided}", "already given"),
        ("panels: {a1: opening, A1: {thickness: 1}}", "given twice"),
    ],
    ids=lambda text: text[-24:],
)
def test_mistakes_are_named(text, message):
    with pytest.raises(InputError, match=rf"mine\.yaml, line \d.*{message}"):
        read(text)


def test_only_the_loaded_panels_count_towards_the_limit_on_patterns():
    base = BASE.replace("[6, 7.2], y: [5]", f"{[6] * 21}, y: {[5] * 20}")
    with pytest.raises(InputError, match="load 420 panels between them; the limit is 400"):
        read(CASES, base)
    assert read(CASES.replace("uniform: 4", "uniform: 4, panels: [A1, U20]"), base).cases

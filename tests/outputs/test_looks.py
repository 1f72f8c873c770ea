"""How a table is shown: its ratios, its powers of ten, its sketch and its plots."""

import numpy as np
import pytest

from platebook.publish.layout import as_printed
from platebook.publish.pages.render import report_page
from platebook.publish.places import places
from platebook.publish.sketches import point_sketch, table_sketch
from platebook.structure.loads import Point, Pressure
from platebook.structure.plate import Plate, label, ratio
from platebook.tables.model import Column, PointSketch, Section, Subject, table


def sketched(one):
    return table_sketch(one, places(one))


def by_ratio(aspects, values, decimals, columns=("w",), **more):
    rows = list(map(label, aspects))
    return table("t", "T", "b/a", rows, columns, values, decimals, aspects=aspects, **more)


@pytest.mark.parametrize(
    ("aspects", "shown"),
    [
        ((2 / 7, 0.5, 2), ["0.286", "0.500", "2.000"]),
        ((1, 1.25), ["1.00", "1.25"]),
        ((1 / 3, 0.333, 1), ["0.3333", "0.3330", "1.0000"]),
    ],
)
def test_ratios_are_short_and_stay_apart(aspects, shown):
    assert [text for (text,) in as_printed(by_ratio(aspects, aspects, 1)).rows] == shown


def test_a_title_spells_a_ratio_as_a_fraction_only_if_it_is_one():
    assert list(map(ratio, (0.285714, 1.25, 10 / 11, 2**0.5))) == ["2/7", "1.25", "10/11", "1.414"]


def test_a_power_of_ten_changes_no_digit_and_no_result():
    random = np.random.default_rng(0)
    for size in 10.0 ** np.arange(-7, 3):
        decimals = random.integers(1, 5, (3, 2)) - int(np.log10(size))
        values = size * random.normal(size=(3, 2))
        plain = by_ratio((1, 2, 3), values, decimals, "wx", multipliers=["q a^2", ""])
        printed = as_printed(plain)
        head, position = printed.multipliers[0]
        power = int(head[3:5]) if head.startswith("10^") else 0
        shown = np.array(printed.texts(), dtype=float) * [10.0**power, 1]
        assert shown == pytest.approx(plain.rounded(), rel=1e-12, abs=0) and not position
        assert (printed.decimals[:, 0] - power == decimals[:, 0]).all()
        assert bool(power) == (size < 0.5) or size == 0.1


def test_a_grids_formula_and_head_both_have_its_power():
    words = {"multipliers": "q a^2", "formula": "Mx = coefficient × q a^2.", "scaled": True}
    grid = table("t", "T", "y/b", ["0.5"], ["0.5"], [0.0442], 5, **words)
    page = report_page(Section("s", "S", "s", (grid,))).decode()
    assert page.count("10⁻³ q a²") == 2 and "<td>44.20</td>" in page


def test_a_sketch_has_a_lopsided_load_and_each_place_where_they_are():
    columns = [Column("a", at=(1, 0.25)), Column("b", at=(0.5, 1)), Column("c", at=(1, 0.25))]
    more = {"subject": Subject("", "FCCS", 2.0), "loads": (Point(1, 0.25, 1.5),)}
    drawing = sketched(table("t", "T", "row", ["1"], columns, [1, 2, 3], 0, **more))
    spots = {(s.style, s.text): s.points[0] for s in drawing.shapes}
    assert spots["force", ""] == drawing.plate.at(0.25, 0.75)
    assert [spots["tag", n] for n in "12"] == [drawing.plate.at(1, 0.25), drawing.plate.at(0.5, 1)]
    assert ("tag", "3") not in spots


def test_a_part_height_triangle_is_drawn_largest_at_the_base():
    more = {"subject": Subject("", "FCCC"), "loads": (Pressure(0, 0, 0.5, 1, 1, qy=2),)}
    drawing = sketched(table("t", "T", "row", ["1"], ["a"], [1], 0, **more))
    _, profile = (s.points for s in drawing.shapes if s.style == "pressure")
    assert min(y for _, y in profile) == drawing.plate.at(0, 0.5)[1]
    assert max(profile)[1] == drawing.plate.at(0, 1)[1]


def test_points_are_numbered_as_the_tables_number_them():
    drawing = point_sketch(PointSketch(Plate("CCSF", 1.5, 0.2), 3))
    spots = {s.name: s.points[0] for s in drawing.shapes if s.radius}
    wanted = {"T1": (0.25, 0), "R3": (1, 0.75), "P2": (0.5, 0.25), "P7": (0.25, 0.75)}
    assert all(spots[name] == drawing.plate.at(*at) for name, at in wanted.items())
    assert "B1" not in spots and "L1" not in spots

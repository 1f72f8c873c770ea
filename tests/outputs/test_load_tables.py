"""The tables of a user's loads, of walls and of wheels, and the config that asks for them."""

import csv
import io
import json
import re
from functools import cache
from math import pi
from pathlib import Path

import numpy as np
import pytest

from platebook import InputError, edge_tables, solve_plate
from platebook.inputs.config_file import read_config, resolved
from platebook.inputs.document import from_text
from platebook.publish.data import csv_text
from platebook.structure.named_loads import NAMED_LOADS
from platebook.structure.plate import Plate
from platebook.tables.design_tables import design_sections
from platebook.tables.grid_tables import grid_sections
from platebook.tables.model import Text, directly
from platebook.tables.wall_tables import wall_sections
from platebook.tables.wheel_tables import wheel_sections
from platebook.workflow.plan import Plan
from platebook.workflow.session import stored_config
from support import ONE_CASE

LOPSIDED = [
    {"varying": [1, 3], "along": "x", "from": [0.1, 0.5], "to": [0.45, 0.9]},
    {"circle": -20, "at": [0.7, 0.3], "radius": 0.04},
]


def config(text):
    return read_config(from_text(ONE_CASE + text, "my.yaml"), Path())


def users_loads(*named):
    loads = [{"name": name, "load": load} for name, load in named]
    return config(f"design: {json.dumps({'loads': loads})}").design_loads


def rows(sections):
    return list(csv.DictReader(io.StringIO(csv_text([t for s in sections for t in s.tables]))))


def printed(sections, **wanted):
    """Return the published numbers, by their row and column."""
    chosen = (row for row in rows(sections) if wanted.items() <= row.items())
    return {(row["row"], row["column"]): float(row["value"] or "nan") for row in chosen}


def test_a_lopsided_load_is_right_in_every_copy_of_a_pattern():
    loads, solve = users_loads(("Stock pile", LOPSIDED)), cache(directly)
    for edges, b in (("CSFS", 1.5), ("FSCS", 1.5), ("SFSC", 2 / 3), ("SCSF", 1.5)):
        sections = design_sections(solve, edges, 0.2, [b], loads)
        assert sections[0].tables[0].id == f"design-{edges}-nu0.2-stock-pile-span"
        found = {column: v for (_, column), v in printed(sections, load="Stock pile").items()}
        direct = solve_plate(edges, b, 0.2, LOPSIDED)
        assert found["My_centre"] == pytest.approx(direct.at(0.5, 0.5).My, abs=1e-5)
        for key in ("w_max", "Mx_max", "My_min", "Mdy_sag_max", "Mdx_hog_min"):
            there = direct.at(found[f"{key}_x"], found[f"{key}_y"])
            assert found[key] == pytest.approx(getattr(there, key[:-4]), rel=2e-3, abs=1e-7), key
        total = sum(value for column, value in found.items() if column.startswith("R_"))
        assert total == pytest.approx(2 * 0.35 * 0.4 * b - 20 * pi * 0.04**2, abs=2e-4)


def test_a_users_load_has_grids_with_notes_where_it_is_infinite():
    given = [{"point": 2, "at": [0.3, 0.6]}, {"line": 1, "from": [0, 0.2], "to": [0.5, 0.2]}]
    sections = grid_sections(directly, Plate("CSFS", 0.8, 0.2), users_loads(("P", given)))
    direct = solve_plate("CSFS", 0.8, 0.2, given)
    for name in ("w", "Mxy", "Mdx_sag", "Mdy_hog"):
        found = printed(sections, quantity=name)
        for x, y in ((0.1, 0.9), (0.8, 0.1), (0.3, 0.6)):
            exact = getattr(direct.at(x, y), name)
            assert found[str(y), str(x)] == pytest.approx(exact, abs=1e-4, nan_ok=True)
    forces = printed(sections, quantity="V")
    assert forces["0.7", "V_right"] == pytest.approx(-direct.at(1, 0.7).Vx, abs=0.01)
    assert forces["0.3", "Q_top"] == pytest.approx(direct.at(0.3, 0).Qy, abs=0.01)
    assert np.isnan(forces["0.2", "V_left"])


def test_names_are_text():
    names = "=1+1 <b>../x", "土圧", "水圧", "Back fill", "back-fill", "top line"
    loads = users_loads(*((name, {"uniform": 1}) for name in names))
    slugs = [load.slug for load in loads]
    assert len({*slugs, *NAMED_LOADS}) == len(names) + len(NAMED_LOADS)
    assert all(re.fullmatch("[a-z0-9-]+", slug) for slug in slugs)
    found = {row["load"] for row in rows(design_sections(directly, "SSSS", 0.2, [1], loads[:2]))}
    assert found == {"'=1+1 <b>../x", "土圧"}


# FCCC at ν = 0.2, from a separate implementation. Where that gave 0.1566, -0.005408 and 0.13224,
# the values are those of NGSolve (benchmarks/separate.py).
WALLS = [
    (0.5, "triangular-2/3", {"My_bottom_mid": "-0.011829", "Q_bottom_mid": "0.1607"}),
    (0.5, "triangular-2/3", {"Mx_left_min": "-0.005760", "w_top_mid": "0.00015147"}),
    (1, "triangular-1/3", {"My_bottom_mid": "-0.010956", "V_bottom_max": "0.1567"}),
    (1, "triangular-1/3", {"Mx_right_min": "-0.005410", "Mx_right_min_y": "0.79"}),
    (
        0.5,
        "top-line",
        {"w_top_mid": "0.010349", "Mx_top_mid": "0.13229", "My_bottom_mid": "-0.12773"},
    ),
]


@pytest.mark.parametrize(("b", "name", "known"), WALLS)
def test_walls_match_the_check_values(b, name, known):
    peaks, grids = wall_sections(directly, "FCCC", 0.2, [b], [NAMED_LOADS[name]])
    found = printed([peaks], load=name)
    for key, value in known.items():  # one unit of the last digit, and half of one for our rounding
        assert abs(found[f"{b:g}", key] - float(value)) < 1.5 * 10.0 ** -len(value.split(".")[1])
    base = printed([grids], quantity="My")["1.0", "0.5"]
    assert base == pytest.approx(found[f"{b:g}", "My_bottom_mid"], rel=2e-4)


def test_a_long_propped_wall_is_a_beam_and_its_prop_takes_a_load_on_the_top():
    loads = [NAMED_LOADS["uniform-1/2"], NAMED_LOADS["top-line"]]
    sections = wall_sections(directly, "SCCC", 0.2, [0.1], loads)
    found = printed(sections[:1], load="uniform-1/2")
    assert found["0.1", "My_bottom_mid"] == pytest.approx(-9 / 128 * 0.1**2, rel=1e-3)
    assert found["0.1", "V_top_mid"] == pytest.approx(7 / 128 * 0.1, rel=3e-3)
    assert not printed(sections, load="top-line")
    assert any(isinstance(p, Text) and "on a support" in p.text for p in sections[0].parts)


def test_wheels_match_naviers_series_and_the_plates_own_solver():
    sides, b = (0.05, 0.3, 1.0), 1.5
    sections = wheel_sections(directly, "SSSS", 0.2, [b], sides)
    Mx, My, w = (printed(sections, quantity=f"{name}_centre") for name in ("Mx", "My", "w"))
    m, n = np.ogrid[1:1600:2, 1:1600:2]
    for u, v in ((0.05, 0.3), (0.3, 0.05), (1.0, 0.3), (0.05, 0.05)):
        across, down = (m * pi) ** 2, (n * pi / b) ** 2
        terms = 4 / b * np.sinc(m * u / 2) * np.sinc(n * v / 2) / (across + down) ** 2
        cell = f"{v:g}", f"{u:g}"
        assert w[cell] == pytest.approx(terms.sum(), abs=1e-6)
        assert Mx[cell] == pytest.approx((terms * (across + 0.2 * down)).sum(), abs=1e-4)
        assert My[cell] == pytest.approx((terms * (down + 0.2 * across)).sum(), abs=1e-4)
    edge = printed(wheel_sections(directly, "FSCC", 0.2, [b], sides), quantity="Mx_left_mid")
    patch = {"patch": 1 / (0.3 * 0.05 * b), "from": [0.35, 0.475], "to": [0.65, 0.525]}
    direct = solve_plate("FSCC", b, 0.2, patch).at(0, 0.5)
    assert edge["0.05", "0.3"] == pytest.approx(direct.Mx, abs=1e-4)


def test_a_config_gains_only_the_chapters_that_it_names_and_is_stored_whole():
    def chapters(asked):
        return {volume.name.split("-")[0] for volume in Plan(asked).volumes}

    plain = config("")
    assert chapters(plain) == chapters(config("walls: none\nwheels: none")) == {"design", "plates"}
    assert (
        not {"walls", "wheels"} & set(resolved(plain)) and "loads" not in resolved(plain)["design"]
    )
    own = "[Uniform, top-line, {name: a, load: [{point: 1, at: [1/3, 0]}, hydrostatic]}]"
    full = config(f"design: {{loads: {own}}}\nwalls: {{loads: {own}}}\nwheels: {{}}")
    assert chapters(full) == {"design", "plates", "wall", "walls", "wheels"}
    assert stored_config(json.dumps(resolved(full))) == full


CIRCLE = "{name: a, load: {circle: 1, at: [0.5, 0.5], radius: 0.2}}"


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("design: {loads: [unifrom]}", r"design\.loads.*'unifrom'.*Did you mean 'uniform'"),
        ("design: {loads: []}", r"design\.loads.*1 to 30"),
        ("design: {loads: [{load: uniform}]}", "'name' is missing"),
        ("design: {loads: [{name: a, load: {point: 1, at: [2, 0]}}]}", r"load\.at.*from 0 to 1"),
        ("design: {loads: [{name: a, load: {uniform: 0}}]}", "the load is zero"),
        ("design: {loads: [{name: Point, load: uniform}]}", r"\.name.*other than"),
        ("walls: {loads: [{name: a, load: uniform}, {name: A, load: hydrostatic}]}", "two diff"),
        (f"design: {{aspect_ratios: [0.25, 1], loads: [{CIRCLE}]}}", "off the slab.*b/a = 0.25"),
        ("walls: {edges: FFSF}", r"walls\.edges.*unstable"),
        ("wheels: {sides: [0, 0.5]}", r"wheels\.sides.*from 0.01 to 1"),
    ],
)
def test_a_bad_load_is_refused_by_its_key(text, complaint):
    with pytest.raises(InputError, match=f"my.yaml.*{complaint}"):
        config(text)


def test_an_edge_s_peak_is_at_the_place_that_the_table_gives():
    sections = design_sections(directly, "CCCC", 0.2, [1.5], users_loads(("pile", LOPSIDED)))
    found = {column: value for (_, column), value in printed(sections).items()}
    direct = solve_plate("CCCC", 1.5, 0.2, LOPSIDED)
    bottom = direct.at(found["My_bottom_min_x"], 1).My
    left = direct.at(0, found["Mx_left_min_y"]).Mx
    assert (found["My_bottom_min"], found["Mx_left_min"]) == pytest.approx((bottom, left), rel=2e-3)
    multipliers = {row["column"]: row["multiplier"] for row in rows(sections)}
    assert [multipliers[key] for key in ("w_max", "Mx_max", "V_left_max", "R_left_total")] == [
        *("q a^4/D", "q a^2", "q a", "q a^2")
    ]


def test_load_functions_have_the_dimensions_of_their_quantities():
    found = edge_tables("CCSF", 1.25, 0.2, points=1).set_index(["quantity", "row", "column"])
    assert [
        found.multiplier[cell]
        for cell in (
            ("centre_load", "w", "uniform"),
            ("centre_load", "w", "P1"),
            ("centre_load", "Mx", "hydrostatic"),
            ("FM", "T1", "P1"),
            ("FR", "T1", "uniform"),
            ("FR", "T1", "P1"),
        )
    ] == ["q a^4/D", "P a^2/D", "q a^2", "P", "q a", "P/a"]

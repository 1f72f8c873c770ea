"""The numbers that the tank chapter and `platebook tank` show, and hertz from `platebook plate`."""

import json
from functools import cache
from math import pi, sqrt
from pathlib import Path

import numpy as np
import pytest

from platebook import InputError, solve_tank
from platebook.inputs.config_file import read_config, resolved
from platebook.inputs.document import from_value
from platebook.structure.kinds import KINDS
from platebook.tables.chapters.further_books import frequency_comparison, tank_comparison
from platebook.tables.model import directly
from platebook.workflow.solving import sections_of

LOPSIDED = [
    {"patch": 2, "from": [0.1, 0.3], "to": [0.6, 1]},
    {"line": 0.2, "from": [0, 0], "to": [1, 0]},
]
LOADS = {"hydrostatic": "hydrostatic", "silt": LOPSIDED}
TANKS = {"lengths": 3, "widths": 2, "top": "free", "base": "hinged"}
REAL = ("--length", 9, "--width", 6, "--height", 3, "--poisson", 0.2, "--thickness", 0.3)


def config(**more):
    plain = {"edges": "CCCC", "aspect_ratios": 1, "poisson_ratios": 0.2}
    return read_config(from_value(plain | more, "config"), Path())


@cache
def chapter():
    given = config(tanks=TANKS | {"loads": ["hydrostatic", {"name": "silt", "load": LOPSIDED}]})
    (volume,) = KINDS["tanks"].volumes(given)
    sections = sections_of(volume.tasks[0], directly)
    prefix = "tank-free-simple-nu0.2-"
    return {t.id.removeprefix(prefix): t for section in sections for t in section.tables}


def column(table, key):
    return table.values[:, [c.key for c in table.columns].index(key)]


@pytest.mark.parametrize("load", LOADS)
def test_the_chapter_has_the_solvers_values_at_the_places_that_it_names(load):
    tables, tank = chapter(), solve_tank(3, 2, 0.2, base="simple", load=LOADS[load])
    for k, wall in enumerate(("length", "width")):
        for name in ("w", "Mx", "Mxy", "Mdy_sag"):
            grid = tables[f"3x2-{wall}-{load}-{name}"]
            assert grid.values[7, 2] == pytest.approx(getattr(tank.at(wall, 0.2, 0.7), name), 1e-3)
            assert len(grid.columns) == (11 if load == "silt" else 6)
            assert grid.multipliers[0, 0] == ("q H^4/D" if name == "w" else "q H^2")
        span = tables[f"{load}-span"]
        assert span.rows[k] == ("3", "2", wall)
        peak, x, y = (column(span, f"My_max{part}")[k] for part in ("", "_x", "_y"))
        assert peak == pytest.approx(tank.at(wall, x, y).My, rel=1e-4)
        for corner in ("left", "right")[: 1 + (load == "silt")]:
            found = column(tables[f"3x2-{load}-tension"], f"N_{wall}_{corner}")[5]
            assert found == pytest.approx(getattr(tank.tension(wall, 0.6), corner), abs=2e-3)
            tension = tables[f"{load}-tension"]
            peak, y = (column(tension, f"N_{corner}_max{part}")[k] for part in ("", "_y"))
            assert peak == pytest.approx(getattr(tank.tension(wall, y), corner), rel=1e-2)


def test_the_reactions_that_are_shown_add_up_to_the_load():
    """Under an even load the right side and corner are left out, since they mirror the left."""
    even, lopsided = (chapter()[f"{load}-reactions"] for load in LOADS)
    sides = np.array([3, 2])
    left = column(even, "R_left_total") + column(even, "R_bottom_left_corner")
    assert column(even, "R_bottom_total") + 2 * left == pytest.approx(sides / 2)
    assert not [c.key for c in even.columns if "right" in c.key]
    forces = [column(lopsided, c.key) for c in lopsided.columns if c.key.startswith("R_")]
    assert sum(forces) == pytest.approx(sides * (2 * 0.5 * 0.7 + 0.2))


def test_a_config_has_the_tanks_that_it_asks_for():
    assert not list(KINDS["tanks"].volumes(config()))
    given = config(tanks={"lengths": [1, 2], "widths": [1, 2, 3], "top": "hinged"})
    assert read_config(from_value(resolved(given), "stored"), Path()) == given
    clamped, hinged = given.tanks.families()
    assert [tank.sides for tank in clamped] == [(1, 1), (1, 3), (2, 1), (2, 2), (2, 3)]
    assert (clamped[0].edges, hinged[0].edges) == ("SJCJ", "SJSJ")
    with pytest.raises(InputError, match=r"tanks\.widths.*'20'.*0\.1 to 10"):
        config(tanks={"widths": 20})
    with pytest.raises(InputError, match=r"tanks\.base.*'sliding'.*hinged"):
        config(tanks={"base": "sliding"})


def test_the_verification_chapter_compares_both():
    *_, tanks = tank_comparison()
    *_, frequencies = frequency_comparison(directly)
    assert len(tanks.rows) == 40
    assert np.abs(tanks.values[:, 0] - tanks.values[:, 1]).max() < 1
    assert np.abs(frequencies.values[:, 0] / frequencies.values[:, 1] - 1).max() < 6e-4


def test_the_command_gives_a_real_tank(cli):
    """The PCA has -129 for the moment at the base, in thousandths of q H²."""
    found = json.loads(cli("tank", *REAL, "--E", "30GPa", "--q", 30, "--units", "kN-m", "--json"))
    rows = {(r["wall"], r["quantity"]): r for k in ("peaks", "reactions", "pull") for r in found[k]}
    moment = rows["length", "My_bottom_mid"]
    assert moment["coefficient"] == pytest.approx(-0.128915, abs=2e-5)
    assert moment["value"] == pytest.approx(-0.128915 * 30 * 3**2, rel=1e-4)
    w = solve_tank(3, 2, 0.2).at("width", 0.5, 0).w * 30 * 3**4 / (30e6 * 0.3**3 / 11.52)
    assert rows["width", "w_top_mid"]["value"] == pytest.approx(w, rel=1e-4)
    pull, base = rows["length", "N_left_total"], rows["width", "R_bottom_total"]
    assert 2 * pull["value"] + base["value"] == pytest.approx(30 * 3 / 2 * 6, rel=1e-5)
    assert found["warnings"] == []


def test_the_command_scales_a_force_and_warns(cli):
    load = ("--load", "{point: -50, at: [0.3, 0.2]}", "--at", "width", 0.9, 0.5)
    found = json.loads(cli("tank", *REAL, "--E", 30, *load, "--json"))
    unit = solve_tank(3, 2, 0.2, load={"point": 1, "at": [0.3, 0.2]}).at("width", 0.9, 0.5)
    rows = {row["quantity"]: row for row in found["at-0.9-0.5"]}
    assert rows["Qx"]["coefficient"] == pytest.approx(unit.Qx, rel=1e-3)
    assert rows["Qx"]["value"] == pytest.approx(-50 / 3 * unit.Qx, rel=1e-3)
    assert any("slip of units" in warning for warning in found["warnings"])


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (("--height", 0.5), "--length / --height: found '18.0'"),
        (("--height", 3, "--q", 30), "also needs --thickness and --E"),
        (("--at", "side", 0, 0), "--at: found 'side'; expected one of length, width"),
        (("--base", "roller"), "--base: found 'roller'"),
    ],
)
def test_the_command_refuses_a_bad_tank(cli, arguments, complaint):
    assert complaint in cli("tank", *REAL[:4], "--poisson", 0.2, *arguments, status=2)


SLAB = ("plate", "SSSS", "--a", 6, "--b", 8, "--poisson", 0.2, "--thickness", 0.2, "--json")


@pytest.mark.parametrize(
    "arguments",
    [
        ("--E", 30e6, "--mass", 0.5),
        ("--E", 30e9, "--mass", 500, "--q", 5e3),
        ("--E", "30GPa", "--mass", "500 kg/m2", "--units", "kN-m"),
        ("--E", "30GPa", "--mass", "4.903325kPa", "--units", "kN-m"),
    ],
)
def test_a_plate_with_a_mass_has_hertz(cli, arguments):
    found = json.loads(cli(*SLAB, *arguments))
    hertz = pi / 2 * (1 / 6**2 + 1 / 8**2) * sqrt(30e9 * 0.2**3 / 11.52 / 500)
    assert found["frequencies"][0]["Hz"] == pytest.approx(hertz, rel=1e-5)
    assert ("peaks" in found) == ("--q" in arguments)
    assert found["warnings"] == []


def test_hertz_do_not_depend_on_the_system_of_units(cli):
    slab = ("--a", "6m", "--b", "8m", "--thickness", "0.2m", "--E", "30GPa", "--mass", "0.5t/m2")
    texts = (
        cli(*SLAB[:2], "--poisson", 0, *slab, "--units", u, "--json") for u in ("N-mm", "kip-ft")
    )
    found = [json.loads(text)["frequencies"][0]["Hz"] for text in texts]
    assert found == pytest.approx([pi / 2 * (1 / 36 + 1 / 64) * sqrt(2e7 / 500)] * 2, rel=1e-5)


def test_a_mass_in_the_wrong_units_is_caught(cli):
    (warning,) = json.loads(cli(*SLAB, "--E", 30e6, "--mass", 500))["warnings"]
    assert "tonnes" in warning
    assert "--mass" in cli(*SLAB, "--E", 30e6, "--mass", "5m", "--units", "kN-m", status=2)
    assert "--mass" in cli(*SLAB, "--E", 30e6, "--mass", 0, status=2)

"""The cells of a floor's report, against books, statics and floors that are solved another way."""

import json
import re

import pytest
from openpyxl import load_workbook
from pytest import approx

from platebook import solve_floor
from platebook.inputs.document import from_value
from platebook.inputs.floor_file import read_floor
from platebook.mechanics.methods import analyse
from platebook.tables.floor_report import FloorReport
from platebook.tables.model import Figures
from support import FLOORS, ROOT

SLAB = {"thickness": 0.2, "E": 30e6, "poisson": 0.2}
WALLS = {"A": "simple", "B": "simple", "1": "simple", "2": "simple"}
SQUARE = {"spans": {"x": [5], "y": [5]}, "slab": SLAB, "supports": WALLS, "loads": {"uniform": 8}}
FLAT = {
    "spans": {"x": [6, 7.2, 5.4], "y": [5, 7]},
    "slab": {"thickness": 0.25, "E": 32e6, "poisson": 0.2},
    "columns": {"all": {"size": [0.4, 0.5], "kx": 2e5, "ky": 3e5}},
}
CASES = {
    "cases": {"G": [{"self_weight": 24}], "Q": {"loads": [{"uniform": 5}], "pattern": "panels"}},
    "combinations": {"ULS": {"G": 1.35, "Q": 1.5}},
}


@pytest.fixture
def run(cli, tmp_path):
    def run(floor, *more):
        (tmp_path / "mine.yaml").write_text(json.dumps(floor), "utf-8")
        return cli("floor", tmp_path / "mine.yaml", *more)

    return run


@pytest.fixture
def report(run):
    return lambda floor, *more: json.loads(run(floor, "--json", *more))


def row(rows, **labels):
    (found,) = (each for each in rows if labels.items() <= each.items())
    return found


def test_a_simply_supported_square(report, run):
    """Navier's coefficients at ν = 0.2, with q = 8, a = 5 and h = 0.2."""
    found = report(SQUARE)
    governing = {each["symbol"]: each["value"] for each in found["governing"]}
    assert governing["w_max"] == approx(0.0040624 * 8 * 5**4 * 12 * 0.96 / 240e3, rel=1e-4)
    assert governing["Mdx_sag"] == approx(0.04420 * 200, rel=1e-3)
    assert governing["Mdy_hog"] == approx(-0.03712 * 200, rel=3e-3)
    assert not governing.keys() & {"w_min", "Mx_min"}
    (stresses,) = found["stresses"]
    assert stresses["sigma_x"] == approx(6 * 0.04420 * 200 / 0.04, rel=1e-3)
    assert stresses["tau"] == approx(1.5 * 0.3377 * 40 / 0.2, rel=5e-3)  # from Q: V is 0.434
    assert found["warnings"] == []
    text = run(SQUARE | {"units": "kN-m"})
    assert re.search(r"w_max +0\.97\d+ mm", text) and re.search(r"Mx_max +8\.84\d* kN·m/m", text)


def test_columns_faces_and_strips(report):
    """The check values are from an independent finite-element model of the same columns."""
    found = report(FLAT | {"loads": {"uniform": 12}})
    inner, edge = (row(found["column_faces"], column=name) for name in ("B2", "A2"))
    assert [inner["Mx"], inner["My"], inner["right"], edge["right"]] == approx(
        [-136.81, -129.69, -121.15, -111.85], rel=3e-3
    )
    assert edge["left"] is None
    # Mid-span of A-B, x = 3: the columns of line A, less the load on that side. Each column's
    # reaction acts at its crossing, where its spring's moment hogs the slab.
    line = [row(found["reactions"], place=f"A{k}") for k in (1, 2, 3)]
    by_hand = sum(3 * each["force"] - each["moment_x"] for each in line) - 12 * 12 * 3**2 / 2
    strips = [s for s in found["strips_x"] if (s["span"], s["section"]) == ("A-B", "mid-span")]
    assert sum(strip["total"] for strip in strips) == approx(by_hand, rel=2e-3)
    assert sum(strip["width"] for strip in strips) == approx(12)
    assert all(s["per_width"] * s["width"] == approx(s["total"]) for s in strips)
    check = row(found["statics"], moment="Mx", span="A-B", section="mid-span")
    assert [check["strips"], check["statics"]] == approx([by_hand] * 2, rel=2e-3)


def test_loading_the_named_panels_gives_each_governing_value(report):
    found = report(FLAT | CASES)
    every = {f"{x}{y}" for x in "ABC" for y in "12"}
    for symbol in ("w_max", "Mx_max", "My_min", "R_column_max", "R_column_min"):
        worst = row(found["governing"], symbol=symbol)
        words = worst["panels loaded"]
        panels = set(re.findall(r"[A-C][12]", words))
        panels = every - panels if words.startswith("all") else panels
        live = [{"uniform": 7.5, "panels": sorted(panels)}] if panels else []
        plain = solve_floor(FLAT | {"loads": [{"uniform": 1.35 * 6}, *live]})
        if symbol.startswith("R"):
            value = plain.reactions[worst["where"].split()[1]]
        else:
            value = getattr(plain.at(worst["x"], worst["y"]), symbol.split("_")[0])
        assert worst["value"] == approx(value, rel=1e-3), symbol
    area = 18.6 * 12
    totals = {r["loading"]: r["force"] for r in found["equilibrium"] if r["total"] == "Reactions"}
    assert totals == approx({"G": 6 * area, "Q": 5 * area, "ULS": 15.6 * area})


def test_a_beam_s_envelope_follows_the_textbook(report):
    """Two equal spans of beam under a limp slab, with line loads G = 10 and Q = 20 on them."""
    line = {"from": [0, 0], "to": [8, 0]}
    floor = {
        "spans": {"x": [4, 4], "y": [4]},
        "slab": {"D": 1e-3, "poisson": 0},
        "supports": {"1": {"EI": 1e5, "weight": 10}, "2": "simple"},
        "columns": ["A1", "B1", "C1"],
        "cases": {"G": [], "Q": {"loads": [{"line": 20} | line], "pattern": "panels"}},
        "combinations": {"all": {"G": 1, "Q": 1}},
    }
    first = row(report(floor)["beams"], stretch="A1-B1")
    end_shear = 3 / 8 * 10 * 4 + 7 / 16 * 20 * 4
    assert [first[key] for key in ("moment_min", "shear_max", "shear_min", "moment_max")] == approx(
        [-30 * 16 / 8, end_shear, -5 / 8 * 30 * 4, end_shear**2 / 60], rel=2e-3
    )
    assert (first["loaded for moment_max"], first["loaded for moment_min"]) == ("A1", "all")


def test_every_output_holds_the_example_s_numbers(cli, tmp_path):
    path = ROOT / "examples" / "floor.yaml"
    found = json.loads(cli("floor", path, "--json", "--out", tmp_path))
    assert found["warnings"] == []
    page, text = (tmp_path / "floor.html").read_text("utf-8"), cli("floor", path)
    book = load_workbook(tmp_path / "floor.xlsx")
    cells = [cells for sheet in book for cells in sheet.values]
    for symbol, factor in (("w_max", 1000), ("Mx_face", 1), ("R_column_max", 1)):
        worst = row(found["governing"], symbol=symbol, loading="ULS")
        printed = re.search(rf"{symbol} +(\S+)", text)[1]
        assert len(printed.strip("-0.").replace(".", "")) >= 3 or printed.endswith("0")
        half_digit = 0.5001 * 10.0 ** -len(printed.partition(".")[2])
        assert float(printed) == approx(factor * worst["value"], abs=half_digit)
        assert re.search(rf">{symbol}</th><td>{printed.replace('-', '−')}<", page)
        in_sheet = next(each for each in cells if symbol in each)
        assert in_sheet[in_sheet.index(symbol) + 1] == approx(float(printed))
        assert worst["panels loaded"] in in_sheet
    order = ["Estimated error", "Governing values</h2>", "Plan of", "Contours of", "Statics check"]
    assert sorted(order, key=page.index) == order


def test_the_first_release_s_keys_remain(cli):
    found = json.loads(cli("floor", FLOORS / "office-floor.yaml", "--json"))
    peaks = ("w", "Mx_max", "Mx_min", "My_max", "My_min", "Mxy")
    for table, keys in {
        "equilibrium": "total force",
        "points": "point x y w Mx My Mxy Qx Qy Vx Vy",
        "panels": " ".join(["panel", *(f"{key} {key}_x {key}_y" for key in peaks)]),
        "stresses": "panel sigma_x sigma_y tau_xy tau",
        "support_moments": "stretch middle peak",
        "reactions": "place kind force",
        "beams": "stretch moment_start moment_max moment_min moment_end shear_max torque_peak",
    }.items():
        assert found[table][0].keys() >= set(keys.split())
    assert found["error_estimate"].keys() >= {"w", "moments"}
    assert found["total_reaction"] == approx(found["total_load"])


@pytest.mark.parametrize(
    ("slab", "words"),
    [
        ({"thickness": 180}, "slip of units"),
        ({"E": 3e4}, "slip"),
        ({"thickness": 0.03}, "membrane"),
    ],
)
def test_warnings_come_first(report, run, slab, words):
    floor = SQUARE | {"slab": SLAB | slab}
    assert any(words in warning for warning in report(floor)["warnings"])
    assert run(floor).split("\n\n")[1].startswith("Warning")


def test_users_names_stay_text_and_apart(report, tmp_path):
    names = ["=1+1", "<b>ü</b>", "a b", "A-B", "G"]
    floor = SQUARE | {"loads": None, "cases": {"G": {"uniform": 2}, "spare": {"uniform": 1}}}
    floor["combinations"] = {name: {"G": k} for k, name in enumerate(names, 1)}
    found = report(floor, "--out", tmp_path)
    moments = {each["loading"]: each["Mx_max"] / (0.0442 * 50) for each in found["panels"]}
    assert moments == approx(dict(zip(names, range(1, 6), strict=True)) | {"spare": 0.5}, rel=1e-3)
    assert row(found["governing_overall"], symbol="w_max")["under"] == "G"
    page = (tmp_path / "mine.html").read_text("utf-8")
    ids = re.findall(r' id="(floor-[^"]*)"', page)
    assert "<b>ü" not in page and len(set(ids)) == len(ids) > 30
    assert "The case spare is in no combination" in page
    sheets = load_workbook(tmp_path / "mine.xlsx")
    assert not any(cell.data_type == "f" for sheet in sheets for r in sheet.rows for cell in r)


def test_the_input_is_repeated(report):
    loads = [
        {"self_weight": 25},
        {"varying": [1, 4], "along": "y", "panels": ["A1", "A2"]},
        {"circle": 100, "at": [3, 3], "radius": 0.5},
        {"line": 2, "from": [1, 1], "to": [4, 5]},
    ]
    found = report(FLAT | {"units": "kN-m", "panels": {"C2": {"thickness": 0.3}}, "loads": loads})
    assert [(each["as"], round(each["total"], 1)) for each in found["input_loads"]] == [
        ("q = 6.25 kN/m² on panels: all but C2", 1158.8),
        ("q = 7.5 kN/m² on panels: C2", 283.5),
        ("q = 1 kN/m² to 4 kN/m² along y, on panels: A1, A2", 180),
        ("q = 100 kN/m² within 0.5 of (3, 3)", 78.5),
        ("p = 2 kN/m from (1, 1) to (4, 5)", 10),
    ]


def test_a_point_load_does_not_take_the_plots_whole_scale():
    loads = [{"uniform": 8}, {"point": 10, "at": [2.5, 2.5]}]
    analysis = analyse(read_floor(from_value(SQUARE | {"loads": loads}, "floor")))
    parts = FloorReport("floor", analysis).section().parts
    plots = next(part for part in parts if isinstance(part, Figures)).figures
    (moment,) = (plot for plot in plots if plot.title == "Moment Mx")
    assert 0.0442 * 200 < moment.values.max() < 0.0442 * 200 + 5
    assert (2.5, 2.5, "infinite") in moment.marks


def test_a_support_s_middle_is_read_on_that_support(report):
    walls = dict.fromkeys("AB12", "clamped")
    loads = [{"varying": [2, 9], "along": "y"}, {"patch": 30, "from": [1, 3], "to": [2, 4]}]
    floor = SQUARE | {"supports": walls, "loads": loads}
    found, solved = report(floor)["support_moments"], solve_floor(floor)
    top, right, bottom, left = (solved.at(*at) for at in ((2.5, 0), (5, 2.5), (2.5, 5), (0, 2.5)))
    assert {each["stretch"]: each["middle"] for each in found} == approx(
        {"A1-B1": top.My, "B1-B2": right.Mx, "A2-B2": bottom.My, "A1-A2": left.Mx}, rel=1e-3
    )


def test_a_beam_s_end_moments(report):
    """A propped cantilever under a limp slab has none at the prop and -w L² / 8 at the wall."""
    floor = {
        "spans": {"x": [4], "y": [4]},
        "slab": {"D": 1e-3, "poisson": 0},
        "supports": {"1": {"EI": 1e5, "weight": 10}, "A": "simple", "B": "clamped"},
        "loads": {"uniform": 1e-6},
    }
    (beam,) = report(floor)["beams"]
    assert (beam["moment_start"], beam["moment_end"]) == approx((0, -20), abs=0.02)


def test_openings_are_listed_and_a_point_load_s_moment_is_called_infinite(run):
    panels = {"C2": "opening", "A2": "opening"}
    text = run(FLAT | {"panels": panels, "loads": {"point": 50, "at": [9, 2]}})
    assert "Openings: A2, C2." in text
    assert re.search(r"^ *B1 .* infinite ", text, re.MULTILINE)

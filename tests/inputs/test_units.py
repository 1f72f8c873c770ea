"""One slab, described in each system, gives one answer: checked by the inch and the pound."""

import json
import re
from io import StringIO

import pandas as pd
import pytest
from openpyxl import load_workbook

FOOT, KIP = 0.3048, 4.4482216152605  # in m and kN
SIZES = {"kN-m": (1, 1), "N-mm": (1e-3, 1e-3), "kip-ft": (KIP, FOOT), "lb-in": (KIP / 1e3, 0.0254)}
US = "--a", "20 ft", "--b", "240in", "--h", '8"', "--E", "4000 ksi", "--q", "150 psf"
OUTLINE = """outline: [[0, 0], [4 m, 0], [4 m, 6 m], [0, 6 m]]
edges: fixed
slab: {D: 2000 kNm, poisson: 0.2}
load: {uniform: 10 kPa}
report_at: [2 m, 3 m]
"""


def shown(text, row, unit):
    return float(re.search(rf"{row} .*?([-\d.e+]+) {unit}", text)[1])


@pytest.mark.parametrize("units", SIZES)
def test_a_plate(cli, units):
    """Timoshenko and Woinowsky-Krieger's Table 8, as quoted: w 0.00406 and M 0.0479."""
    force, length = SIZES[units]
    q, a, D = 150 / 144, 240, 4e6 * 8**3 / (12 * (1 - 0.3**2))  # in pounds and inches
    inches, pounds = 0.00406 * q * a**4 / D, 0.0479 * q * a**2
    line = "plate", "SSSS", "--poisson", 0.3, *US, "--units", units
    text, is_si = cli(*line), "N" in units
    w = shown(text, "w_centre", "mm" if is_si else "in")
    assert w == pytest.approx(inches * (25.4 if is_si else 1), rel=1.3e-3)
    assert ("(MPa)" if is_si else "(psi)") in text
    stress = 6 * pounds / 8**2 * (6.894757e-3 if is_si else 1)
    assert float(re.search(r"sigma_x +([\d.]+)", text)[1]) == pytest.approx(stress, rel=3e-3)
    data = pd.read_csv(StringIO(cli(*line, "--csv"))).query("column == 'value'").set_index("row")
    assert data.value["w_centre"] * length == pytest.approx(inches * 0.0254, rel=1.3e-3)
    assert data.multiplier["w_centre"] == units.split("-")[1]
    assert data.value["Mx_centre"] * force == pytest.approx(pounds * KIP / 1e3, rel=1.3e-3)


@pytest.mark.parametrize("units", SIZES)
def test_the_four_strips_stay_a_metre_wide(cli, tmp_path, units):
    (tmp_path / "o.yaml").write_text(OUTLINE)
    metres = 10 * (4 + 6) / 2 / (2000 * (24 / 2**2 + 24 / 3**2))
    line = "estimate", tmp_path / "o.yaml", "--units", units
    report = json.loads(cli(*line, "--json", "--out", tmp_path))
    assert report["points"][0]["w"] * SIZES[units][1] == pytest.approx(metres)
    assert report["column_units"]["points"]["w"] == report["unit"] == units.split("-")[1]
    assert not any("size limits" in warning for warning in report["warnings"])
    head, w = ("w (mm)", metres * 1e3) if "N" in units else ("w (in)", metres / 0.0254)
    assert head in cli(*line) and head in (tmp_path / "o.html").read_text("utf-8")
    cells = [c for row in load_workbook(tmp_path / "o.xlsx").worksheets[1].values for c in row]
    assert head in cells and pytest.approx(w, rel=5e-3) in cells  # it shows three digits


FLOOR = """spans: {x: [4 m, 3 m], y: 5 m}
slab: {thickness: 200 mm, E: 30 GPa, poisson: 0.2}
supports: {A: fixed, 1: {EI: 9e4 kNm2, GJ: 2e4 kNm2, weight: 3 kN/m}}
columns: {C1: null, C2: {size: [400 mm, 300 mm], kx: 2e4 kNm}}
cases:
  dead: [{self_weight: 25 kN/m3}, {patch: 6 kPa, from: [1 m, 1 m], to: [2 m, 3 m]}]
  live: {loads: {uniform: 4 kPa}, pattern: panels}
combinations: {ULS: {dead: 1.35, live: 1.5}}
report_at: [2 m, 2 m]
"""


def test_every_number_of_a_floor_report_scales_as_its_unit_says(cli, tmp_path):
    """A column with the wrong dimension, or with none, would differ by a foot or a kip."""
    (tmp_path / "f.yaml").write_text(FLOOR)
    metric, us = (
        json.loads(cli("floor", tmp_path / "f.yaml", "--units", units, "--json"))
        for units in ("kN-m", "kip-ft")
    )
    sizes = {None: 1, "": 1, "ft": FOOT, "kip": KIP, "kip·ft/ft": KIP, "kip·ft": KIP * FOOT}
    sizes |= {"kip/ft": KIP / FOOT, "kip/ft²": KIP / FOOT**2, "kip·ft²": KIP * FOOT**2}
    compared = 0
    for name, units in us["column_units"].items():
        for ours, theirs in zip(metric[name], us[name], strict=True):
            for key in (key for key, value in ours.items() if isinstance(value, float)):
                unit = units.get(key, theirs.get("unit"))
                found, compared = theirs[key] * sizes[unit], compared + 1
                assert found == pytest.approx(ours[key], rel=1e-3, abs=1e-6), (name, key, ours)
    assert compared > 400 and us["total_load"] * KIP == pytest.approx(metric["total_load"])

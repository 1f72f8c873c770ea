"""The commands that answer without a build."""

import json
from io import StringIO

import pandas as pd
import pytest
from openpyxl import load_workbook

import platebook
from platebook.workflow.session import checked_config
from support import FLOORS, ROOT

REAL = ("--a", 5.2, "--b", 7.1, "--poisson", 0.2, "--thickness", 0.18, "--E", "30e6")
D = 30e6 * 0.18**3 / (12 * (1 - 0.2**2))


def values(text):
    return pd.read_csv(StringIO(text)).set_index(["quantity", "row", "column"]).value.sort_index()


def test_the_public_names():
    assert all(callable(getattr(platebook, name)) for name in platebook.__all__)
    assert len(platebook.__all__) == 8 and issubclass(platebook.InputError, ValueError)


def test_table_prints_the_numbers_of_edge_tables(cli):
    printed = values(cli("table", "c-c-s-c", "--aspect", "3/2", "--poisson", 0.2, "--csv"))
    exact = platebook.edge_tables("CCSC", 1.5, 0.2).set_index(["quantity", "row", "column"]).value
    assert len(printed) == len(exact)
    assert (printed["K"] - exact["K"]).abs().max() < 1e-4 * exact["K"].max()


def test_a_classic_table_says_how_far_out_it_is(cli):
    text = cli("table", "CCCC", "--poisson", 0.2, "--model", "classic", "--quantity", "FR")
    assert "out by up to" in text and "top clamped" in text and "K:" not in text


def test_plate_gives_dimensional_values_and_stresses(cli):
    found = values(cli("plate", "CSSC", *REAL, "--q", 9, "--csv"))
    exact = platebook.solve_plate("CSSC", 7.1 / 5.2, 0.2).at(0.5, 0.5)
    assert found["peaks", "w_centre", "value"] == pytest.approx(exact.w * 9 * 5.2**4 / D, rel=1e-5)
    assert found["peaks", "Mx_centre", "value"] == pytest.approx(exact.Mx * 9 * 5.2**2, rel=1e-4)
    stress = -6 * found["peaks", "Mx_left_min", "value"] / 0.18**2
    assert found["stresses", "sigma_x", "value"] == pytest.approx(stress, rel=1e-3)


def test_plate_under_mixed_real_loads_matches_the_same_slab_as_a_floor(cli):
    loads = ["{point: 50, at: [0.25, 0.5]}", "{line: -4, from: [0, 0.2], to: [1, 0.2]}", "uniform"]
    options = [part for load in loads for part in ("--load", load)]
    found = values(cli("plate", "SSSS", *REAL, "--q", 9, *options, "--at", 0.5, 0.5, "--csv"))
    floor = {
        "spans": {"x": 5.2, "y": 7.1},
        "slab": {"D": D, "poisson": 0.2},
        "supports": dict.fromkeys("AB12", "simple"),
        "loads": [
            {"point": 50, "at": [1.3, 3.55]},
            {"line": -4, "from": [0, 1.42], "to": [5.2, 1.42]},
            {"uniform": 9},
        ],
    }
    exact = platebook.solve_floor(floor).at(2.6, 3.55)
    printed = [found["at-0.5-0.5", name, "value"] for name in ("w", "Mx")]
    assert printed == pytest.approx([exact.w, exact.Mx], rel=1e-3)


def test_plate_with_loads_that_reach_a_support(cli):
    plate = "plate", "SSSF", "--poisson", 0.3, "--csv", "--load"
    found = values(cli(*plate, "{point: 1, at: [1, 0.35]}"))
    assert found["peaks", "w_max", "coefficient"] == 0
    assert found["reactions", "R_right_total", "coefficient"] == 1
    found = values(cli(*plate, "{line: 1, from: [0.5, 0], to: [0.8, 0.5]}"))
    assert pd.isna(found["reactions", "V_top_mid", "coefficient"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("table", "FFSF", "--poisson", 0.2), "unstable"),
        (("table", "CCCC", "--poisson", "0,2"), "decimal comma"),
        (("table", "CCSC", "--poisson", 0.2, "--symmetry", "symy"), "symx, antix"),
        (("plate", "CCCC", "--poisson", 0.2, "--at", 2, 0), "--at"),
        (("plate", "CCCC", *REAL), "--q"),
        (("plate", "CCCC", "--poisson", 0.2, "--a", 1, "--b", 1), "--thickness"),
        (("floor", FLOORS / "three-span.yaml", "--method", "clasic"), "Did you mean 'classic'"),
        (("floor", FLOORS / "three-span.yaml", "--out", ROOT / "Snakefile"), "is a file"),
        (("floor", "gone.yaml"), "gone.yaml"),
        (("verify", ROOT / "Snakefile"), "release folder or zip"),
    ],
)
def test_bad_arguments_exit_2_with_one_message(cli, arguments, message):
    complaint = cli(*arguments, status=2)
    assert message in complaint and complaint.count("\n") == 1


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("edge-beams", "converged"),
        ("two-span-line-load", "classic"),
        ("bridge-deck", "flexibility"),
        ("two-panel-flat-slab", "concentrated-deformation"),
    ],
)
def test_floor_reports(cli, tmp_path, name, method):
    path = FLOORS / f"{name}.yaml"
    report = json.loads(cli("floor", path, "--method", method, "--json", "--out", tmp_path))
    point = report["points"][0]
    exact = platebook.solve_floor(path, method=method).at(point["x"], point["y"])
    assert point["w"] == pytest.approx(exact.w)
    assert report["total_reaction"] == pytest.approx(report["total_load"], rel=1e-6)
    page = (tmp_path / f"{name}.html").read_text("utf-8")
    assert all(
        text in page for text in ("Plan of", "Contours of", "Equilibrium", "Estimated error")
    )
    assert "src=" not in page and "stylesheet" not in page
    assert "floor_panels" in load_workbook(tmp_path / f"{name}.xlsx").defined_names


def test_estimate_reports(cli, tmp_path):
    path = ROOT / "examples/outlines/slab-with-hole.yaml"
    assert "metres only" in cli("estimate", path, "--out", tmp_path)
    assert "Contours of" in (tmp_path / "slab-with-hole.html").read_text("utf-8")
    report = json.loads(cli("estimate", path, "--json", "--at", 5, 5))
    assert report["points"][-1]["w"] == platebook.estimate_deflection(path).at(5, 5).w


def test_init_writes_working_files_and_replaces_none(cli, tmp_path):
    cli("init", tmp_path)
    assert checked_config(tmp_path / "config.yaml").floors
    (tmp_path / "floor.yaml").write_text("mine")
    assert "already exists" in cli("init", tmp_path, status=2)
    assert (tmp_path / "floor.yaml").read_text() == "mine"

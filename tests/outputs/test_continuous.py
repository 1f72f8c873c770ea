"""continuous.xlsx, recalculated by LibreOffice, against the floor solver."""

import subprocess

import numpy as np
import pytest
from benchmarks.continuous import envelopes, random_floor, worst_errors
from benchmarks.spreadsheets import OLD_FUNCTIONS, Form, converted, flat, functions_in

from platebook import solve_floor
from platebook.publish.excel.continuous_book import continuous_workbook
from platebook.publish.site import Site
from platebook.tables.continuous_tables import continuous_sections
from platebook.tables.model import directly
from support import program

SHAPES = [(4, 4), (1, 3), (3, 2)]
FLOORS = [random_floor(np.random.default_rng(k), *shape) for k, shape in enumerate(SHAPES)]
FLOORS[2] |= {"units": "US", "thickness": 6, "modulus": 4000}
FLOORS[2] |= {name: (20 * np.array(FLOORS[2][name])).tolist() for name in ("dead", "live")}
ODD = {
    "spans_x": [3, 6, None, 9],
    "spans_y": [3, None, None, None],
    "edge_top": "FIXED",
    "thickness": 400,
    "live": [None] * 16,
}
REFUSED = [
    ({"spans_x": [5, 8.1, None, None]}, "in panel B2, b/a is outside the tables"),
    ({"spans_y": [5, "4,5", None, None], "poisson": "x", "units": "SI"}, "at least one span"),
    ({"live": [3, "lots", *[3] * 14], "thickness": None}, "panel B1 is not a number"),
    ({"edge_left": "free"}, "simple or clamped"),
]


@pytest.fixture(scope="module")
def form(tmp_path_factory):
    path = tmp_path_factory.mktemp("continuous") / "continuous.xlsx"
    path.write_bytes(continuous_workbook(continuous_sections(directly), Site("Book", "7b"), "Slab"))
    return Form(path)


@pytest.fixture(scope="module")
def sheets(form):
    program("soffice", "libreoffice")
    changes = [*FLOORS, ODD, *(change for change, _ in REFUSED)]
    return form.recalculated(changes, form.path.parent)


@pytest.mark.parametrize("k", range(len(FLOORS)))
def test_random_floors_match_the_floor_solver(sheets, k):
    assert max(worst_errors(sheets[k], envelopes(FLOORS[k])).values()) < 0.004


def test_it_opens_with_results_and_a_chequerboard_governs_a_span(form):
    stored = form.stored()
    assert stored["poisson"] == 0.2 and stored["edge_top"] == "simple" and not stored["warnings"]
    on = {"uniform": 1.5 * 3, "panels": ["A1", "C1", "B2"]}
    floor = {
        "spans": {"x": [5, 6, 4.5], "y": [5.5, 4]},
        "slab": {"thickness": 0.18, "E": 30e6, "poisson": 0.2},
        "supports": dict.fromkeys("ABCD123", "simple"),
        "loads": [{"uniform": 1.35 * 6}, on],
    }
    centre = solve_floor(floor).at(2.5, 2.75)
    found = stored["Mx_span"][0][0], stored["w_factored"][0][0] / 1000
    assert found == pytest.approx((centre.Mx, centre.w), rel=0.003)
    assert stored["D32"] == stored["Mx_support"][0][1]


def test_a_blank_span_ends_the_floor_and_a_thick_slab_is_warned_of(form, sheets):
    odd = sheets[len(FLOORS)]
    same = {"spans_x": [3, 6], "spans_y": [3], "edge_top": "clamped", "live": [[0] * 4] * 4}
    assert max(worst_errors(odd, envelopes(form.stored() | ODD | same)).values()) < 0.004
    assert "after a blank one is left out" in odd["warnings"] and "thick" in odd["warnings"]


def test_bad_input_gets_a_message_and_no_number(sheets):
    for (_, message), sheet in zip(REFUSED, sheets[len(FLOORS) + 1 :], strict=True):
        assert message in sheet["status"]
        names = "Mx_span", "My_span", "Mx_support", "My_support", "w_service"
        assert set(flat([sheet[name] for name in names])) == {"no answer"}
        plan = (sheet.get(f"{column}{row}") for column in "BCDEFGHIJ" for row in range(30, 47))
        assert not any(plan)


def test_it_prints_on_two_pages_and_needs_only_old_functions(form):
    assert functions_in(form.path) <= set(OLD_FUNCTIONS.split())
    program("soffice", "libreoffice")
    (pdf,) = converted([form.path], "pdf", form.path.parent)
    first, second, rest = (
        subprocess.check_output([program("pdftotext"), pdf, "-"]).decode().split("\f")
    )
    assert "edition 7b" in first and "Design moments in plan" in first and not rest
    assert "Envelopes" in second and "Slope-deflection" in second

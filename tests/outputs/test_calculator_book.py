"""lookup.xlsx, recalculated by LibreOffice, against the plate solver."""

import subprocess
from zipfile import ZipFile

import pandas as pd
import pytest
from benchmarks.calculators import in_sheet, typed
from benchmarks.spreadsheets import OLD_FUNCTIONS, Form, converted, functions_in
from calculator_cases import FIRST, REFUSED, SLABS, check, named_loads

from support import program

# The cells of the first release, to which users' own sheets refer.
RELEASED = {
    "B": "edge_top:4 edge_left:7 load_type:8 slab_a:9 slab_poisson:13 slab_load:14 result_w_max:19"
    " result_Mx_max:22 result_Mxy_max:26 result_My_top_min:28 result_V_top_mid:33"
    " result_R_left_total:40 result_R_bottom_left_corner:45 result_bending_stress:47"
    " result_shear_stress:48",
    "D": "coefficient_w_max:19 coefficient_R_bottom_left_corner:45",
    "A": "status:16",
}


@pytest.fixture(scope="module")
def form(handbook):
    return Form(handbook / "workbooks/lookup.xlsx")


def test_it_recalculates_to_the_solvers_results_or_says_why_not(form, tmp_path):
    program("soffice", "libreoffice")
    refused = REFUSED[::2]  # each costs a second; the browser's test has them all
    slabs = [*(slab for slab, _ in SLABS.values()), *(FIRST | change for change, _ in refused)]
    sheets = form.recalculated((typed(slab, named_loads()) for slab in slabs), tmp_path)
    named = dict(zip(SLABS, sheets, strict=False))
    for name, sheet in named.items():
        check(name, in_sheet(sheet), sheet["status"], sheet["warnings"] or "")
    for (_, message), sheet in zip(refused, sheets[len(SLABS) :], strict=True):
        assert message in sheet["status"] and not sheet["source"]
        assert set(in_sheet(sheet).values()) == {("no answer", 0)}
    assert "design-CSCF-nu0-uniform, design-CSCF-nu0.2-uniform" in named["US"]["source"]
    assert [named["US"][at] for at in ("C14", "C19", "C22")] == ["psf", "in", "kip·ft/ft"]
    stored = form.stored()
    assert stored == {
        name: pytest.approx(value, rel=1e-9) if isinstance(value, float) else value
        for name, value in named["as it opens"].items()
    }
    assert stored["result_Mx_max"] == pytest.approx(stored["coefficient_Mx_max"] * 9 * 5.2**2)


def test_the_released_cells_stay_where_they_were(form):
    for column, places in RELEASED.items():
        for name, row in (place.split(":") for place in places.split()):
            assert form.names[name] == [(f"{column}{row}",)]
    data = pd.read_excel(form.path, "Data")
    assert data.w_max.dtype == float and data.key.is_monotonic_increasing
    assert list(data.columns[:6]) == ["edges", "poisson", "load", "aspect", "w_max", "w_centre"]


def test_it_prints_on_two_pages_and_needs_only_old_functions(form, tmp_path):
    assert "xl/charts/chart1.xml" in ZipFile(form.path).namelist()
    assert functions_in(form.path) <= set(OLD_FUNCTIONS.split())
    program("soffice", "libreoffice")
    (pdf,) = converted([form.path], "pdf", tmp_path)
    text = subprocess.check_output([program("pdftotext"), pdf, "-"]).decode()
    first, second, rest = text.split("\f")
    assert "design-CSSC-nu0.2-uniform" in first and "Wood-Armer" in second and not rest

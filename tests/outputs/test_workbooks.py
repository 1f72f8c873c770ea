import re
import subprocess

import pandas as pd
import pytest
from calculators import REFUSED, SLABS, check_results
from openpyxl import load_workbook

from platebook import solve_floor
from platebook.structure.plate import SIDES
from platebook.tables.lookup import EDGE_CHOICES
from platebook.tables.notation import LOAD_NAMES
from support import example, program

ALWAYS_RECALCULATE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item></oor:items>"""
OLD_FUNCTIONS = "ABS AND COUNT IF INDEX ISNUMBER LEFT LEN MATCH MAX MIN MINVERSE MMULT NOT OR"
OLD_FUNCTIONS += " SUBSTITUTE SUMPRODUCT UPPER"


def named(book, name):
    ((sheet, cell),) = book.defined_names[name].destinations
    return book[sheet][cell]


def results(book, prefix):
    names = (name for name in book.defined_names if name.startswith(prefix))
    return {name.removeprefix(prefix): named(book, name).value for name in names}


def recalculated(path, changes, folder):
    """Return the workbook as LibreOffice works it out, once for each set of changed inputs."""
    office, book, files = program("soffice", "libreoffice"), load_workbook(path), []
    for k, change in enumerate(changes):
        for name, value in change.items():
            named(book, name).value = None if value == "" else value
        files.append(folder / f"{k}.xlsx")
        book.save(files[-1])
    (folder / "profile/user").mkdir(parents=True)
    (folder / "profile/user/registrymodifications.xcu").write_text(ALWAYS_RECALCULATE)
    options = [f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    options += ["--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([office, *options, *files], check=True, capture_output=True, timeout=600)
    return [load_workbook(folder / "out" / file.name, data_only=True) for file in files]


def inputs(edges, load, *numbers):
    names = [f"slab_{name}" for name in ("a", "b", "thickness", "modulus", "poisson", "load")]
    chosen = [EDGE_CHOICES["CSF".index(kind)] for kind in edges]
    sides = dict(zip((f"edge_{side}" for side in SIDES), chosen, strict=True))
    return sides | {"load_type": LOAD_NAMES[load]} | dict(zip(names, numbers, strict=True))


def test_the_calculator_recalculates_to_the_solvers_results_or_says_why_not(handbook, tmp_path):
    slabs = [*SLABS, *(slab for slab, _ in REFUSED)]
    books = recalculated(handbook / "workbooks/lookup.xlsx", [inputs(*s) for s in slabs], tmp_path)
    for slab, book in zip(SLABS, books, strict=False):
        check_results(results(book, "result_"), *slab)
    for (_, message), book in zip(REFUSED, books[len(SLABS) :], strict=True):
        assert message in named(book, "status").value
        assert set(results(book, "result_").values()) == {"no answer"}
    assert not any(c.data_type == "e" for b in books for row in b["Calculator"] for c in row)


@pytest.mark.parametrize("name", ["lookup", "examples"])
def test_stored_results_are_what_libreoffice_works_out(handbook, tmp_path, name):
    path = handbook / f"workbooks/{name}.xlsx"
    stored, (fresh,) = load_workbook(path, data_only=True), recalculated(path, [{}], tmp_path)
    cells = [c for sheet in load_workbook(path) for row in sheet for c in row if c.data_type == "f"]
    assert len(cells) > 50
    for cell in cells:
        formula = re.sub('"[^"]*"', "", getattr(cell.value, "text", cell.value))
        assert set(re.findall(r"([A-Z.]+)\(", formula)) <= set(OLD_FUNCTIONS.split())
        ours, theirs = (book[cell.parent.title][cell.coordinate].value for book in (stored, fresh))
        expected = pytest.approx(theirs, rel=1e-9) if isinstance(theirs, float) else theirs
        assert ours == expected or ours == "" == (theirs or ""), cell


def test_the_calculator_shows_results_without_recalculation(handbook):
    book = load_workbook(handbook / "workbooks/lookup.xlsx", data_only=True)
    check_results(results(book, "result_"), *SLABS[0])
    assert len(book["Calculator"].data_validations.dataValidation) == 6
    data = pd.read_excel(handbook / "workbooks/lookup.xlsx", "Data")
    assert data.w_max.dtype == float and data.key.is_monotonic_increasing
    assert book["Data"].auto_filter.ref.startswith("A1:")


def test_the_live_example_solves_again(handbook, tmp_path):
    change = {"live_h_left": 0.15, "live_q_left": 2, "live_q_right": 0.5}
    (book,) = recalculated(handbook / "workbooks/examples.xlsx", [change], tmp_path)
    loads = [{"uniform": q, "panels": name} for name, q in {"A1": 2, "B1": 1, "C1": 0.5}.items()]
    exact = solve_floor(example("three-span", panels={"A1": {"D": 1.5**3}}, loads=loads))
    found = results(book, "live_")
    for panel, x in {"left": 0.5, "middle": 1.5, "right": 2.5}.items():
        centre = exact.at(x, 0.5)
        values = [found[f"{name}_{panel}"] for name in ("w", "Mx", "My")]
        assert values == pytest.approx([centre.w, centre.Mx, centre.My], rel=1e-3)
    moments = [exact.at(1, 0.5).Mx, exact.at(2, 0.5).Mx]
    assert [found["M_B_3"], found["M_C_3"]] == pytest.approx(moments, rel=5e-3)


def test_every_workbook_opens_with_linked_contents_and_is_set_up(handbook):
    for path in (handbook / "workbooks").iterdir():
        book = load_workbook(path)
        first, *others = book.worksheets
        text = " ".join(str(cell.value) for row in first for cell in row)
        assert all(word in text for word in ("edition @2", "Signs", "Limits of use"))
        links = {c.hyperlink.location.rpartition("!")[0] for r in first for c in r if c.hyperlink}
        assert links == {f"'{sheet.title}'" for sheet in others}
        assert all(re.fullmatch(r"[a-z][\w.]*", name, re.ASCII) for name in book.defined_names)
        recorded = load_workbook(path, read_only=True)
        for sheet in others:
            used = max(cell.column for row in sheet for cell in row if cell.value is not None)
            assert recorded[sheet.title].max_column >= used
            assert len(sheet.title) <= 31 and sheet.sheet_properties.pageSetUpPr.fitToPage
            assert sheet.freeze_panes or sheet.title in ("Calculator", "Working", "example 1 live")

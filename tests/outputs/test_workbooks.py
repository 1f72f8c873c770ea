import re

import pytest
from benchmarks.spreadsheets import OLD_FUNCTIONS, converted
from openpyxl import load_workbook

from platebook import solve_floor
from support import example, program


def named(book, name):
    ((sheet, cell),) = book.defined_names[name].destinations
    return book[sheet][cell]


def results(book, prefix):
    names = (name for name in book.defined_names if name.startswith(prefix))
    return {name.removeprefix(prefix): named(book, name).value for name in names}


def recalculated(path, changes, folder):
    """Return the workbook as LibreOffice works it out, once for each set of changed inputs."""
    program("soffice", "libreoffice")
    book, files = load_workbook(path), []
    for k, change in enumerate(changes):
        for name, value in change.items():
            named(book, name).value = None if value == "" else value
        files.append(folder / f"{k}.xlsx")
        book.save(files[-1])
    return [load_workbook(file, data_only=True) for file in converted(files, "xlsx", folder)]


def test_stored_results_are_what_libreoffice_works_out(handbook, tmp_path):
    path = handbook / "workbooks/examples.xlsx"
    stored, (fresh,) = load_workbook(path, data_only=True), recalculated(path, [{}], tmp_path)
    cells = [c for sheet in load_workbook(path) for row in sheet for c in row if c.data_type == "f"]
    assert len(cells) > 50
    for cell in cells:
        formula = re.sub('"[^"]*"', "", getattr(cell.value, "text", cell.value))
        assert set(re.findall(r"([A-Z.]+)\(", formula)) <= set(OLD_FUNCTIONS.split())
        ours, theirs = (book[cell.parent.title][cell.coordinate].value for book in (stored, fresh))
        expected = pytest.approx(theirs, rel=1e-9) if isinstance(theirs, float) else theirs
        assert ours == expected or ours == "" == (theirs or ""), cell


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
            assert sheet.freeze_panes or sheet.title in (
                "Calculator",
                "Working",
                "Slab",
                "example 1 live",
            )

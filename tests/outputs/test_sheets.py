"""What a reader of a workbook sees: headings, labels and sketches."""

from io import BytesIO
from xml.etree import ElementTree
from zipfile import ZipFile

import numpy as np
import pytest
from openpyxl import load_workbook

from platebook.publish.excel.sheets import workbook
from platebook.publish.layout import is_number
from platebook.publish.site import Site
from platebook.tables.model import Section, Text, table


def block(book, name):
    ((sheet, cells),) = book.defined_names[name].destinations
    return book[sheet], book[sheet][cells]


@pytest.mark.parametrize("name", ["design-nu0.2", "plates-SCSS-nu0.2"])
def test_every_table_has_its_headings_frozen_its_numbers_as_numbers_and_a_sketch(handbook, name):
    path = handbook / f"workbooks/{name}.xlsx"
    book = load_workbook(path)
    assert len(book.defined_names) > 30
    for defined in book.defined_names:
        sheet, rows = block(book, defined)
        data = rows[2 if rows[1][0].value == "times" else 1 :]
        assert sheet.freeze_panes == f"B{data[0][0].row}"
        assert all(sheet.cell(row[0].row, 1).value == row[0].value for row in data)
        labels = [cell.value for cell in (*rows[0], *(row[0] for row in data))]
        assert not any(isinstance(label, str) and is_number(label) for label in labels)
    with ZipFile(path) as archive:
        drawings = [archive.read(n) for n in archive.namelist() if n.startswith("xl/drawings/d")]
    texts = [set(ElementTree.fromstring(xml).itertext()) for xml in drawings]
    assert len(texts) == len(book.worksheets) - 1 and all("a →" in own for own in texts)
    assert any({"R3", "P13"} <= own for own in texts) == name.startswith("plates")


def test_a_reports_long_table_gets_a_sheet_and_its_labels_keep_their_meaning():
    labels, remarks = ["1.10", "007", "=1+1"], {"loaded": ("A1", "=B2", "<none>")}
    short = table("r-short", "Short", "name", labels, ["w"], [1, 2, 3], 0, remarks=remarks)
    long = table("r-long", "Long", "n", list(map(str, range(50))), ["w"], np.arange(50), 0)
    section = Section("r", "Report", "report", (Text("Take care", True), short, long))
    book = load_workbook(BytesIO(workbook([section], Site("platebook"), "Report")))
    sheet, rows = block(book, "r_short")
    assert sheet["A3"].value == "Take care"
    assert [row[0].value for row in rows[1:]] == [1.1, "007", "=1+1"]
    assert rows[1][0].number_format == "0.00"
    assert [row[-1].offset(0, 1).value for row in rows] == ["loaded", *remarks["loaded"]]
    assert not any(cell.data_type == "f" for row in sheet for cell in row)
    other, rows = block(book, "r_long")
    assert other.freeze_panes == f"B{rows[1][0].row}" and other.print_title_rows
    links = [cell.hyperlink.location for row in sheet for cell in row if cell.hyperlink]
    assert f"'{other.title}'!{rows[1][0].coordinate}" in links

"""The sheet that opens every workbook: edition, notation, signs, limits and contents."""

from collections.abc import Sequence

from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.worksheet import Worksheet

from platebook import __version__
from platebook.publish.excel.book import Book
from platebook.publish.site import LIMITS
from platebook.tables.notation import BENDING_SIGNS, EDGE_SIGNS, REACTION_SIGNS

_WIDTHS = [22.0, 82.0, 46.0]
_NOTATION = {
    "Sides": "a is the width, left to right, and b the height, top to bottom. The aspect ratio is"
    " b/a. Multipliers always use a, even when it is the longer side.",
    "Edges": "Four letters for top, right, bottom and left: C clamped, S simply supported, F free."
    " F never means fixed. A sketch draws them thick, dashed and thin.",
    "Symbols": "q is a pressure and P a force. h is the thickness, ν Poisson's ratio, and"
    " D = E h³ / (12 (1 − ν²)). Moments and shears are per unit length.",
    "Signs": f"{BENDING_SIGNS} {REACTION_SIGNS}",
    "Stiffness tables": EDGE_SIGNS,
    "Limits of use": LIMITS,
    "Sheets": "Tables with the same rows stand side by side, so that their headings stay in view."
    " A cell holds the plain coefficient, with no power of ten.",
    "Ids": "A table's id is the same in the handbook and the CSV files. With _ for each hyphen, it"
    " is also the table's name here: press F5 to go to it.",
}


def add_readme(book: Book, title: str, start: tuple[str, str] | None = None) -> Worksheet:
    """`start` is the text of a link to put first, and the sheet that it leads to."""
    sheet = book.sheet("Read me", _WIDTHS)
    book.add(sheet, [book.cell(sheet, title, "title")])
    book.paragraph(sheet, book.site.stamp, "text", _WIDTHS)
    book.paragraph(sheet, f"Computed by platebook {__version__}.", "note", _WIDTHS)
    if start:
        row = book.add(sheet, [book.cell(sheet, start[0], "link")])
        book.link(sheet, row, 1, None, f"{quote_sheetname(start[1])}!A1")
    book.add(sheet, [])
    for name, text in _NOTATION.items():
        row = book.paragraph(sheet, text, "text", _WIDTHS, [book.cell(sheet, name, "heading")])
        sheet.row_dimensions[row].height = 16 * (len(text) // 130 + 1) + 3
    book.add(sheet, [])
    return sheet


def list_contents(
    book: Book, sheet: Worksheet, contents: Sequence[tuple[str, str, str, str]]
) -> None:
    """Each entry is a sheet, a title, a table's id if it is a table, and a cell."""
    first = book.add(
        sheet, [book.cell(sheet, name, "head") for name in ("Sheet", "Contents", "Id")]
    )
    for name, title, id, cell in contents:
        style = "plain" if id else "band"
        cells = [
            book.cell(sheet, name, style),
            book.cell(sheet, title, "link"),
            book.cell(sheet, id or None),
        ]
        last = book.add(sheet, cells)
        book.link(sheet, last, 2, None, f"{quote_sheetname(name)}!{cell}")
    sheet.auto_filter.ref = f"A{first}:C{last}"

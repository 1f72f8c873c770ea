"""Sections as worksheets, behind a sheet of notation and linked contents.

A sheet can freeze only one set of headings. So tables with the same rows stand side by side on a
sheet of their own. Only a report's short tables stay in its text, one above another.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise, zip_longest
from typing import NamedTuple, TypeGuard

from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.pagebreak import Break

from platebook.publish.excel.blocks import head_rows, widths_of, write_caption, write_table
from platebook.publish.excel.book import Book, pages_across
from platebook.publish.excel.canvas import ROW_HEIGHT, Canvas, address
from platebook.publish.excel.live import add_live_sheet
from platebook.publish.excel.readme import add_readme, list_contents
from platebook.publish.site import Site
from platebook.publish.sketches import (
    edge_sketch,
    floor_sketch,
    load_symbol,
    loaded_sketch,
    point_sketch,
)
from platebook.tables.measured import with_row_units
from platebook.tables.model import (
    Drawn,
    Heading,
    LiveSheet,
    Part,
    Plan,
    PointSketch,
    Section,
    Table,
    Text,
    Working,
)

_POINTS_A_CHARACTER = 5.6
_LEAST_WIDTH = 100  # in characters, so that the captions of narrow tables have room
_SHORT = 16  # rows, which fit on any screen together with their headings
_ROWS_A_PAGE = 40
_MOST_SIDE_BY_SIDE = 40
_CORNER = 0.8, 11.5, 35  # a corner sketch's scale, its column's width and its second row's height


class Entry(NamedTuple):
    sheet: str
    title: str
    id: str  # of a table
    cell: str


def workbook(sections: Sequence[Section], site: Site, title: str) -> bytes:
    book = Book(site, title)
    readme = add_readme(book, title)
    contents = []
    for section in map(with_row_units, sections):
        contents += _write_section(book, section)
        for part in section.parts:
            if isinstance(part, LiveSheet):
                text = "Change a load or a thickness, and it solves again"
                contents.append(Entry(add_live_sheet(book, part).title, text, "", "A1"))
    list_contents(book, readme, contents)
    return book.to_bytes()


def _write_section(book: Book, section: Section) -> list[Entry]:
    spreads: dict[object, list[Table]] = {}
    short = []
    is_worked = not section.subject.edges and any(isinstance(p, Working) for p in section.parts)
    for table in section.tables:
        if len(table.rows) > _SHORT or (_drawn(table).edges and not is_worked):
            spreads.setdefault((table.stub, table.rows, _drawn(table)), []).append(table)
        else:
            short.append(table)
    has_text = bool(short or not spreads or not _drawn(section.tables[0]).edges)
    text = _open(book, section, section.sheet, _stacked(short)) if has_text else None
    entries: dict[str, Entry] = {}
    for tables in spreads.values():
        for k in range(0, len(tables), _MOST_SIDE_BY_SIDE):
            run, leads = tables[k : k + _MOST_SIDE_BY_SIDE], not (text or entries)
            entries |= _write_spread(book, section, run, leads)
    if text:
        entries |= _write_text(text, section, entries)
    first = text.sheet.title if text else entries[section.tables[0].id].sheet
    return [Entry(first, section.title, "", "A1"), *(entries[one.id] for one in section.tables)]


def _drawn(table: Table) -> Drawn:
    return table.drawn or Drawn(table.subject.edges)


def _padded(widths: list[float]) -> list[float]:
    return [*widths, max(_LEAST_WIDTH - sum(widths), 3)]


def _stacked(tables: Sequence[Table]) -> list[float]:
    """Where tables stand one above another, each column suits its widest."""
    columns = zip_longest([10], *(widths_of(table, 16) for table in tables), fillvalue=0)
    return _padded(list(map(max, columns)))


def _open(
    book: Book, section: Section, name: str, widths: list[float], printed: float = 0
) -> Canvas:
    canvas = Canvas(book, name, widths, printed or sum(widths))
    canvas.put(1, 1, section.title, "title")
    canvas.tall(1, 21)
    return canvas


def _link_contents(canvas: Canvas, row: int) -> None:
    canvas.put(row, 1, "Contents", "link")
    canvas.link(row, 1, "'Read me'!A1")


def _sheet_name(section: Section, table: Table) -> str:
    end = table.id.removeprefix(section.id).strip("-").partition("_")[0][-20:] or "table"
    return f"{section.sheet[: 30 - len(end)]} {end}"


def _write_spread(
    book: Book, section: Section, tables: list[Table], leads: bool
) -> dict[str, Entry]:
    """If it `leads`, the section has no sheet of text, and its words go under the first table."""
    drawn, (scale, least, height) = _drawn(tables[0]), _CORNER
    blocks = [_padded(widths_of(table)) for table in tables]
    blocks[0][0] = max(blocks[0][0], least)
    name = section.sheet if leads else _sheet_name(section, tables[0])
    widths = [width for block in blocks for width in block]
    canvas = _open(book, section, name, widths, max(map(sum, blocks)))
    top = 2
    if warnings := [part.text for part in section.parts if _is_warning(part) and drawn.edges]:
        canvas.paragraph(top, 2, len(blocks[0]), "\n".join(warnings), "warning")
        top += 1
    if drawn.edges:
        canvas.draw(top, 1, edge_sketch(drawn), scale)
        canvas.tall(top + 1, height)
    start = top + 2 + max(head_rows(table) + (not table.columns[0].group) for table in tables)
    _link_contents(canvas, top + 2)
    entries, areas, loads = {}, [], []
    columns = pairwise(accumulate(map(len, blocks), initial=0))
    for table, (before, last) in zip(tables, columns, strict=True):
        first = before + 1
        write_caption(canvas, table, section.id, top, max(first, 1 + bool(drawn.edges)), last)
        row = write_table(canvas, table, start, first, last)
        if table.loads and table.loads not in loads and drawn.edges:
            loads.append(table.loads)
            sketch = loaded_sketch(
                drawn, table.subject.aspect or 1, table.loads, load_symbol(table)
            )
            row = canvas.draw(row + 1, first + 1, sketch)
        if leads and not before:
            row = _write_words(canvas, section.parts, row + 1, last)
        areas.append(f"{address(top if before else 1, first)}:{address(row, last)}")
        entries[table.id] = Entry(canvas.sheet.title, table.title, table.id, address(start, first))
    _hold_headings(canvas, tables[0], top, start)
    canvas.sheet.print_area = areas
    canvas.close()
    return entries


def _hold_headings(canvas: Canvas, table: Table, top: int, start: int) -> None:
    """Freeze them. In print, repeat them if a table needs more than one page."""
    sheet, stub = canvas.sheet, len(table.stub)
    sheet.freeze_panes = address(start, stub + 1 if sum(canvas.widths[:stub]) < 70 else 2)
    if sheet.page_setup.fitToWidth > 1:
        sheet.print_title_cols = f"A:{get_column_letter(stub)}"
    if sheet.page_setup.fitToWidth > 1 or len(table.rows) > _ROWS_A_PAGE:
        sheet.print_title_rows = f"{top}:{start - 1}"
    else:
        sheet.page_setup.fitToHeight = 1


def _is_warning(part: Part) -> TypeGuard[Text]:
    return isinstance(part, Text) and part.warning


def _write_words(canvas: Canvas, parts: Sequence[Part], row: int, last: int) -> int:
    for part in parts:
        if not (isinstance(part, Heading) or _is_warning(part)):
            row = _write_prose(canvas, part, row, 2, last)
    return row


def _write_prose(canvas: Canvas, part: Part, row: int, first: int, last: int) -> int:
    """Return the next free row. Charts and links are for pages only."""
    if isinstance(part, Heading):
        canvas.put(row, first, part.text, "title")
        canvas.tall(row, 28)
    elif isinstance(part, Text):
        canvas.paragraph(row, first, last, part.text, "warning" if part.warning else "text")
    elif isinstance(part, Working):
        canvas.paragraph(row, first, last, "\n".join(part.lines), "text")
    elif isinstance(part, PointSketch):
        return canvas.draw(row, first, point_sketch(part))
    else:
        return row
    return row + 1


def _write_text(canvas: Canvas, section: Section, elsewhere: dict[str, Entry]) -> dict[str, Entry]:
    sheet, last, row = canvas.sheet, len(canvas.widths), 3
    entries, ends, drawn = {}, [], False
    _link_contents(canvas, 2)
    for part in section.parts:
        if isinstance(part, Table) and (entry := elsewhere.get(part.id)):
            canvas.put(row, 1, f"{part.title}: see the sheet “{entry.sheet}”", "link")
            canvas.link(row, 1, f"{quote_sheetname(entry.sheet)}!{entry.cell}")
            row += 2
        elif isinstance(part, Table):
            entries[part.id] = Entry(sheet.title, part.title, part.id, address(row, 1))
            write_caption(canvas, part, section.id, row, 1, last)
            row = write_table(canvas, part, row + 2 + head_rows(part), 1, last) + 1
            ends.append(row - 1)
        elif isinstance(part, Plan) and not drawn:
            row, drawn = canvas.draw(row, 1, floor_sketch(part.floor)), True
            ends.append(row - 1)
        else:
            row = _write_prose(canvas, part, row, 1, last)
    sheet.freeze_panes, sheet.print_title_rows = "A3", "1:1"
    sheet.print_area = f"A1:{address(row, last)}"
    _break_pages(canvas, ends)
    canvas.close()
    return entries


def _break_pages(canvas: Canvas, ends: list[int]) -> None:
    """Start a new printed page where the next table would not fit on this one."""
    sheet, width = canvas.sheet, sum(canvas.widths) / pages_across(list(canvas.widths))
    shape = 0.6 if sheet.page_setup.orientation == "landscape" else 1.2
    room, used = shape * width * _POINTS_A_CHARACTER, 0.0
    for start, end in pairwise([0, *ends]):
        height = sum(canvas.heights.get(row, ROW_HEIGHT) for row in range(start + 1, end + 1))
        if used and used + height > room:
            sheet.row_breaks.append(Break(start))
            used = 0
        used += height

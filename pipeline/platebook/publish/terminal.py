"""Sections and tables as plain text."""

from collections.abc import Iterable, Iterator
from textwrap import fill

from platebook.publish.layout import Piece, pieces, stub_widths
from platebook.tables.measured import BY_ROW, grid_unit, with_unit
from platebook.tables.model import Heading, Part, Table, Text

WIDTH = 110
MOST_ROWS = 60


def as_text(title: str, parts: Iterable[Part], shorten: bool = False) -> str:
    """A sentence that several tables share is given once."""
    said: set[str] = set()
    blocks = [title]
    folded = False
    for part in parts:
        if isinstance(part, Heading):
            folded = shorten and part.folded
            line = ": see --json or --out." if folded else "\n" + "-" * len(part.text)
            blocks.append(part.text + line)
        elif folded and not (isinstance(part, Text) and part.warning):
            continue
        elif isinstance(part, Text):
            blocks.append(fill("Warning: " * part.warning + part.text, WIDTH))
            said.add(part.text)
        elif isinstance(part, Table):
            remarks = [
                text
                for text in (part.signs, part.accuracy, *part.all_notes)
                if text.strip() and text not in said
            ]
            said.update(remarks)
            lines = [f"{part.title}. {part.formula}".strip(), *_rows(part, shorten)]
            blocks.append("\n".join([*lines, *(fill(text, WIDTH) for text in remarks)]))
    return "\n\n".join(blocks)


def _grid(table: Table, piece: Piece) -> list[list[str]]:
    """Return the heads and the cells. A unit is in its column's head, or else after each value."""
    is_said = grid_unit(table.columns)
    grid = [[with_unit(column.key, "" if is_said else column.unit) for column in piece.columns]]
    grid += map(list, piece.texts)
    width = max(map(len, table.row_units), default=0)
    for j, column in enumerate(piece.columns):
        if width and column.dimension == BY_ROW:
            for cells, unit in zip(grid, ["", *table.row_units], strict=True):
                cells[j] += f" {unit:{width}}"
    return grid


def _rows(table: Table, shorten: bool) -> Iterator[str]:
    stub = stub_widths(table)
    cut = list(pieces(table, WIDTH - 15))
    for piece in cut:
        grid = _grid(table, piece)
        if len(table.multipliers) > 1 and not table.formula:  # the first column's, row by row
            for cells, text in zip(grid, ["times", *table.multipliers[:, 0]], strict=True):
                cells.insert(1, text)
        widths = [max(map(len, cells)) for cells in zip(*grid, strict=True)]
        remarks = [(name, *texts) for name, texts in table.remarks.items() if piece is cut[-1]]
        rooms = [min(max(map(len, texts)), WIDTH // 2) for texts in remarks]
        rows = list(zip([table.stub, *table.rows], grid, *remarks, strict=True))
        for labels, cells, *words in rows[: MOST_ROWS + 1] if shorten else rows:
            line = ["", *map(str.ljust, labels, stub), *map(str.rjust, cells, widths)]
            line += map(str.ljust, words, rooms)
            yield "  ".join(line).rstrip()
        if shorten and len(table.rows) > MOST_ROWS:
            yield f"  ... and {len(table.rows) - MOST_ROWS:,} more rows: see --json or --out."

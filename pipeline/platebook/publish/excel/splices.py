"""What is put into openpyxl's sheets while they are zipped again."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any
from xml.sax.saxutils import escape

from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.utils import get_column_letter


def with_results(xml: str, results: dict[str, Any]) -> str:
    """openpyxl stores no results, so Protected View and previewers would show empty cells."""

    def filled(found: re.Match[str]) -> str:
        value = results[found[1]]
        if isinstance(value, str):
            kind, text = ' t="str"', escape(value)
        elif isinstance(value, bool):
            kind, text = ' t="b"', str(int(value))
        else:
            kind, text = "", f"{value:.12g}"
        return f'<c r="{found[1]}"{found[2] or ""}{kind}>{found[3] or ""}<v>{text}</v></c>'

    formula = r'<c r="(\w+)"( s="\d+")?>(<f[ >][^<]*</f>)<v ?/></c>'
    return re.sub(formula, filled, xml)


def run_xml(row: int, column: int, values: list[float | str | None], styles: Iterable[int]) -> str:
    """Spell a run of cells. openpyxl takes ten times as long, and a handbook has millions.

    A cell that follows another needs no address, and the file is a third smaller without.
    """
    cells, follows = [], False
    for k, (value, style) in enumerate(zip(values, styles, strict=False), column):
        if value is not None:
            start = "<c" if follows else f'<c r="{get_column_letter(k)}{row}"'
            cells.append(f'{start} s="{style}"{_ending(value)}')
        follows = value is not None
    return "".join(cells)


def bulk_xml(values: list[float | str | None]) -> str:
    """A cell with no address follows the one before. Addresses would treble the zipped size."""
    return "<c".join(["", *map(_ending, values)])


@lru_cache(1 << 16)  # turned and mirrored plates repeat each number
def _ending(value: float | str | None) -> str:
    """Return a cell's XML, after its address and style."""
    if not isinstance(value, str | None):
        return f"><v>{value + 0.0:.15g}</v></c>"
    text = escape(ILLEGAL_CHARACTERS_RE.sub(" ", value or ""))
    return f' t="inlineStr"><is><t>{text}</t></is></c>' if text else "/>"


def with_body(xml: str, last_cell: str, body: str) -> str:
    """Replace a sheet's columns and cells. Readers take its size from the `dimension`."""
    start, end = re.split(r"<cols>.*</sheetData>|<cols>.*<sheetData ?/>", xml, flags=re.DOTALL)
    return re.sub('(?<=<dimension ref=")[^"]*', f"A1:{last_cell}", start) + body + end


def with_runs(xml: str, runs: dict[int, str]) -> str:
    def extended(found: re.Match[str]) -> str:
        return f"{found[1]}{runs.get(int(found[2]), '')}</row>"

    return re.sub(r'(<row r="(\d+)"[^>/]*>.*?)</row>', extended, xml, flags=re.DOTALL)

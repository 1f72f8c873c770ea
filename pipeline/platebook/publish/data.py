"""Sections as CSV files, and tables as plain records."""

import re
from collections.abc import Sequence
from math import isnan
from typing import Any

from platebook.tables.flat import published
from platebook.tables.model import Section, Table

_ODD = re.compile('[,"\r\n]')


def csv_text(tables: Sequence[Table]) -> str:
    """The csv module takes five times as long, since it looks at every repeat of a label."""
    columns = published(tables)
    rows = zip(*map(_quoted, columns.values()), strict=True)
    return "\n".join([",".join(columns), *map(",".join, rows), ""])


def _quoted(cells: list[str]) -> list[str]:
    odd = {text: '"' + text.replace('"', '""') + '"' for text in filter(_ODD.search, set(cells))}
    return list(map(odd.get, cells, cells)) if odd else cells


def csv_file(tables: Sequence[Table]) -> bytes:
    """Excel needs the byte-order mark to read Greek letters, and pandas skips it."""
    return csv_text(tables).encode("utf-8-sig")


def listing(section: Section, workbook: str) -> list[dict[str, Any]]:
    """Return the manifest's entry for each table."""
    place = {"section": section.id, "workbook": workbook}
    return [{"id": table.id, "error": table.error} | place for table in section.tables]


def records(table: Table) -> list[dict[str, Any]]:
    """Return each row with its unrounded values. A missing value is None, with a note."""
    rows = []
    for labels, values in zip(table.rows, table.values.tolist(), strict=True):
        row: dict[str, Any] = dict(zip(table.stub, labels, strict=True))
        rows.append(
            row
            | {c.key: None if isnan(v) else v for c, v in zip(table.columns, values, strict=True)}
        )
    for heading, texts in table.remarks.items():
        for row, text in zip(rows, texts, strict=True):
            row[heading] = text
    for (i, _), missing in table.missing.items():
        rows[i]["note"] = missing.note
    for row, unit in zip(rows, table.row_units, strict=False):
        row["unit"] = unit
    return rows


def record_units(table: Table) -> dict[str, str]:
    return {column.key: column.unit for column in table.columns if column.unit}

"""Tables as flat data: columns, with one row for each value."""

from collections.abc import Iterable, Sequence

import numpy as np

from platebook.structure.plate import label
from platebook.tables.measured import BY_ROW
from platebook.tables.model import Table
from platebook.tables.notation import CSV_COLUMNS


def published(tables: Sequence[Table]) -> dict[str, list[str]]:
    """Return CSV_COLUMNS as text, with each value spelt as the handbook shows it."""
    columns: dict[str, list[str]] = {name: [] for name in CSV_COLUMNS}
    for table in tables:
        texts = table.texts()
        for i, j in table.missing:
            texts[i][j] = ""
        model, edges, aspect, poisson, load = table.subject
        aspects = [_ratio(r) for r in table.aspects or [aspect] * len(table.rows)]
        same = {"table": table.id, "model": model, "edges": edges}
        same |= {"poisson": _ratio(poisson), "load": _inert(load)}
        cells = _labels(table) | {name: [text] * table.values.size for name, text in same.items()}
        cells["aspect"] = [text for text in aspects for _ in table.columns]
        cells["value"] = [text for row in texts for text in row]
        for name, column in columns.items():
            column += cells[name]
    return columns


def unrounded(tables: Iterable[Table]) -> dict[str, list]:
    parts = [_labels(table) | {"value": table.values.ravel().tolist()} for table in tables]
    names = ("quantity", "row", "column", "value", "multiplier", "note")
    return {name: [cell for part in parts for cell in part[name]] for name in names}


def _inert(text: str) -> str:
    """A spreadsheet would run a user's name that starts like a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def _ratio(ratio: float | None) -> str:
    return "" if ratio is None else label(ratio)


def _multipliers(table: Table) -> list[str]:
    """A value with a unit is a multiple of that unit."""
    cells = np.broadcast_to(table.multipliers, table.values.shape).copy()
    for j, column in enumerate(table.columns):
        if unit := table.row_units if column.dimension == BY_ROW else column.unit:
            cells[:, j] = unit
    return cells.ravel().tolist()


def _labels(table: Table) -> dict[str, list]:
    width = len(table.columns)
    notes = [""] * table.values.size
    for (i, j), missing in table.missing.items():
        notes[i * width + j] = f"{missing.word}: {missing.note}"
    return {
        "quantity": [table.quantity] * table.values.size,
        "row": [name for row in table.rows for name in [" | ".join(row)] * width],
        "column": [column.key for column in table.columns] * len(table.rows),
        "multiplier": _multipliers(table),
        "note": notes,
    }

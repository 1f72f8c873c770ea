"""Put a report's tables and figures into the units that engineers read."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from platebook.structure.units import SYSTEMS, Unit
from platebook.tables.digits import whole_at_least
from platebook.tables.model import Chart, Column, Contours, Figures, Section, Table

BY_ROW = "by row"
T = TypeVar("T")


def in_units(part: T, system: str, *, own: bool = False) -> T:
    """Convert and label all that has a dimension, in a section or in one of its parts.

    Deflections and stresses go into mm and MPa, or in and psi. With `own`, for data files, they
    stay in the system's own units. With no system, nothing changes.
    """
    if system and (convert := _CONVERTERS.get(type(part))):
        return convert(part, system, own)
    return part


def with_row_units(section: Section) -> Section:
    """For pages and sheets: where the unit changes by row, it joins the row's first label."""

    def labelled(table: Table) -> Table:
        rows = zip(table.rows, table.row_units, strict=True)
        labels = tuple((with_unit(row[0], unit), *row[1:]) for row, unit in rows)
        return replace(table, rows=labels, row_units=())

    parts = (labelled(p) if isinstance(p, Table) and p.row_units else p for p in section.parts)
    return replace(section, parts=tuple(parts))


def _unit(dimension: str, system: str, own: bool) -> Unit:
    if dimension in ("", BY_ROW):
        return Unit("")
    return Unit(SYSTEMS[system].own(dimension)) if own else SYSTEMS[system].shown(dimension)


def with_unit(text: str, unit: str) -> str:
    return f"{text} ({unit})" if unit else text


def grid_unit(columns: Sequence[Column]) -> str:
    """A grid's columns are places, so the unit of its values belongs in its title."""
    kinds = {(column.group, column.unit) for column in columns}
    return columns[0].unit if len(kinds) == 1 and columns[0].group else ""


def _section(section: Section, system: str, own: bool) -> Section:
    return replace(section, parts=tuple(in_units(p, system, own=own) for p in section.parts))


def _table(table: Table, system: str, own: bool) -> Table:
    by_row = [_unit(dimension, system, own) for dimension in table.row_dimensions]
    factors, columns = np.ones(table.values.shape), []
    for j, column in enumerate(table.columns):
        symbol, factor = _unit(column.dimension, system, own)
        factors[:, j] = [unit.factor for unit in by_row] if column.dimension == BY_ROW else factor
        columns.append(column._replace(unit=symbol))
    if not (common := grid_unit(columns)):
        columns = [c._replace(label=with_unit(c.heading, c.unit)) if c.unit else c for c in columns]
    shifted = whole_at_least(table.decimals - np.round(np.log10(factors)))
    return replace(
        table,
        title=with_unit(table.title, common),
        columns=tuple(columns),
        values=table.values * factors,
        decimals=np.where(factors == 1, table.decimals, shifted),
        row_units=tuple(unit.symbol for unit in by_row),
    )


def _figures(figures: Figures, system: str, own: bool) -> Figures:
    return replace(figures, figures=tuple(in_units(f, system, own=own) for f in figures.figures))


def _chart(chart: Chart, system: str, own: bool) -> Chart:
    x, y = (_unit(dimension, system, own) for dimension in chart.dimensions)
    return replace(
        chart,
        x_label=with_unit(chart.x_label, x.symbol),
        y_label=with_unit(chart.y_label, y.symbol),
        x=chart.x * x.factor,
        series={name: values * y.factor for name, values in chart.series.items()},
        x_ticks=tuple((at * x.factor, name) for at, name in chart.x_ticks),
        marks=tuple(m._replace(x=m.x * x.factor, y=m.y * y.factor) for m in chart.marks),
    )


def _contours(plot: Contours, system: str, own: bool) -> Contours:
    symbol, factor = _unit(plot.dimension, system, own)
    return replace(plot, title=with_unit(plot.title, symbol), values=plot.values * factor)


_CONVERTERS: dict[type, Callable[[Any, str, bool], Any]] = {
    Section: _section,
    Table: _table,
    Figures: _figures,
    Chart: _chart,
    Contours: _contours,
}

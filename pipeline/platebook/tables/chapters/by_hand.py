"""Solve a small symmetric floor as a reader would: from the rounded entries of the tables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.edges.coefficients import CENTRE_ROWS, coefficients
from platebook.structure.plate import Plate
from platebook.tables.chapters.printed import printed_decimals
from platebook.tables.digits import significant
from platebook.tables.model import Column, Folded, Part, Solver, Table, Text, Working, table
from platebook.tables.notation import EDGE_SIGNS
from platebook.tables.stiffness_tables import block_tables

_QUANTITIES = {
    ("θ", "θ"): "K",
    ("θ", "Δ"): "SM",
    ("θ", "load"): "FM",
    ("Δ", "θ"): "SR",
    ("Δ", "Δ"): "T",
    ("Δ", "load"): "FR",
    ("centre", "θ"): "centre_rotation",
    ("centre", "Δ"): "centre_deflection",
    ("centre", "load"): "centre_load",
}


class Unknown(NamedTuple):
    """One θ or Δ, and the edge points that move with it. Its equation is that of the first."""

    kind: str
    number: int
    points: Mapping[str, float]

    @property
    def name(self) -> str:
        return f"{self.kind}{self.number}"


class Panel(NamedTuple):
    name: str
    edges: str
    loads: Mapping[str, float]
    unknowns: Sequence[Unknown]


class Equations:
    def __init__(
        self,
        solve: Solver,
        id: str,
        model: str,
        panels: Sequence[Panel],
        beams: Array | None = None,
    ) -> None:
        self.id, self.panels, self.beams = id, panels, beams
        self.tables = [
            {
                t.quantity: t
                for t in block_tables(solve(coefficients, Plate(p.edges, 1.0, 0.2), 5, model))
            }
            for p in panels
        ]
        self.folded = [_folded(*pair) for pair in zip(panels, self.tables, strict=True)]
        self.names = [unknown.name for unknown in panels[0].unknowns]
        self.rows = [{"θ": "M", "Δ": "R"}[name[0]] + name[1:] for name in self.names]

    def steps(self, beam_note: str, printed: Sequence[str]) -> Iterator[Part]:
        names, rows = self.names, self.rows
        yield Text("Step 1. Take these entries from the tables.")
        for panel, tables in zip(self.panels, self.tables, strict=True):
            yield from self._entries(panel, tables)

        yield Text("Step 2. Fold them: add each mirrored column, with its sign.")
        yield Working(tuple(self._first_fold()))
        matrix = np.zeros((len(names), len(names) + 1))
        for panel, folded in zip(self.panels, self.folded, strict=True):
            own = np.column_stack([folded.stiffness, folded.fixed_end])
            yield self._table(
                f"{panel.edges}-folded",
                f"Folded equations of {panel.name}",
                rows,
                [*names, "load"],
                own,
            )
            matrix += own
        if self.beams is not None:
            yield self._table(
                "beams", "The beams' terms", rows, names, self.beams, notes=(beam_note,)
            )
            matrix[:, :-1] += self.beams

        yield Text("Step 3. At each point, all that meets there adds up to zero.")
        yield self._table(
            "equations", "Joint equations: each row is zero", rows, [*names, "load"], matrix
        )
        if len(names) <= 3:
            yield Working(tuple(f"{_sum(row[:-1], names)} = {-row[-1]:.6g}" for row in matrix))
        u = np.linalg.solve(matrix[:, :-1], -matrix[:, -1]).astype(float)
        yield Text("Step 4. Solve them.")
        yield self._solution(u, printed)
        yield Text(f"Step 5. Put them back into the folded entries of {self.panels[0].name}.")
        yield self._substituted(u)

    def _solution(self, u: Array, printed: Sequence[str]) -> Table:
        digits = significant(u[:, None], 5, axis=1).ravel()
        return table(
            f"{self.id}-solution",
            "The unknowns",
            "unknown",
            self.names,
            ["computed", "printed"][: 1 + bool(printed)],
            np.transpose([u, np.array(printed, float)] if printed else [u]),
            np.transpose([digits, list(map(printed_decimals, printed))] if printed else [digits]),
            signs=EDGE_SIGNS,
            accuracy="From the rounded entries above.",
            quantity="example",
        )

    def _substituted(self, u: Array) -> Working:
        folded, values = self.folded[0], [f"× ({value:.5g})" for value in u]
        lines = [
            (f"centre {name}", folded.centre[k], folded.centre_load[k])
            for k, name in enumerate(CENTRE_ROWS)
        ]
        turns_freely = self.beams is not None and not self.beams[0].any()  # so M is zero
        lines += [
            (name, folded.stiffness[k], folded.fixed_end[k])
            for k, name in enumerate(self.rows)
            if name[0] == "M" and not turns_freely
        ]
        return Working(
            tuple(
                f"{name} = {_sum([load, *row], ['', *values])} = {load + row @ u:.4g}"
                for name, row, load in lines
            )
        )

    def _entries(self, panel: Panel, tables: Mapping[str, Table]) -> Iterator[Table]:
        rows: dict[str, list[str]] = {}
        columns: dict[str, list[str]] = {"load": list(panel.loads)}
        for unknown in panel.unknowns:
            rows.setdefault(unknown.kind, []).append(next(iter(unknown.points)))
            columns.setdefault(unknown.kind, []).extend(unknown.points)
        if panel is self.panels[0]:
            rows["centre"] = list(CENTRE_ROWS)
        for (row_kind, column_kind), quantity in _QUANTITIES.items():
            if rows.get(row_kind) and columns.get(column_kind):
                whole = tables[quantity]
                wanted = [c for c in whole.columns if c.key in columns[column_kind]]
                at = np.ix_(
                    [whole.rows.index((r,)) for r in rows[row_kind]],
                    [whole.columns.index(c) for c in wanted],
                )
                yield table(
                    f"{self.id}-{panel.edges}-{quantity}",
                    f"{quantity} of {panel.name}",
                    "at",
                    rows[row_kind],
                    wanted,
                    whole.values[at],
                    whole.decimals[at],
                    multipliers=np.broadcast_to(whole.multipliers, whole.values.shape)[at],
                    formula=whole.formula,
                    signs=whole.signs,
                    accuracy=f"Part of table {whole.id}.",
                    subject=whole.subject,
                    quantity="example",
                )

    def _first_fold(self) -> Iterator[str]:
        for panel, tables, folded in zip(self.panels, self.tables, self.folded, strict=True):
            points = panel.unknowns[0].points
            row = next(iter(points))
            entries = [_entry(tables["K"], row, point) for point in points]
            signs = list(points.values())
            symbols = " ".join(
                f"{'+' if sign > 0 else '−'} K({row},{p})" for p, sign in points.items()
            )
            numbers = " ".join(
                f"{'+' if s > 0 else '−'} ({e:.6g})" for s, e in zip(signs, entries, strict=True)
            )
            total = folded.stiffness[0, 0]
            yield f"θ1 in M1 of {panel.name}: {symbols[2:]} = {numbers[2:]} = {total:.6g}"

    def _table(
        self, name: str, title: str, rows: list[str], columns: list[str], values: Array, **more: Any
    ) -> Table:
        decimals = significant(values, 5, axis=0)
        return table(
            f"{self.id}-{name}",
            title,
            "equation",
            rows,
            columns,
            values,
            decimals,
            quantity="example",
            **more,
        )


def _entry(source: Table, row: str, column: str) -> float:
    return float(source.rounded()[source.rows.index((row,)), source.columns.index(Column(column))])


def _folded(panel: Panel, tables: Mapping[str, Table]) -> Folded:
    columns = [(u.kind, u.points) for u in panel.unknowns] + [("load", panel.loads)]
    rows = [(u.kind, next(iter(u.points), "")) for u in panel.unknowns]
    rows += [("centre", name) for name in CENTRE_ROWS]
    matrix = np.array(
        [
            [
                sum(
                    factor * _entry(tables[_QUANTITIES[row_kind, kind]], row, point)
                    for point, factor in points.items()
                )
                if row
                else 0
                for kind, points in columns
            ]
            for row_kind, row in rows
        ],
        dtype=float,
    ).round(12)
    return Folded(matrix[:-3, :-1], matrix[:-3, -1], matrix[-3:, :-1], matrix[-3:, -1])


def _sum(factors: Iterable[float], symbols: Sequence[str]) -> str:
    terms = (
        f"{'−' if f < 0 else '+'} {abs(f):.6g} {s}".strip()
        for f, s in zip(factors, symbols, strict=True)
    )
    return " ".join(terms).removeprefix("+ ")

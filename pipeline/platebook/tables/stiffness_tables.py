"""Stiffness, carry-over and load-function tables: the thesis's Appendices A and B."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from platebook.mechanics.edges.coefficients import (
    BLOCKS,
    CENTRE,
    LOAD,
    SIMPLE,
    SYMMETRIES,
    Block,
    Coefficients,
    coefficients,
)
from platebook.mechanics.edges.unknowns import CORNER, DEFLECTION, ROTATION
from platebook.structure.names import plate_title, stiffness_id
from platebook.structure.plate import Plate, label
from platebook.tables.model import (
    Heading,
    Part,
    Section,
    Solver,
    Subject,
    Table,
    Text,
    directly,
    supported,
    table,
)
from platebook.tables.notation import EDGE_SIGNS, INFINITE, load_multiplier, multiplier

_ROWS = {
    ROTATION: "edge moments M",
    DEFLECTION: "edge forces R",
    CORNER: "corner forces and moments",
    CENTRE: "centre values",
    SIMPLE: "forces R on the simply supported edges",
}
_COLUMNS = {
    ROTATION: "a unit rotation θ",
    DEFLECTION: "a unit deflection Δ",
    CORNER: "a unit corner movement",
    LOAD: "each load, with the edges held",
}
_POINTS = "Points T and B run left to right, and L and R top to bottom, equally spaced."
_NOTES = {
    CORNER: "TL.w, TL.wx and TL.wy are w, ∂w/∂x and ∂w/∂y at the top left corner, and so on."
    " Corner rows are whole forces and moments, not per unit length.",
    LOAD: "Hydrostatic load is 0 at the top and q at the bottom. Point loads P1, P2, … stand on"
    " the interior crossings, row by row from the top left.",
    CENTRE: "Centre moments are positive sagging.",
}


def stiffness_sections(
    solve: Solver, plate: Plate, points: int, model: str, modified: bool
) -> list[Section]:
    solved = solve(coefficients, plate, points, model)
    parts: list[Part] = [Text("{M} = [K]{θ} + [SM]{Δ} + {FM} and {R} = [SR]{θ} + [T]{Δ} + {FR}.")]
    if not solved.held:
        parts = [
            Text("No edge is clamped, so nothing joins this plate and it has centre values only.")
        ]
    for symmetry in [None, *(solved.symmetries() if modified else [])]:
        tables = labelled_tables(solved, symmetry, solve)
        if model == "classic" and not symmetry:
            worst = max(tables, key=lambda one: one.error or 0)
            parts.insert(0, Text(
                "This is the classic finite-difference model, for comparison and teaching. Do not"
                f" design with it: here its {worst.quantity} is out by {worst.error:.0%} of the"
                " largest converged value.", warning=True,
            ))  # fmt: skip
        parts += [Heading(f"Modified stiffness: {_in_words(symmetry)}")] if symmetry else []
        parts += tables
    title = f"{model.capitalize()} stiffness and load functions: {plate_title(plate)}"
    sheet = f"{model} r{label(plate.aspect)}"
    subject = Subject.of(plate, model)
    return [Section(stiffness_id(plate, points, model), title, sheet, tuple(parts), subject)]


def labelled_tables(
    solved: Coefficients, symmetry: str | None, solve: Solver = directly
) -> list[Table]:
    """Return the tables, with the classic ones labelled by how far out they are."""
    tables = list(block_tables(solved, symmetry))
    if solved.model == "converged":
        return tables
    exact = solve(coefficients, solved.plate, solved.layout.nx, "converged")
    truth = {block.quantity: block for block in exact.blocks(symmetry)}
    return [_compared(one, truth[one.quantity]) for one in tables]


def block_tables(solved: Coefficients, symmetry: str | None = None) -> Iterator[Table]:
    prefix = stiffness_id(solved.plate, solved.layout.nx, solved.model)
    for block in solved.blocks(symmetry):
        rows, columns = BLOCKS[block.quantity]
        multipliers, formula = _multipliers(block)
        notes = [_POINTS] * bool(solved.held) + [_NOTES[k] for k in _NOTES if k in (rows, columns)]
        if symmetry:
            notes.append(f"Each column includes its mirror images: w is {_in_words(symmetry)}.")
        yield table(
            "-".join(filter(None, [prefix, symmetry, block.quantity])),
            f"{block.quantity}{f' ({symmetry})' if symmetry else ''}:"
            f" {_ROWS[rows]} for {_COLUMNS[columns]}",
            "at",
            block.rows,
            block.columns,
            block.values,
            supported(block.error),
            multipliers=multipliers,
            formula=formula,
            signs=EDGE_SIGNS,
            error=float((block.error / np.where(block.scale > 0, block.scale, 1)).max()),
            gap=INFINITE,
            subject=Subject.of(solved.plate, solved.model),
            quantity=block.quantity,
            notes=tuple(notes),
        )


def _compared(classic: Table, exact: Block) -> Table:
    """Give a classic table, in place of an error estimate, its distance from the converged one."""
    rows = [classic.rows.index((row,)) for row in exact.rows]
    difference = np.abs(classic.values[rows] - exact.values)
    error = round(float(np.nanmax(difference / np.where(exact.scale > 0, exact.scale, 1))), 2)
    accuracy = (
        f"Classic model: out by up to {error:.0%} of the largest converged value of its kind."
    )
    notes = classic.notes
    if np.isnan(exact.values).any():
        notes += ("The true moment under the central point load is infinite; the grid smears it.",)
    return replace(classic, error=error, accuracy=accuracy, notes=notes)


def _in_words(symmetry: str) -> str:
    axes = zip(SYMMETRIES[symmetry], ("vertical", "horizontal"), strict=True)
    return " and ".join(
        f"{'symmetric' if sign > 0 else 'antisymmetric'} about the {axis} axis"
        for sign, axis in axes
        if sign
    )


def _multipliers(block: Block) -> tuple[list[list[str]], str]:
    """Return each cell's multiplier, and a sentence that gives them all."""
    row_kind, column_kind = BLOCKS[block.quantity]

    def row_class(name: str) -> tuple[str, int]:
        """Name the rows of one unit, and give their power of length under a unit force."""
        if row_kind == CORNER:
            return ("rows .w", 0) if name.endswith("w") else ("rows .wx and .wy", 1)
        if row_kind == CENTRE:
            return ("w", 2) if name == "w" else ("Mx and My", 0)
        return "", 0 if row_kind == ROTATION else -1

    def column_class(name: str) -> tuple[str, str | int]:
        """Name the columns of one unit, and give their load, or the power of a in force / D."""
        if column_kind == LOAD:
            return ("point loads", "point") if name[0] == "P" else ("spread loads", "uniform")
        if column_kind == CORNER:
            return ("columns .w", -2) if name.endswith("w") else ("columns .wx and .wy", -1)
        return "", -1 if column_kind == ROTATION else -2

    def spelt(power: int, cause: str | int) -> str:
        if isinstance(cause, str):
            return load_multiplier(cause, power)
        return multiplier("" if power == 2 else "D", power + cause)

    rows, columns = [row_class(r) for r in block.rows], [column_class(c) for c in block.columns]
    spellings = {
        (r, c): spelt(r[1], c[1]) for r in dict.fromkeys(rows) for c in dict.fromkeys(columns)
    }
    phrases = [
        f"{text} for {where}" if (where := ", ".join(filter(None, [r[0], c[0]]))) else text
        for (r, c), text in spellings.items()
    ]
    distinct_rows = rows if len(set(rows)) > 1 else rows[:1]
    cells = [[spellings[r, c] for c in columns] for r in distinct_rows]
    return cells, f"Multiply by {'; '.join(phrases)}."

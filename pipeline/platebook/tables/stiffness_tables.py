"""Stiffness, carry-over and load-function tables: the thesis's Appendices A and B."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from platebook.mechanics.edges.coefficients import (
    BLOCKS,
    CENTRE,
    LOAD,
    SYMMETRIES,
    Block,
    Coefficients,
    coefficients,
)
from platebook.mechanics.edges.unknowns import CORNER, ROTATION
from platebook.structure.names import carry_over_id, grid_id, plate_title, stiffness_id
from platebook.structure.plate import Plate, label
from platebook.tables.digits import supported
from platebook.tables.model import (
    Heading,
    Link,
    Links,
    Part,
    PointSketch,
    Section,
    Solver,
    Subject,
    Table,
    Text,
    Working,
    directly,
    table,
)
from platebook.tables.notation import EDGE_SIGNS, EDGE_TABLES, INFINITE, load_multiplier, multiplier
from platebook.tables.thesis import thesis_numbers

_PAGE = {
    Heading("Appendix A: stiffness and carry-over"): ["K", "centre_rotation"],
    Heading("Appendix B: load functions"): ["FM", "FR", "centre_load"],
    Heading("Edges that deflect: SM, SR and T", True): ["SM", "SR", "T", "centre_deflection"],
    Heading("Corner terms", True): [q for q in BLOCKS if "corner" in q and "simple" not in q],
    Heading("Reactions of the simply supported edges", True): [q for q in BLOCKS if "simple" in q],
}
_EQUATIONS = Working(("{M} = [K]{θ} + [SM]{Δ} + {FM}", "{R} = [SR]{θ} + [T]{Δ} + {FR}"))
_USE = (
    "M and R are the moments and forces at the points of the clamped edges, and θ and Δ are those"
    " points’ rotations and deflections. On walls or stiff beams Δ = 0, so K and FM are enough."
)
_MODELS = {"converged": "The converged tables", "classic": "The classic model of the thesis"}
_POINTS = "Points T and B run left to right, and L and R top to bottom, equally spaced."
_NOTES = {
    CORNER: "TL.w, TL.wx and TL.wy are w, ∂w/∂x and ∂w/∂y at the top left corner, and so on."
    " Corner rows are whole forces and moments, not per unit length.",
    LOAD: "Hydrostatic load is 0 at the top and q at the bottom. Point loads P1, P2, … stand on"
    " the interior crossings, row by row from the top left.",
    CENTRE: "Centre moments are positive sagging.",
}


def stiffness_sections(
    solve: Solver, plate: Plate, points: int, model: str, modified: bool, models: Sequence[str] = ()
) -> list[Section]:
    """`models` are all those that the handbook has, so that each page can link to the others."""
    solved = solve(coefficients, plate, points, model)
    tables = {one.quantity: one for one in labelled_tables(solved, None, solve)}
    parts: list[Part] = [_classic_warning(tables.values())] if model == "classic" else []
    parts.append(PointSketch(plate, points))
    if solved.held:
        parts += [_EQUATIONS, Text(_USE)]
    else:
        parts.append(
            Text("No edge is clamped, so nothing joins this plate and it has centre values only.")
        )
    parts.append(Links(tuple(_neighbours(solved, models))))
    for heading, quantities in _PAGE.items():
        if found := [tables[quantity] for quantity in quantities if quantity in tables]:
            parts += [heading, *found]
    for symmetry in solved.symmetries() if modified else []:
        parts.append(Heading(f"Modified stiffness: {_in_words(symmetry)}", folded=True))
        parts += labelled_tables(solved, symmetry, solve)
    kind = "Classic stiffness" if model == "classic" else "Stiffness"
    title, sheet = (
        f"{kind} and load functions: {plate_title(plate)}",
        f"{model} r{label(plate.aspect)}",
    )
    subject = Subject.of(plate, model)
    return [Section(stiffness_id(plate, points, model), title, sheet, tuple(parts), subject)]


def _classic_warning(tables: Iterable[Table]) -> Text:
    worst = max(tables, key=lambda one: one.error or 0)
    name = EDGE_TABLES[worst.quantity].partition(":")[0]
    return Text(
        "This is the classic finite-difference model, for comparison and teaching. Do not design"
        f" with it: here the table “{name}” is out by {worst.error:.0%} of the largest converged"
        " value.",
        warning=True,
    )


def _neighbours(solved: Coefficients, models: Sequence[str]) -> Iterator[Link]:
    plate = solved.plate
    if solved.held and "converged" in models:
        yield Link("Carry-over factors against b/a", carry_over_id(plate.edges, plate.poisson))
    for model in models:
        if model != solved.model:
            yield Link(_MODELS[model], stiffness_id(plate, solved.layout.nx, model))
    yield Link("Tenth-point grids", grid_id(plate))


def _cited(solved: Coefficients, quantity: str, symmetry: str | None) -> str:
    appendix = "Appendix B" if BLOCKS[quantity][1] == LOAD else "Appendix A"
    numbers = [] if symmetry else thesis_numbers(solved.plate, solved.layout.nx, quantity)
    if not numbers:
        return appendix
    return f"{appendix}, thesis Table{'s' * (len(numbers) > 1)} {' and '.join(numbers)}"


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
            EDGE_TABLES[block.quantity].replace(":", f" ({symmetry}):" if symmetry else ":"),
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
            cited=_cited(solved, block.quantity, symmetry),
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

"""Stiffness, carry-over factors and fixed-edge moments against b/a, for moment distribution."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from platebook.mechanics.edges.coefficients import CENTRE_ROWS, Block, coefficients
from platebook.mechanics.edges.middles import middle_moments
from platebook.mechanics.plates.design_cases import MIDDLES
from platebook.structure.names import carry_over_id
from platebook.structure.plate import SIDES, Plate, label, ratio
from platebook.tables.digits import significant, supported
from platebook.tables.model import (
    Column,
    Figures,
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
    table,
)
from platebook.tables.notation import BENDING_SIGNS, multiplier
from platebook.tables.ratio_charts import against_ratio

RATIOS = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.75, 2.0)
"""The rows that every table has, besides the config's own ratios."""
WORKED = Link("A worked moment distribution", "example-distribution", "examples")

_CENTRE = 0.5, 0.5
_LOADS = {  # the column of FM, its heading and its multiplier
    "uniform": ("uniform", "uniform", "q a^2"),
    "hydrostatic": ("hydrostatic", "hydrostatic", "q a^2"),
    "point": ("P1", "central point", "P"),
}
SIGNS = (
    "Edge moments are per unit length, and positive in the direction of θ: sagging on the top and"
    " left, hogging on the bottom and right. Centre moments are positive sagging."
)
_STORY = (
    "Turn one clamped edge and hold the others. The edge’s stiffness K is the moment that turns it"
    " through one radian at its middle. A carry-over factor is the moment that this causes"
    " elsewhere, as a share of K. Use them as in the moment distribution of a beam, where the"
    " factor to the far end is +1/2. The top and bottom edges have the length a, and the sides b:"
    " so at b/a = 1.5 the top is a short edge, and the right a long one."
)
_AVERAGES = (
    "These are the stiffness tables with one point on each edge, so a fixed-edge moment is a"
    " weighted sum along the edge. Distribute that one. Then add the true mid-edge moment less the"
    " fixed-edge moment, or a support moment can be a tenth too small."
)
_FREE_CORNERS = (
    "A clamped edge of this plate ends at a free edge. These factors hold that corner against"
    " turning, and a real joint does not, so do not distribute moments across such an edge. Use the"
    " plate’s stiffness tables with their corner terms, or analyse the floor."
)


class Entry(NamedTuple):
    """One column, and the cell of the stiffness tables that it comes from."""

    column: Column
    multiplier: str
    cell: tuple[str, str, str]  # quantity, row and column
    carried: bool = False  # it is divided by the edge's stiffness


def carry_over_ratios(aspects: Sequence[float]) -> list[float]:
    return sorted({label(aspect): aspect for aspect in (*RATIOS, *aspects)}.values())


def carry_over_sections(
    solve: Solver, edges: str, poisson: float, aspects: Sequence[float]
) -> list[Section]:
    *of_edges, centre = carry_over_tables(solve, edges, poisson, carry_over_ratios(aspects))
    square = Plate(edges, 1.0, poisson)
    parts: list[Part] = [Text(_FREE_CORNERS, warning=True)] * bool(square.clamped_free_corners())
    parts += [PointSketch(square, 0), Text(_STORY), Links((WORKED,))]
    for side, one in zip(_held(edges), of_edges, strict=True):
        parts += [Heading(f"{SIDES[side].capitalize()} edge"), one, _charts(one)]
    parts += [Heading("Centre"), centre]
    title = f"Stiffness and carry-over factors: {edges}, ν = {ratio(poisson)}"
    subject = Subject("converged", edges, None, poisson)
    return [Section(carry_over_id(edges, poisson), title, "carry-over", tuple(parts), subject)]


def carry_over_tables(
    solve: Solver, edges: str, poisson: float, aspects: Sequence[float]
) -> list[Table]:
    """Return a table for each clamped edge, clockwise from the top, and then the centre's."""
    solved = [solve(coefficients, Plate(edges, r, poisson), 1, "converged") for r in aspects]
    plates = [{block.quantity: block for block in one.blocks()} for one in solved]
    for one, blocks in zip(solved, plates, strict=True):
        blocks["middle"] = solve(middle_moments, one.plate)

    def made(name: str, title: str, entries: list[Entry], signs: str, *notes: str) -> Table:
        found = np.array([[_read(blocks, entry) for entry in entries] for blocks in plates])
        values, errors, scales = np.moveaxis(found, -1, 0)
        wanted = np.where([not e.multiplier for e in entries], 4, significant(scales, 5, axis=0))
        return table(
            f"{carry_over_id(edges, poisson)}-{name}",
            title,
            "b/a",
            [label(aspect) for aspect in aspects],
            [entry.column for entry in entries],
            values,
            np.minimum(wanted, supported(errors.max(axis=0))),
            multipliers=[entry.multiplier for entry in entries],
            formula="Multiply by what stands under the heading. a is always the width.",
            signs=signs,
            error=float((errors / scales).max()),
            subject=Subject("converged", edges, None, poisson),
            quantity=f"carry_over_{name}",
            notes=notes,
            aspects=tuple(aspects),
            cited="Appendix A" if name in SIDES else "Appendix B",
        )

    title = "Stiffness, carry-over factors and fixed-edge moments of the {} edge"
    tables = [
        made(SIDES[k], title.format(SIDES[k]), list(_edge_entries(edges, k)), SIGNS, _AVERAGES)
        for k in _held(edges)
    ]
    title = "Centre values under load, with the clamped edges held"
    return [*tables, made("centre", title, list(_centre_entries()), BENDING_SIGNS)]


def _held(edges: str) -> list[int]:
    return [side for side, kind in enumerate(edges) if kind == "C"]


def _point(side: int) -> str:
    return f"{SIDES[side][0].upper()}1"


def _edge_entries(edges: str, side: int) -> Iterator[Entry]:
    own, here = _point(side), MIDDLES[side]
    yield Entry(Column("stiffness", "K", "Stiffness", at=here), "D/a", ("K", own, own))
    for step, how in ((2, "opposite"), (1, "adjacent"), (3, "adjacent")):
        if edges[other := (side + step) % 4] == "C":
            name, group = SIDES[other], "Carry-over to an edge"
            column = Column(f"carry_over_{name}", f"{name} ({how})", group, at=MIDDLES[other])
            yield Entry(column, "", ("K", _point(other), own), carried=True)
    for load, (key, heading, unit) in _LOADS.items():
        column = Column(f"fixed_edge_{load}", heading, "Fixed-edge moment", at=here)
        yield Entry(column, unit, ("FM", own, key))
    for load in ("uniform", "hydrostatic"):
        column = Column(f"middle_{load}", load, "True mid-edge moment", at=here)
        yield Entry(column, "q a^2", ("middle", own, load))
    for name in CENTRE_ROWS:
        column = Column(f"carry_over_{name}", name, "Carry-over to the centre", at=_CENTRE)
        yield Entry(column, "a^2/D" * (name == "w"), ("centre_rotation", name, own), carried=True)


def _centre_entries() -> Iterator[Entry]:
    for load in ("uniform", "hydrostatic"):
        for name in CENTRE_ROWS:
            column = Column(f"{name}_{load}", name, f"{load.capitalize()} load", at=_CENTRE)
            unit = multiplier("q", 4, over_D=True) if name == "w" else multiplier("q", 2)
            yield Entry(column, unit, ("centre_load", name, load))


def _read(blocks: dict[str, Block], entry: Entry) -> tuple[float, float, float]:
    """Return a value, its error, and the largest of its kind."""

    def cell(quantity: str, row: str, column: str) -> tuple[float, float, float]:
        block = blocks[quantity]
        at = block.rows.index(row), block.columns.index(column)
        return block.values[at], block.error[at], block.scale[at]

    value, error, scale = cell(*entry.cell)
    if not entry.carried:
        return value, error, scale
    K, K_error, _ = cell("K", entry.cell[2], entry.cell[2])
    return value / K, (error + abs(value / K) * K_error) / K, scale / K


def _charts(one: Table) -> Figures:
    carried = {c.key: f"to the {c.label}" for c in one.columns if c.group.endswith("an edge")}
    fixed = {f"fixed_edge_{load}": f"{load} load" for load in ("uniform", "hydrostatic")}
    plots = {
        "Stiffness": {"stiffness": "K"},
        "Carry-over factors": carried,
        "Fixed-edge moments": fixed,
    }
    return Figures(
        tuple(against_ratio(title, [one], names) for title, names in plots.items() if names)
    )

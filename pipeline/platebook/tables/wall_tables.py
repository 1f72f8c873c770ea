"""Walls under earth, water and surcharge, over part or all of their height."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from platebook.mechanics.plates.copies import is_even
from platebook.mechanics.plates.plate_solution import bending_loads
from platebook.mechanics.plates.tenth_points import summary_and_grids
from platebook.structure.named_loads import NamedLoad
from platebook.structure.names import wall_grid_id, wall_id
from platebook.structure.plate import BOTTOM, LEFT, RIGHT, TOP, Plate, label, ratio
from platebook.tables.grid_tables import GridTables
from platebook.tables.model import Heading, Link, Links, Part, Section, Solver, Subject, Table, Text
from platebook.tables.notation import BENDING_SIGNS, REACTION_SIGNS
from platebook.tables.summary_tables import Sweep

_HOW = (
    "The wall is a long and b high, and every multiplier uses a. For several loads, or for another"
    " height of fill, use the wall calculator. By hand, add the tenth-point grids place by place."
    " Adding the peaks errs on the safe side."
)
_SIGNS = {
    BENDING_SIGNS: "x runs along the wall over a, and y down it over b. w follows the load, and a"
    " negative moment puts the loaded face in tension. Mx needs horizontal bars.",
    REACTION_SIGNS: "Reactions and corner forces are positive when they push against the load.",
}


def wall_words(edges: str) -> str:
    held = {"C": "clamped", "S": "hinged", "F": "free"}
    top = "propped" if edges[TOP] == "S" else held[edges[TOP]]
    left, right = held[edges[LEFT]], held[edges[RIGHT]]
    sides = f"{left} sides" if left == right else f"{left} left side, {right} right side"
    return f"{top} top, {held[edges[BOTTOM]]} base, {sides}"


def wall_sections(
    solve: Solver, edges: str, poisson: float, aspects: Sequence[float], loads: Sequence[NamedLoad]
) -> list[Section]:
    """Return the tables of peaks, and then the grids of each ratio."""
    solve = cache(solve)
    plates = [Plate(edges, aspect, poisson) for aspect in aspects]
    bending = [load for load in loads if bending_loads(plates[0], load.on(aspects[0]))]
    id, title = wall_id(edges, poisson), f"Wall {edges} ({wall_words(edges)}), ν = {label(poisson)}"
    links = (Link(f"Grids for b/a = {ratio(p.aspect)}", wall_grid_id(p)) for p in plates)
    parts: list[Part] = [Text(_HOW), Links(tuple(links))]
    for load in loads:
        parts.append(Heading(load.title))
        if load in bending:
            summaries = [solve(summary_and_grids, p, load.on(p.aspect))[0] for p in plates]
            subject = Subject("converged", edges, None, poisson, load.name)
            parts += Sweep(id, subject, load, aspects, summaries).parts()
        else:
            parts.append(Text("This load stands on a support, which takes all of it."))
    subject = Subject("converged", edges, None, poisson)
    peaks = Section(id, title, edges, tuple(map(_upright, parts)), subject)
    return [peaks, *(_grid_section(solve, plate, bending, title) for plate in plates)]


def _grid_section(solve: Solver, plate: Plate, loads: Sequence[NamedLoad], title: str) -> Section:
    def parts() -> Iterator[Part]:
        yield Links((Link("Peaks and reactions", wall_id(plate.edges, plate.poisson)),))
        for load in loads:
            acting = load.on(plate.aspect)
            grids, half = solve(summary_and_grids, plate, acting)[1], is_even(plate, acting, 0)
            yield from GridTables(wall_grid_id(plate), plate, load, grids, half).parts()

    return Section(
        wall_grid_id(plate),
        f"{title}, tenth-point grids: b/a = {ratio(plate.aspect)}",
        f"grids r{label(plate.aspect)}",
        tuple(map(_upright, parts())),
    )


def _upright(part: Part) -> Part:
    """Word a table's signs for a plate that stands up."""
    if isinstance(part, Table):
        for flat, upright in _SIGNS.items():
            part = replace(part, signs=part.signs.replace(flat, upright))
    return part

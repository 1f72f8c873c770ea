"""Design coefficients against aspect ratio: spans, edges and reactions."""

from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from platebook.mechanics.plates.design_cases import (
    DESIGN_LOADS,
    KINDS,
    Key,
    Summary,
    design_cases,
    original,
    turned,
)
from platebook.structure.catalogue import Cases
from platebook.structure.loads import PRESSURES
from platebook.structure.names import design_id
from platebook.structure.plate import BOTTOM, CORNERS, EDGE_WORDS, SIDES, TOP, Plate, label
from platebook.tables.interpolation import design_series
from platebook.tables.model import (
    Chart,
    Column,
    Figures,
    Heading,
    Part,
    Section,
    Solver,
    Subject,
    Table,
    supported,
    table,
)
from platebook.tables.notation import (
    BENDING_SIGNS,
    INFINITE,
    LOAD_NAMES,
    LOAD_WORDS,
    REACTION_SIGNS,
    load_multiplier,
)

CLEARANCE_NOTE = (
    "Where a clamped edge meets a free one, shear is unbounded and the moment changes steeply."
    " Peaks are sought no nearer to such a corner than 1/20 of the short side."
)
_POSITION_NOTE = (
    "A position is where the peak was found. Of mirror images the top left one is given, and on a"
    " flat peak the places nearby do as well."
)
_POINT_NOTE = "Mxy is sought no nearer to the load than 1/20 of the short side."
_REACTION_NOTE = (
    "V is the Kirchhoff edge force, per unit length. Edge totals and corner forces add up to the"
    " load. A negative corner force holds the corner down; other corners have none."
)
_TITLES = {
    "span": "Deflection and span moments",
    "edges": "Support moments and free edges",
    "reactions": "Reactions",
}


class Entry(NamedTuple):
    """One column: a key's value (part 0), or the x (1) or y (2) where it occurs."""

    column: Column
    key: Key
    part: int = 0


def solve_ahead(solve: Solver, cases: Cases) -> list[Section]:
    """Solve one ratio at a time, so that the plates share their axes and the loads' fields."""
    plates = {original(plate, load).plate for plate in cases.plates() for load in DESIGN_LOADS}
    for plate in sorted(plates, key=lambda plate: (plate.aspect, plate.name)):
        solve(design_cases, plate, None)
    return []


def design_sections(
    solve: Solver, edges: str, poisson: float, aspects: Sequence[float]
) -> list[Section]:
    solve = cache(solve)

    @cache
    def summary(load: str, aspect: float) -> Summary:
        plate = Plate(edges, aspect, poisson)
        source, case, view = original(plate, load)
        cases = solve(design_cases, source, None if aspect in aspects else case)
        return turned(cases[case], view, plate, load)

    layout = design_entries(edges)
    keys = {entry.column.key: entry.key for entries in layout.values() for entry in entries}
    parts: list[Part] = []
    for load in DESIGN_LOADS:
        subject = Subject("converged", edges, None, poisson, load)
        tables = [
            _table(name, subject, aspects, entries, [summary(load, r) for r in aspects])
            for name, entries in layout.items()
            if entries
        ]
        series = design_series(subject, aspects, keys, partial(summary, load))
        parts += [Heading(LOAD_NAMES[load]), *tables, series]
        if len(aspects) > 2 and load in PRESSURES:
            parts.append(_charts(load, tables))
    title = f"Design tables: {edges}, ν = {label(poisson)}"
    subject = Subject("converged", edges, None, poisson)
    return [Section(design_id(edges, poisson), title, edges, tuple(parts), subject)]


def design_entries(edges: str) -> dict[str, list[Entry]]:
    """Lay out the three tables of an edge pattern."""

    def value(key: Key, heading: str, group: str, *axes: int) -> list[Entry]:
        names = list(CORNERS) if key.what == "corner" else SIDES
        place = [] if key.where is None else names[key.where].split()
        name = "_".join([key.quantity, *place, key.what])
        positions = [
            Entry(Column(f"{name}_{'xy'[k - 1]}", f"at {('x/a', 'y/b')[k - 1]}", group), key, k)
            for k in axes
        ]
        return [Entry(Column(name, heading, group), key), *positions]

    span = [e for q in ("w", "Mx", "My") for e in value(Key(q, "centre"), q, "At the centre")]
    for q in ("w", "Mx", "My", "Mxy"):
        span += value(Key(q, "max"), "|Mxy|" if q == "Mxy" else q, f"Largest {q}", 1, 2)
    along_edges, middles, totals = [], [], []
    for side, kind in enumerate(edges):
        group = f"{SIDES[side].capitalize()} edge, {EDGE_WORDS[kind]}"
        normal, along, axis = ("My", "Mx", 1) if side in (TOP, BOTTOM) else ("Mx", "My", 2)
        if kind == "C":
            along_edges += value(Key(normal, "mid", side), f"{normal} middle", group)
            along_edges += value(Key(normal, "min", side), f"{normal} peak", group, axis)
        if kind == "F":
            for q in ("w", along):
                along_edges += value(Key(q, "mid", side), f"{q} middle", group)
                along_edges += value(Key(q, "max", side), f"{q} largest", group, axis)
            along_edges += value(Key(along, "min", side), f"{along} least", group)
        else:
            middles += value(Key("V", "mid", side), SIDES[side], "V at mid-edge")
            totals += value(Key("R", "total", side), SIDES[side], "Edge total")
    for k, (name, _, _, kinds) in enumerate(Plate(edges, 1, 0).corners()):
        totals += (
            value(Key("R", "corner", k), name, "Corner force") if kinds in ("SS", "FS") else []
        )
    return {"span": span, "edges": along_edges, "reactions": middles + totals}


def _table(
    name: str,
    subject: Subject,
    aspects: Sequence[float],
    entries: list[Entry],
    summaries: list[Summary],
) -> Table:
    kinds = [KINDS[entry.key.quantity] for entry in entries]
    is_position = [entry.part > 0 for entry in entries]
    errors = [[s.error[kind] * s.scale[kind] for kind, _ in kinds] for s in summaries]
    notes = [_REACTION_NOTE if name == "reactions" else _POSITION_NOTE]
    if Plate(subject.edges, 1, 0).clamped_free_corners():
        notes.append(CLEARANCE_NOTE)
    if subject.load == "point" and name == "span":
        notes.append(_POINT_NOTE)
    return table(
        f"{design_id(subject.edges, subject.poisson or 0.0)}-{subject.load}-{name}",
        f"{_TITLES[name]}: {LOAD_WORDS[subject.load]}",
        "b/a",
        [label(aspect) for aspect in aspects],
        [entry.column for entry in entries],
        [[s.values[key][part] for _, key, part in entries] for s in summaries],
        np.where(is_position, 2, np.minimum.accumulate(supported(errors))),
        multipliers=[
            "" if position else load_multiplier(subject.load, power)
            for position, (_, power) in zip(is_position, kinds, strict=True)
        ],
        formula="Result = coefficient × the multiplier under its heading. a is always the width.",
        signs=REACTION_SIGNS if name == "reactions" else BENDING_SIGNS,
        error=max(s.error[kind] for s in summaries for kind, _ in set(kinds)),
        gap=INFINITE,
        subject=subject,
        quantity=name,
        notes=tuple(notes),
        aspects=tuple(aspects),
    )


def _charts(load: str, tables: list[Table]) -> Figures:
    columns = {c.key: t.rounded()[:, j] for t in tables for j, c in enumerate(t.columns)}
    names = {"Mx_max": "largest Mx", "My_max": "largest My"}
    edges = tables[0].subject.edges
    for side, kind in enumerate(edges):
        normal = "My" if side in (TOP, BOTTOM) else "Mx"
        if kind == "C":
            names[f"{normal}_{SIDES[side]}_min"] = f"{normal}, {SIDES[side]} edge"
    aspects = np.array(tables[0].aspects)

    def chart(title: str, power: int, series: dict[str, str]) -> Chart:
        values = {text: columns[key] for key, text in series.items()}
        return Chart(title, "b/a", f"times {load_multiplier(load, power)}", aspects, values, True)

    deflections = {"w_max": "largest w", "w_centre": "w at the centre"}
    return Figures((chart("Moments", 0, names), chart("Deflection", 2, deflections)))

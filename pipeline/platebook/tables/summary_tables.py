"""One load's centre values, peaks and reactions against the aspect ratio, with their plots."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import floor, log
from typing import Any

import numpy as np

from platebook.mechanics.plates.copies import Original, is_even, original, turned
from platebook.mechanics.plates.design_cases import design_case, draft_case, side_rows
from platebook.mechanics.plates.summary import Key, Summary
from platebook.mechanics.plates.undefined import UNRESOLVED
from platebook.structure.named_loads import DESIGN_LOADS, NAMED_LOADS, NamedLoad
from platebook.structure.names import load_table_id
from platebook.structure.plate import SIDES, Plate, label
from platebook.structure.quantities import QUANTITIES
from platebook.tables.digits import supported
from platebook.tables.model import Figures, Missing, Solver, Subject, Table, table
from platebook.tables.notation import (
    BENDING_SIGNS,
    INFINITE,
    REACTION_SIGNS,
    WOOD_ARMER,
    named_multiplier,
)
from platebook.tables.ratio_charts import against_ratio
from platebook.tables.summary_columns import NOTABLE, Entry, column_name, place_decimals, shown

CLEARANCE_NOTE = (
    "Where a clamped edge meets a free one, shear is unbounded and the moment changes steeply."
    " Peaks are sought no nearer to such a corner than 1/20 of the short side, but the mean moment"
    " over that length is given if it is worse."
)
POSITION_NOTE = (
    "A position is where the peak was found. Of mirror images the top left one is given, and on a"
    " flat peak the places nearby do as well."
)
POINT_NOTE = "Mxy is sought no nearer to a point load than 1/20 of the short side."
REACTION_NOTE = (
    "V is the Kirchhoff edge force on the support, and Q the shear in the slab beside it, both per"
    " unit length. Take shear stress from Q. Edge totals and corner forces add up to the load. A"
    " negative corner force holds the corner down; other corners have none."
)
INFINITE_SHEAR = Missing(
    "infinite", "Shear is infinite under a point load and at a line load's end. Use a patch load."
)
_DRAFT_RUNG = 1.3  # drafts within this step of b/a share a mesh; more leaves its cells too long
_TITLES = {
    "span": "Deflection and span moments",
    "edges": "Support moments and free edges",
    "reactions": "Reactions",
    "steel": "Wood-Armer design moments",
}


def why_missing(summary: Summary, key: Key) -> Missing:
    if summary.notes.get(key) == UNRESOLVED.note:
        return Missing("unresolved", UNRESOLVED.note)
    return INFINITE if key.kind == "moment" else INFINITE_SHEAR


@lru_cache(maxsize=10_000)  # a volume's cases, which are found ahead and again for their tables
def shared_case(plate: Plate, load: NamedLoad) -> tuple[Original, tuple[Any, ...]]:
    """Return the case that stands for this one, and the arguments of its `design_case`."""
    case = original(plate, load.on(plate.aspect))
    return case, (case.plate, case.loads, load in DESIGN_LOADS)


class Shared:
    """One load's summaries for an edge pattern, from the solutions that its copies share."""

    def __init__(self, solve: Solver, edges: str, poisson: float, load: NamedLoad) -> None:
        self._solve, self._edges, self._poisson, self._load = solve, edges, poisson, load
        square = Plate(edges, 1.0, poisson)
        self._even = [is_even(square, load.on(1.0), axis) for axis in (0, 1)]

    def __call__(self, aspect: float) -> Summary:
        case, arguments = shared_case(Plate(self._edges, aspect, self._poisson), self._load)
        return turned(self._solve(design_case, *arguments), case, self._even)

    def draft(self, aspect: float) -> Summary:
        case, arguments = self.to_draft(aspect)
        return turned(self._solve(draft_case, *arguments), case, self._even)

    def to_draft(self, aspect: float) -> tuple[Original, tuple[Any, ...]]:
        """As `shared_case`, for a `draft_case`. The mesh that it borrows does not depend on ν."""
        case = shared_case(Plate(self._edges, aspect, self._poisson), self._load)[0]
        rung = _DRAFT_RUNG ** (floor(log(aspect, _DRAFT_RUNG)) + 0.5)
        near = shared_case(Plate(self._edges, rung, 0.0), self._load)[0]
        like = near if near.view == case.view else case
        return case, (case.plate, case.loads, (replace(like.plate, poisson=0.0), like.loads))


@dataclass(frozen=True)
class Sweep:
    """One load on one pattern, at each aspect ratio."""

    section: str
    subject: Subject
    load: NamedLoad
    aspects: Sequence[float]
    summaries: Sequence[Summary]

    def parts(self, least: float = NOTABLE) -> Iterator[Table | Figures]:
        layout = shown(self.subject.edges, self.summaries, least)
        tables = [self._table(name, entries) for name, entries in layout.items()]
        yield from tables
        if len(self.aspects) > 2:
            yield self._charts(tables)

    def _table(self, name: str, entries: list[Entry]) -> Table:
        keys = [entry.key for entry in entries if not entry.part]
        own = np.cumsum([not entry.part for entry in entries]) - 1  # each entry's key
        parts, summaries = np.array([entry.part for entry in entries]), self.summaries
        values = np.array([[(*s.values[key],) for key in keys] for s in summaries])[:, own, parts]
        errors = np.array([[s.relative_error(key) for key in keys] for s in summaries])
        kinds = [key.kind for key in keys]
        digits = supported(errors * [[s.scale[kind] for kind in kinds] for s in summaries])
        return table(
            load_table_id(self.section, self.load, name),
            f"{_TITLES[name]}: {self.load.words}",
            "b/a",
            [label(aspect) for aspect in self.aspects],
            [entry.column for entry in entries],
            values,
            np.where(parts, self._place_decimals, np.minimum.accumulate(digits)[:, own]),
            multipliers=[
                "" if e.part else named_multiplier(self.load, QUANTITIES[e.key.quantity].power)
                for e in entries
            ],
            formula="Result = coefficient × the multiplier under its heading."
            " a is always the width.",
            signs=REACTION_SIGNS if name == "reactions" else BENDING_SIGNS,
            error=float(errors.max()),
            missing={
                (i, j): why_missing(summaries[i], entries[j].key)
                for i, j in np.argwhere(np.isnan(values)).tolist()
            },
            subject=self.subject,
            quantity=name,
            notes=tuple(self._notes(name)),
            aspects=tuple(self.aspects),
            loads=self.load.on(1.0),
        )

    @cached_property
    def _place_decimals(self) -> int:
        plates = (Plate(self.subject.edges, aspect, 0) for aspect in self.aspects)
        return max(place_decimals(plate, self.load.on(plate.aspect)) for plate in plates)

    def _notes(self, name: str) -> Iterator[str]:
        yield from {"reactions": [REACTION_NOTE], "steel": [WOOD_ARMER]}.get(name, [])
        yield POSITION_NOTE
        if Plate(self.subject.edges, 1, 0).clamped_free_corners():
            yield CLEARANCE_NOTE
        if name == "span" and not all(load.power for load in self.load.on(1.0)):
            yield POINT_NOTE
        if self.load not in NAMED_LOADS.values():
            symbol = self.load.symbol
            yield f"The coefficients include the sizes in the title, which {symbol} multiplies."

    def _charts(self, tables: list[Table]) -> Figures:
        moments = {"Mx_max": "largest Mx", "My_max": "largest My"}
        if not all(load.power for load in self.load.on(1.0)):  # then those may be infinite
            moments["Mxy_max"] = "largest |Mxy|"
        for side, kind in enumerate(self.subject.edges):
            if kind == "C":
                name = side_rows(side)["across"][0]
                moments[column_name(Key(name, "min", side))] = f"{name}, {SIDES[side]} edge"
        deflections = {"w_max": "largest w", "w_centre": "w at the centre"}
        uplift = Key("w", "min")
        if any(-s.values[uplift].value > NOTABLE * s.scale[uplift.kind] for s in self.summaries):
            deflections["w_min"] = "least w"
        plots = {"Moments": moments, "Deflection": deflections}
        return Figures(tuple(against_ratio(title, tables, keys) for title, keys in plots.items()))

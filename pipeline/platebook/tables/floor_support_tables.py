"""A floor's supports under one loading: reactions, moments over them, beams and strips."""

from collections.abc import Iterator
from dataclasses import replace
from math import nan

from platebook.mechanics.floors.readings import Cut, Range, Reading, Strip
from platebook.structure.floor import cell_name
from platebook.tables.digits import significant
from platebook.tables.floor_loading import Cells, Field, Reported
from platebook.tables.model import Column, Missing, Table
from platebook.tables.notation import REACTION_SIGNS

FACES = {"left": "Mx", "right": "Mx", "top": "My", "bottom": "My"}
_NO_FACE = Missing("none", "No slab lies beyond this face.")
_NOT_TOGETHER = "Each bound has its own pattern, so those in one row need not act together."


def equilibrium(shown: Reported) -> Table:
    load, reaction = shown.readings.total_load, shown.readings.total_reaction
    return shown.plain(
        "equilibrium",
        "Equilibrium" + ", with every panel loaded" * shown.is_envelope,
        "total",
        ["Load, with the beams' weight", "Reactions", "Difference"],
        [Column("force", dimension="force")],
        [load, reaction, reaction - load],
        significant([load, reaction, shown.scale("force")], 7).item(),
    )


def reactions(shown: Reported) -> Table:
    supports = shown.readings.supports
    sorts = {"force": "force"}
    if any(column.kx or column.ky for column in shown.floor.columns.values()):
        sorts |= {"moment_x": "column moment", "moment_y": "column moment"}
    rows = {}
    for each in supports:
        force, *others = shown.ends(*(getattr(each, key) for key in sorts))
        rows[each.place, each.kind] = [force._replace(note=force.note or each.note), *others]
    notes = []
    if any(each.kind == "corner" for each in supports):
        notes.append("A corner force acts at a crossing on a wall, and is not in the wall's total.")
    if len(sorts) > 1:
        notes.append("A column's moments are kx ∂w/∂x and ky ∂w/∂y, above and below together.")
        notes += [_NOT_TOGETHER] * shown.is_envelope
    loaded = {
        f"loaded for force_{end}": [getattr(each.force, end) for each in supports]
        for end in ("max", "min")
    }
    return shown.table(
        "reactions",
        "Reactions",
        ("place", "kind"),
        rows,
        [field for key, sort in sorts.items() for field in shown.bounded(key, sort)],
        notes,
        signs=REACTION_SIGNS,
        remarks=shown.patterns(loaded),
    )


def faces(shown: Reported) -> Iterator[Table]:
    if not (found := shown.readings.faces):
        return
    none = Range(*[Reading(nan, note=_NO_FACE.note)] * 2)
    labels = {side: f"{name}, {side}" for side, name in FACES.items()}
    labels |= {name: f"{name}, centre" for name in ("Mx", "My")}
    rows = {
        cell_name(at): shown.ends(*(each.get(key, none) for key in labels))
        for at, each in found.items()
    }
    made = shown.table(
        "column_faces",
        "Slab moments at the columns' faces, per unit length",
        "column",
        rows,
        [field for key, label in labels.items() for field in shown.bounded(key, "moment", label)],
        ["Each is at the middle of a face, which is named as it lies on the plan."],
    )
    missing = made.missing.items()
    yield replace(made, missing={k: _NO_FACE if m.note == _NO_FACE.note else m for k, m in missing})


def line_moments(shown: Reported) -> Iterator[Table]:
    if lines := shown.readings.lines:
        yield shown.table(
            "support_moments",
            "Moments across the lines, per unit length",
            "stretch",
            {stretch.name: shown.ends(*each) for stretch, each in lines.items()},
            [*shown.bounded("middle", "moment"), *shown.bounded("peak", "moment")],
            ["Where the two sides of a line differ, the worse is given."],
            remarks=shown.patterns({"loaded for peak_min": (e.peak.min for e in lines.values())}),
        )


def means(shown: Reported) -> Iterator[Table]:
    if found := shown.readings.means:
        yield shown.table(
            "averaged_moments",
            "Singular crossings: moments averaged over a width",
            ("crossing", "singular at"),
            {(cell_name(at), m.why): [*shown.ends(m.Mx, m.My), m.width] for at, m in found.items()},
            [
                *shown.bounded("Mx", "averaged moment"),
                *shown.bounded("My", "averaged moment"),
                Field("width", "place"),
            ],
            ["The width is centred on the crossing. Only its part on the slab counts."],
        )


def beams(shown: Reported) -> Table:
    found, rows = shown.readings.beams, {}
    for stretch, beam in found.items():
        torque = beam.peaks["torque"].worst
        rows[stretch.name] = [
            *(beam.start.worst, *beam.peaks["moment"], beam.end.worst, *beam.peaks["shear"]),
            torque._replace(value=abs(torque.value)),
        ]
    groups = {
        "moment": ("start", "max", "min", "end"),
        "shear": ("max", "min"),
        "torque": ("peak",),
    }
    fields = [
        Field(f"{group}_{end}", "beam shear" if group == "shear" else "beam moment", end, title)
        for group, title in zip(groups, map(str.capitalize, groups), strict=True)
        for end in groups[group]
    ]
    loaded = {
        f"loaded for moment_{end}": [getattr(beam.peaks["moment"], end) for beam in found.values()]
        for end in ("max", "min")
    }
    return shown.table(
        "beams",
        "Beam forces",
        "stretch",
        rows,
        fields,
        ["At the start and the end, the bound of greater size is given."] * shown.is_envelope,
        signs="Moment is positive sagging, and shear is its slope. The torque is a size.",
        remarks=shown.patterns(loaded),
    )


def strips(shown: Reported) -> Iterator[Table]:
    """Follow each strip along the floor, as it is reinforced."""
    for axis, along in enumerate("xy"):
        crossed: dict[tuple[str, str], list[tuple[Cut, Strip]]] = {}
        for cut in (cut for cut in shown.readings.cuts if cut.axis == axis):
            for strip in (strip for strip in cut.strips if strip.width):
                crossed.setdefault((strip.name, strip.kind), []).append((cut, strip))
        pairs = [pair for run in crossed.values() for pair in run]
        rows: dict[tuple[str, ...], Cells] = {}
        for cut, strip in pairs:
            totals = shown.ends(strip.moment)
            spread = [total._replace(value=total.value / strip.width) for total in totals]
            labels = strip.name, strip.kind, cut.span, cut.where
            rows[labels] = [cut.at, strip.width, *totals, *spread]
        if rows:
            yield shown.table(
                f"strips_{along}",
                f"Strips along {along}: moment M{along}",
                ("strip", "kind", "span", "section"),
                rows,
                [
                    Field(along, "place"),
                    Field("width", "place"),
                    *shown.bounded("total", "strip moment"),
                    *shown.bounded("per_width", "moment", "per unit width"),
                ],
                [
                    "A column strip reaches a quarter of the shorter span to each side of its"
                    " line, and a middle strip is the rest. The width is that of the slab in it."
                ],
                remarks=shown.patterns(
                    {"loaded for the larger": (s.moment.worst for _, s in pairs)}
                ),
            )


def statics(shown: Reported) -> Table:
    rows = {}
    for cut in shown.readings.cuts:
        sums = [cut.total - cut.beams, cut.beams, cut.statics, cut.total - cut.statics]
        rows[f"M{'xy'[cut.axis]}", cut.span, cut.where] = [cut.at, *sums]
    keys = ("strips", "beams", "statics", "difference")
    made = shown.table(
        "statics",
        "Statics check of the strips" + ", with every panel loaded" * shown.is_envelope,
        ("moment", "span", "section"),
        rows,
        [Field("at", "place"), *(Field(key, "strip moment") for key in keys)],
        [
            "Across the whole floor, the strips and beams must carry the moment of the loads and"
            " reactions on one side of the section, which is under “statics”."
        ],
    )
    decimals = made.decimals.copy()
    decimals[:, 1:] = shown.decimals("strip moment")
    return replace(made, decimals=decimals)

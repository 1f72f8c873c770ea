"""The thesis's examples, worked step by step from the handbook's own tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.point_readings import values_at
from platebook.mechanics.methods import solve_by
from platebook.tables.chapters.by_hand import Equations, Panel, Unknown
from platebook.tables.chapters.distribution import distribution_section
from platebook.tables.chapters.printed import example_floor, printed_decimals
from platebook.tables.digits import significant
from platebook.tables.model import (
    Heading,
    LiveSheet,
    Part,
    Plan,
    Section,
    Solver,
    Table,
    Text,
    table,
)
from platebook.tables.notation import BENDING_SIGNS, NOT_PRINTED

_UNIFORM = {"uniform": 1.0}


def _pairs(kind: str, signs: Mapping[str, int], count: int = 3) -> list[Unknown]:
    """Points that move alike on these edges. With a `count` of 3, so do points i and 6 - i."""
    return [
        Unknown(
            kind,
            i,
            {
                f"{side}{k}": sign
                for side, sign in signs.items()
                for k in sorted({i, 6 - i if count == 3 else i})
            },
        )
        for i in range(1, count + 1)
    ]


@dataclass(frozen=True)
class _Example:
    number: str
    title: str
    floor: str
    story: str
    symmetry: str
    panels: Sequence[Panel]
    results: Mapping[str, tuple[float, float, str, str]]  # x, y, the quantity, and as printed
    beams: Array | None = None
    beam_note: str = ""
    printed_unknowns: Sequence[str] = field(default_factory=tuple)


def _edge_beam(EI: float) -> Array:
    """Five points on a hinged beam, folded about the middle one. The beam does not twist."""
    bending = np.diff(np.eye(7)[:, 1:-1], 2, axis=0)
    fold = np.eye(3)[[0, 1, 2, 1, 0]]
    terms = np.zeros((6, 6))
    terms[3:, 3:] = EI * 6**4 * (bending.T @ bending @ fold)[:3]
    return terms


def _continuous_beam(EI: float, GJ: float) -> Array:
    """Five points on a beam that is symmetric over its first support, and hinged at its second."""
    bending = np.diff(np.eye(7)[:, 1:-1], 2, axis=0)
    terms = np.zeros((10, 10))
    terms[:5, :5], terms[5:, 5:] = -GJ * 6**2 * bending, EI * 6**4 * bending.T @ bending
    terms[5, 5] += 2 * EI * 6**4
    return terms


_SQUARE = [
    Panel(
        "the panel",
        "CCCC",
        _UNIFORM,
        _pairs("θ", {"T": 1, "L": 1, "B": -1, "R": -1}) + _pairs("Δ", dict.fromkeys("TLBR", 1)),
    )
]
_FOURFOLD = (
    "All four edges move alike, and each is symmetric about its middle. That leaves θ and Δ at T1,"
    " T2 and T3. θ changes sign on the bottom and the right."
)
EXAMPLES = (
    _Example(
        "1",
        "three spans, the middle one loaded",
        "three-span",
        "Three square panels rest on simple supports. The middle one carries a uniform load q."
        " Nothing deflects along the two joints, so only their rotations θ are unknown.",
        "The floor is symmetric both ways. So points 4 and 5 of a joint turn like points 2 and 1,"
        " and the right joint turns opposite to the left. That leaves θ1, θ2 and θ3 on the left"
        " joint.",
        [
            Panel("the loaded panel", "SCSC", _UNIFORM, _pairs("θ", {"L": 1, "R": -1})),
            Panel("the left panel", "SCSS", {}, _pairs("θ", {"R": 1})),
        ],
        {
            "centre w": (1.5, 0.5, "w", "0.00278"),
            "centre Mx": (1.5, 0.5, "Mx", "0.0354"),
            "centre My": (1.5, 0.5, "My", "0.0313"),
            "support moment at point 1": (1, 1 / 6, "Mx", "-0.0223"),
            "support moment at point 2": (1, 1 / 3, "Mx", "-0.0345"),
            "support moment at point 3": (1, 0.5, "Mx", "-0.0384"),
        },
        printed_unknowns=("0.00221", "0.00388", "0.00446"),
    ),
    _Example(
        "2a",
        "a panel on four edge beams",
        "edge-beams",
        "A square panel under a uniform load q rests on four beams with EI = 100 D a and no"
        " torsional stiffness. Columns hold the corners.",
        _FOURFOLD,
        _SQUARE,
        {"centre w": (0.5, 0.5, "w", "0.00504"), "centre moment": (0.5, 0.5, "Mx", "0.0511")},
        _edge_beam(100),
        "A beam adds EI/λ⁴ × (1, −4, 6, −4, 1) to the R equations, with λ = a/6.",
        ("0.006171", "0.011896", "0.013792", "0.000224", "0.000386", "0.000444"),
    ),
    _Example(
        "2b",
        "a panel held at its corners",
        "corner-supported",
        "The same panel with no beams: each edge is a beam of no stiffness.",
        _FOURFOLD,
        _SQUARE,
        {"centre w": (0.5, 0.5, "w", "0.0197"), "centre moment": (0.5, 0.5, "Mx", "0.0619")},
    ),
    _Example(
        "3",
        "two spans between beams that bend and twist",
        "two-span-line-load",
        "Two square panels span between three simple supports. Their edge beams have EI = 50 D a"
        " and GJ = 12 D a. A line load of 100 runs along the middle, and is lumped as 100/6 at"
        " five points.",
        "The middle support is an axis of symmetry, so it is the clamped top of the lower panel."
        " The right edge mirrors the left. That leaves θ and Δ at L1 to L5.",
        [
            Panel(
                "the lower panel",
                "CCSC",
                {f"P{k}": 100 / 6 for k in range(3, 25, 5)},
                _pairs("θ", {"L": 1, "R": -1}, 5) + _pairs("Δ", {"L": 1, "R": 1}, 5),
            )
        ],
        {
            "centre Mx (printed as My)": (0.5, 1.5, "Mx", "9.130"),
            "centre My (printed as Mx)": (0.5, 1.5, "My", "6.753"),
            **{
                f"edge moment at point {k}": (0, 1 + k / 6, "Mx", text)
                for k, text in enumerate(("-1.276", "-5.072", "-7.301", "-7.071", "-4.283"), 1)
            },
        },
        _continuous_beam(50, 12),
        "A beam adds GJ/λ² × (−1, 2, −1) to the M equations and EI/λ⁴ × (1, −4, 6, −4, 1) to the R"
        " equations, with λ = a/6.",
    ),
)


def examples_sections(solve: Solver) -> Iterator[Section]:
    yield distribution_section(solve)
    for example in EXAMPLES:
        id = f"example-{example.number}"
        parts: list[Part] = [
            Text(f"{example.story} Here ν = 0.2, and a = D = 1."),
            Plan(example_floor(example.floor)),
            Text(example.symmetry),
        ]
        for model in ("converged", "classic")[example is not EXAMPLES[0] :]:
            equations = Equations(solve, f"{id}-{model}", model, example.panels, example.beams)
            known = example.printed_unknowns if model == "classic" else ()
            parts += [
                Heading(f"With the {model} tables"),
                *equations.steps(example.beam_note, known),
            ]
        parts += [Heading("Results side by side"), _results(id, example)]
        if example is EXAMPLES[0]:
            parts.append(_live_sheet(solve))
        title = f"Example {example.number}: {example.title}"
        yield Section(id, title, f"example {example.number}", tuple(parts))


def _results(id: str, example: _Example) -> Table:
    solutions = [
        solve_by(example_floor(example.floor), method) for method in ("classic", "converged")
    ]
    rows: list[list[Any]] = [
        [float(text), *(getattr(values_at(s, x, y), quantity) for s in solutions)]
        for x, y, quantity, text in example.results.values()
    ]
    values = np.array(rows)
    decimals = np.repeat(significant(values[:, 1:], 4, axis=1), 3, axis=1)
    decimals[:, 0] = [printed_decimals(result[3]) for result in example.results.values()]
    decimals[:, 2] -= 1
    return table(
        f"{id}-results",
        "Printed, classic and converged results",
        "value",
        list(example.results),
        ["printed", "classic", "converged"],
        values,
        decimals,
        formula="" if example.number == "3" else "Multiply w by q a⁴/D, and moments by q a².",
        signs=BENDING_SIGNS,
        error=max(solutions[1].change or ()),
        gap=NOT_PRINTED,
        quantity="results",
        notes=("The converged column, and the error estimate, are from the floor solver.",),
    )


def _live_sheet(solve: Solver) -> LiveSheet:
    """Any load or thickness keeps the symmetry from top to bottom, so six rotations remain."""
    left, right, idle = _pairs("θ", {"L": 1}), _pairs("θ", {"R": 1}), [Unknown("θ", 0, {})] * 3
    layouts = {"SCSS": right + idle, "SCSC": left + right, "SSSC": idle + left}
    panels = [Panel("", edges, _UNIFORM, unknowns) for edges, unknowns in layouts.items()]
    return LiveSheet(
        tuple(Equations(solve, "", "converged", [panel]).folded[0] for panel in panels)
    )

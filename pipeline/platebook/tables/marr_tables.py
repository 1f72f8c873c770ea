"""The tables of Marr's flexibility method, for one basic plate."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from platebook.mechanics.historic.marr_plate import (
    beam_influence,
    functions,
    influence,
    shaft_influence,
)
from platebook.mechanics.plates.plate_solution import solve as solve_plate
from platebook.structure.catalogue import Deck
from platebook.structure.loads import Point
from platebook.structure.names import deck_id
from platebook.structure.plate import Plate, label
from platebook.tables.digits import significant
from platebook.tables.model import Part, Section, Solver, Subject, Table, Text, table

_MOVEMENTS = {
    "supports": "rotation at the supports",
    "edges": "deflection of the free edges",
    "twists": "rotation of the free edges",
}
_ACTIONS = {
    "supports": "support moment",
    "edges": "edge force",
    "twists": "edge torque",
    "load": "load",
}
_PARTS = {
    "supports": {"left": "L", "right": "R"},
    "edges": {"top": "T", "bottom": "B"},
    "twists": {"top torque": "T", "bottom torque": "B"},
    "load": {"load": ""},
}
# Each function's group in the config, its name, its movement, its action and its multiplier.
_FUNCTIONS = (
    ("angular", "tau_support", "τ at the supports", "supports", "load", "a/D"),
    ("angular", "FG", "F (diagonal) and G", "supports", "supports", "1/D"),
    ("displacement", "delta", "δ", "edges", "load", "a^2/D"),
    ("displacement", "Q", "Q", "edges", "supports", "a/D"),
    ("displacement", "DE", "D (diagonal) and E", "edges", "edges", "a^2/D"),
    ("torsional", "tau_edge", "τ at the free edges", "twists", "load", "a/D"),
    ("torsional", "H", "H", "twists", "supports", "1/D"),
    ("torsional", "ST", "S (diagonal) and T", "twists", "edges", "a/D"),
    ("torsional", "UV", "U (diagonal) and V", "twists", "twists", "1/D"),
)
_SIGNS = "Forces and deflections are positive downward; moments and their rotations, sagging."
_POINTS = (
    "Points 1, 2, … run row by row from the top edge, supports left out. L and R count the rows"
    " on the left and right supports, and T and B the points along the top and bottom edges."
)
_OWN = {
    "FG": "As Marr defines them. To solve a deck, add the half cell's own rotation Δx / (2 D b) to"
    " each F, where b is Δy, or Δy/2 on a free edge.",
    "UV": "To solve a deck, add the half cell's own rotation Δy / (2 D Δx) to each U.",
}


def deck_sections(solve: Solver, deck: Deck) -> list[Section]:
    nx, ny = deck.grid
    name = f"{nx} by {ny} grid, b/a = {label(deck.aspect)}, ν = {label(deck.poisson)}"
    lead = Text(
        f"The basic plate spans a = {nx} Δx between simple supports, and is b = {ny} Δy wide"
        " between free edges."
    )
    subject = Subject("flexibility", "FSFS", deck.aspect, deck.poisson)
    parts: tuple[Part, ...] = (lead, *_tables(deck, subject))
    return [
        Section(deck_id(deck), f"Flexibility tables: {name}", deck_id(deck)[5:36], parts, subject)
    ]


def _tables(deck: Deck, subject: Subject) -> Iterator[Table]:
    nx, ny = deck.grid
    eta = influence(nx, ny, deck.aspect, deck.poisson)
    error = _network_error(deck, eta)
    accuracy = (
        f"Exact for this network, whose η is out by up to {error:.1%} of the largest converged"
        " value under a load at mid-span."
    )
    network = partial(_table, deck, subject=subject, error=error, accuracy=accuracy)
    points = [str(k + 1) for k in range(len(eta))]
    if "influence" in deck.tables:
        title = "η: deflection at each point for a unit load at each"
        yield network("eta", title, (points, points), eta, "Δx Δy/D", notes=(_POINTS,))
    if "beam" in deck.tables:
        exact = partial(_table, deck, accuracy="Exact.", subject=Subject("flexibility"))
        along = points[: nx - 1], points[: nx - 1]
        title = "The simply supported beam: deflection for a unit force"
        yield exact("beam", title, along, beam_influence(nx), "Δx^3/EI")
        title = "The beam as a shaft fixed at both supports: twist for a unit torque"
        yield exact("shaft", title, along, shaft_influence(nx), "Δx/GJ")
    found = functions(nx, ny, deck.aspect, deck.poisson)
    for group, name, symbol, movement, action, unit in _FUNCTIONS:
        if group in deck.tables:
            labels = _labels(found, movement), _labels(found, action)
            values = np.block([[found[a, b] for b in _PARTS[action]] for a in _PARTS[movement]])
            title = f"{symbol}: {_MOVEMENTS[movement]} for a unit {_ACTIONS[action]}"
            notes = (_POINTS, *([_OWN[name]] if name in _OWN else []))
            yield network(name, title, labels, values, unit, notes=notes)


def _labels(found: dict[tuple[str, str], np.ndarray], kind: str) -> list[str]:
    parts = _PARTS[kind].items()
    return [f"{mark}{k + 1}" for part, mark in parts for k in range(len(found[part, part]))]


def _table(
    deck: Deck,
    name: str,
    title: str,
    labels: tuple[list[str], list[str]],
    values: np.ndarray,
    unit: str,
    **more: Any,
) -> Table:
    return table(
        f"{deck_id(deck)}-{name}",
        title,
        "at",
        *labels,
        values,
        significant(values, 7),
        multipliers=unit,
        formula=f"Multiply by {unit}.",
        signs=_SIGNS,
        quantity=name,
        **more,
    )


def _network_error(deck: Deck, eta: np.ndarray) -> float:
    """Compare with the converged plate, under a load in the middle of the span and of the width."""
    (nx, ny), b = deck.grid, deck.aspect
    i, j = nx // 2, ny // 2
    solution = solve_plate(Plate("FSFS", b, deck.poisson), [[Point(1, i / nx, b * j / ny)]], 1)[0]
    exact = solution.grid(np.arange(1, nx) / nx, b * np.arange(ny + 1) / ny)[0].T.ravel()
    network = eta[j * (nx - 1) + i - 1] * b / (nx * ny)
    return float(np.abs(network - exact).max() / exact.max())

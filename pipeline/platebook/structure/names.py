"""Permanent ids of the sections. Each is also the name of a page and of a CSV file."""

from platebook.structure.catalogue import Deck
from platebook.structure.plate import Plate, label


def stiffness_id(plate: Plate, points: int, model: str) -> str:
    return f"{model}-{plate.name}-n{points}"


def grid_id(plate: Plate) -> str:
    return f"grid-{plate.name}"


def design_id(edges: str, poisson: float) -> str:
    return f"design-{edges}-nu{label(poisson)}"


def deck_id(deck: Deck) -> str:
    return f"marr-{deck.grid[0]}x{deck.grid[1]}-r{label(deck.aspect)}-nu{label(deck.poisson)}"


def plate_title(plate: Plate) -> str:
    return f"{plate.edges}, b/a = {label(plate.aspect)}, ν = {label(plate.poisson)}"

"""Where each stiffness or load table stands in the thesis's appendices."""

import csv
from functools import cache

from platebook.paths import SHIPPED
from platebook.structure.plate import Plate

ASPECT, POISSON, POINTS = 1.0, 0.2, 5
"""The only case that the thesis prints."""
_NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")


@cache
def printed_tables() -> dict[tuple[str, str], list[str]]:
    """Return the thesis's table numbers for each edge pattern and quantity."""
    path = SHIPPED / "reference" / "slope_deflection_printed.csv"
    with path.open(encoding="utf-8", newline="") as file:
        found = dict.fromkeys((r["edges"], r["quantity"], r["table"]) for r in csv.DictReader(file))
    numbers: dict[tuple[str, str], list[str]] = {}
    for edges, quantity, number in found:
        numbers.setdefault((edges, quantity), []).append(number)
    return {key: sorted(tables) for key, tables in numbers.items()}


def thesis_numbers(plate: Plate, points: int, quantity: str) -> list[str]:
    if (plate.aspect, plate.poisson, points) != (ASPECT, POISSON, POINTS):
        return []
    return printed_tables().get((plate.edges, quantity), [])


def in_order() -> list[tuple[str, str, str]]:
    """Return the number, edges and quantity of each printed table, in the thesis's order."""
    found = [(number, *key) for key, numbers in printed_tables().items() for number in numbers]
    return sorted(found, key=lambda row: (row[0][0], _NUMERALS.index(row[0][2:]), row[1]))

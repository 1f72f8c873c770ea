"""Permanent ids of the sections. Each is also the name of a page and of a CSV file."""

import re
import unicodedata

from platebook.structure.catalogue import Deck
from platebook.structure.named_loads import NamedLoad
from platebook.structure.plate import Plate, label, ratio


def stiffness_id(plate: Plate, points: int, model: str) -> str:
    return f"{model}-{plate.name}-n{points}"


def grid_id(plate: Plate) -> str:
    return f"grid-{plate.name}"


def carry_over_id(edges: str, poisson: float) -> str:
    return f"carry-over-{edges}-nu{label(poisson)}"


def design_id(edges: str, poisson: float) -> str:
    return f"design-{edges}-nu{label(poisson)}"


def wall_id(edges: str, poisson: float) -> str:
    return f"wall-{edges}-nu{label(poisson)}"


def wall_grid_id(plate: Plate) -> str:
    return f"wall-grid-{plate.name}"


def wheel_id(edges: str, poisson: float) -> str:
    return f"wheel-{edges}-nu{label(poisson)}"


def load_table_id(section: str, load: NamedLoad, table: str) -> str:
    return f"{section}-{load.slug}-{table}"


def slug(text: str) -> str:
    """Return what a user's text has that is safe in ids and file names. It may be nothing."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    return "-".join(re.findall("[a-z0-9]+", plain))[:40].rstrip("-")


def deck_id(deck: Deck) -> str:
    return f"marr-{deck.grid[0]}x{deck.grid[1]}-r{label(deck.aspect)}-nu{label(deck.poisson)}"


def plate_title(plate: Plate) -> str:
    return f"{plate.edges}, b/a = {ratio(plate.aspect)}, ν = {ratio(plate.poisson)}"

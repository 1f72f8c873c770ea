"""What a handbook is asked to contain."""

from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from platebook.structure.floor import Floor
from platebook.structure.named_loads import DESIGN_LOADS, NamedLoad
from platebook.structure.plate import LEFT, RIGHT, Plate
from platebook.structure.tank import Tank

FLEXIBILITY_TABLES = ("influence", "beam", "angular", "displacement", "torsional")


@dataclass(frozen=True)
class Cases:
    """Every combination of these edge patterns, aspect ratios and Poisson ratios."""

    edges: tuple[str, ...]
    aspect_ratios: tuple[float, ...]
    poisson_ratios: tuple[float, ...]

    def __len__(self) -> int:
        return len(self.edges) * len(self.aspect_ratios) * len(self.poisson_ratios)

    def __contains__(self, plate: Plate) -> bool:
        return (
            plate.edges in self.edges
            and plate.aspect in self.aspect_ratios
            and plate.poisson in self.poisson_ratios
        )


@dataclass(frozen=True)
class Walls(Cases):
    loads: tuple[NamedLoad, ...]


@dataclass(frozen=True)
class Wheels(Cases):
    sides: tuple[float, ...]  # of the patch, as fractions of the plate's


@dataclass(frozen=True)
class Tanks:
    """Every combination of these. Sides are over the height; tops and bases are edge letters."""

    lengths: tuple[float, ...]
    widths: tuple[float, ...]
    top: tuple[str, ...]
    base: tuple[str, ...]
    poisson_ratios: tuple[float, ...]
    loads: tuple[NamedLoad, ...]

    def families(self) -> list[list[Tank]]:
        """Group the tanks that differ only in their sides. Of two turned copies, keep the long."""
        pairs = list(product(self.lengths, self.widths))
        pairs = [(a, b) for a, b in pairs if a >= b or (b, a) not in pairs]
        kinds = product(self.poisson_ratios, self.top, self.base)
        return [[Tank(a, b, *kind) for a, b in pairs] for kind in kinds]


@dataclass(frozen=True)
class Deck:
    """One of Marr's basic plates, and the tables wanted for it."""

    grid: tuple[int, int]
    aspect: float
    poisson: float
    tables: tuple[str, ...] = FLEXIBILITY_TABLES


@dataclass(frozen=True)
class NamedFloor:
    name: str  # safe in file names and ids
    floor: Floor
    data: dict[str, Any]  # as the file gave it


@dataclass(frozen=True)
class Config:
    title: str
    edition: str
    plates: Cases
    models: tuple[str, ...]
    edge_points: int
    modified: Cases
    design: Cases
    flexibility: tuple[Deck, ...]
    chapters: tuple[str, ...]
    floors: tuple[NamedFloor, ...]
    design_loads: tuple[NamedLoad, ...] = DESIGN_LOADS
    walls: Walls | None = None
    wheels: Wheels | None = None
    tanks: Tanks | None = None

    @property
    def calculator_walls(self) -> Cases | None:
        """The walls that the calculators take at any fill height: those with both sides alike."""
        if not self.walls:
            return None
        alike = tuple(edges for edges in self.walls.edges if edges[LEFT] == edges[RIGHT])
        return replace(self.walls, edges=alike) if alike else None

    @property
    def carry_over(self) -> list[str]:
        """The edge patterns that get carry-over factors."""
        return [edges for edges in self.plates.edges if "C" in edges and "converged" in self.models]

"""A polygonal plate for the simplified deflection method."""

from dataclasses import dataclass

from platebook.structure.floor import Slab
from platebook.structure.units import SYSTEMS

Ring = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Outline:
    source: str
    title: str
    corners: Ring
    clamped: tuple[bool, ...]  # for the side from each corner to the next
    holes: tuple[Ring, ...]
    slab: Slab
    load: float
    uniform: bool  # else the load is a force at the point asked for
    report_at: Ring = ()
    grid: tuple[int, int] | None = None
    units: str = ""  # a key of SYSTEMS; with none, lengths are in metres

    @property
    def metre(self) -> float:
        """One metre, in the outline's own lengths."""
        return 1 / SYSTEMS[self.units].metres if self.units else 1.0

"""A polygonal plate for the simplified deflection method, in metres."""

from dataclasses import dataclass

Ring = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Outline:
    source: str
    title: str
    corners: Ring
    clamped: tuple[bool, ...]  # for the side from each corner to the next
    holes: tuple[Ring, ...]
    D: float
    load: float
    uniform: bool  # else the load is a force at the point asked for
    report_at: Ring = ()
    grid: tuple[int, int] | None = None

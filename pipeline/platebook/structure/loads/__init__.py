"""Transverse loads, positive downward. A kind of load is one class, listed in `LOAD_KINDS`."""

from platebook.structure.loads.disc import Disc
from platebook.structure.loads.line import Line
from platebook.structure.loads.load import Box, Load, Move, Place, Term
from platebook.structure.loads.point import Point
from platebook.structure.loads.pressure import PRESSURES, Pressure, hydrostatic, uniform

LOAD_KINDS: tuple[type[Load], ...] = (Pressure, Point, Line, Disc)

__all__ = [
    "LOAD_KINDS",
    "PRESSURES",
    "Box",
    "Disc",
    "Line",
    "Load",
    "Move",
    "Place",
    "Point",
    "Pressure",
    "Term",
    "hydrostatic",
    "uniform",
]

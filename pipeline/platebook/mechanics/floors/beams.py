"""Beams that follow the edge splines of the converged model."""

from functools import lru_cache

import numpy as np

from platebook.mechanics.arrays import Array, gauss
from platebook.mechanics.floors.solution import BeamForces, Diagram
from platebook.mechanics.shapes import Stations, edge_shapes
from platebook.structure.floor import Beam


@lru_cache(maxsize=64)
def beam_terms(stations: Stations, length: float) -> tuple[Array, Array, Array]:
    """Return the integrals of Δ'' Δ'', of θ' θ' and of Δ, over the edge shapes."""
    shapes = edge_shapes(stations, length)
    s, weights = gauss(shapes.deflection.x, 3)
    curvature, twist = shapes.deflection(s, 2), shapes.rotation(s, 1)
    bending, torsion = (curvature.T * weights) @ curvature, (twist.T * weights) @ twist
    return bending, torsion, weights @ shapes.deflection(s)


def without_chord(deflection: Array, stations: Stations) -> Array:
    """Take away the straight line through the ends, of a stretch of unit length."""
    first, rise = deflection[0], deflection[-3] - deflection[0]
    return deflection - np.concatenate([first + rise * np.array([0, *stations, 1]), [rise, rise]])


def beam_forces(
    beam: Beam, stations: Stations, length: float, deflection: Array, rotation: Array
) -> BeamForces:
    """Each force is read where the cubic splines give it best, and carried out to the ends."""
    shapes = edge_shapes(stations, length)
    pairs, middles = (gauss(shapes.deflection.x, count)[0] for count in (2, 1))
    return BeamForces(
        _to_ends(pairs, -beam.EI * shapes.deflection(pairs, 2) @ deflection, length),
        _to_ends(middles, -beam.EI * shapes.deflection(middles, 3) @ deflection, length),
        _to_ends(middles, beam.GJ * shapes.rotation(middles, 1) @ rotation, length),
    )


def _to_ends(s: Array, values: Array, length: float) -> Diagram:
    first = values[0] - s[0] * (values[1] - values[0]) / (s[1] - s[0])
    last = values[-1] + (length - s[-1]) * (values[-1] - values[-2]) / (s[-1] - s[-2])
    return Diagram(np.array([0, *s, length]), np.array([first, *values, last]) + 0.0)

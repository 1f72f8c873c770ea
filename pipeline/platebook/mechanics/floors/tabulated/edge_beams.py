"""Beams that follow the edge splines of the converged model."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy.interpolate import CubicSpline

from platebook.mechanics.arrays import Array, gauss
from platebook.mechanics.edges.shapes import Stations, edge_shapes
from platebook.mechanics.floors.floor_solution import BeamForces, Diagram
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
    beam: Beam,
    stations: Stations,
    length: float,
    deflection: Array,
    rotation: Array,
    points: Sequence[tuple[float, float]],
) -> BeamForces:
    """Each force is read where the cubic splines give it best, and carried out to the ends.

    Splines overshoot at the jump in shear under `points`, which are (place, force). So their
    picture of those loads on a simply supported beam is swapped for the exact one.
    """
    shapes = edge_shapes(stations, length)
    places, forces = np.reshape(points if beam.EI else [], (-1, 2)).T
    free = np.delete(np.arange(len(deflection)), [0, -3])
    bending = beam_terms(stations, length)[0][np.ix_(free, free)]
    rest = beam.EI * deflection
    rest[free] -= np.linalg.solve(bending, (forces @ shapes.deflection(places))[free])

    pairs, middles = (gauss(shapes.deflection.x, count)[0] for count in (2, 1))
    moment = _to_ends(pairs, -shapes.deflection(pairs, 2) @ rest, length)
    shear = _to_ends(middles, -shapes.deflection(middles, 3) @ rest, length)
    # A peak lies between the readings, or under a load.
    s = np.interp(np.arange(4 * len(pairs) + 5) / 4, np.arange(len(moment.s)), moment.s)
    s = np.union1d(s, places)[:, None]
    exact = np.minimum(s, places) * (1 - np.maximum(s, places) / length) @ forces
    at = np.union1d(shear.s, [places, np.nextafter(places, length)])
    steps = ((at[:, None] <= places) - places / length) @ forces
    return BeamForces(
        Diagram(s.ravel(), CubicSpline(*moment)(s.ravel()) + exact),
        Diagram(at, np.interp(at, *shear) + steps),
        _to_ends(middles, beam.GJ * shapes.rotation(middles, 1) @ rotation, length),
    )


def _to_ends(s: Array, values: Array, length: float) -> Diagram:
    first = values[0] - s[0] * (values[1] - values[0]) / (s[1] - s[0])
    last = values[-1] + (length - s[-1]) * (values[-1] - values[-2]) / (s[-1] - s[-2])
    return Diagram(np.array([0, *s, length]), np.array([first, *values, last]) + 0.0)

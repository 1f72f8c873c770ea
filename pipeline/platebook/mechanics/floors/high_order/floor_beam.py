"""One stretch of beam on a bay's basis: its matrices, and its diagrams."""

from collections.abc import Sequence
from functools import partial
from math import factorial
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array, load_forces
from platebook.mechanics.floors.crossings import is_bare
from platebook.mechanics.floors.dissection import Element
from platebook.mechanics.floors.floor_solution import BeamForces, Diagram
from platebook.mechanics.floors.high_order.floor_unknowns import Unknowns
from platebook.mechanics.floors.load_paths import Piece
from platebook.structure.floor import Stretch
from platebook.structure.loads import Load

END_ZONE = 1 / 20
"""Of its length. The slab makes a beam's shear and torque grow without bound towards most ends,
though very slowly. So within this zone they follow the curve through the next zones."""

_STATIONS = 80  # intervals of a diagram


class EndZone(NamedTuple):
    end: int
    step: float  # its signed width
    strong: bool  # the growth is fast, so the zone's own mean is left out of the curve too


class Line:
    """The deflection and cross slope along a stretch, with or without a beam."""

    def __init__(self, unknowns: Unknowns, stretch: Stretch) -> None:
        self.stretch, self.basis = stretch, unknowns.basis(stretch)
        self.start = unknowns.floor.place(stretch.start)[stretch.axis]
        self.length = unknowns.floor.length(stretch)
        self.deflection, self.rotation = unknowns.edge(stretch)
        self.to_modal = self.basis.to_modal.copy()
        self.to_modal[:, [1, 3]] *= self.length

    def work(self, load: Load) -> Array:
        """Return the modal work of a load that lies on it."""
        breaks = [np.zeros(0), np.zeros(0)]
        breaks[self.stretch.axis] = self.start + self.length * self.basis.breaks
        *places, sizes = load_forces(load, breaks[0], breaks[1], self.basis.degree // 2 + 1)
        s = (places[self.stretch.axis] - self.start) / self.length
        return sizes @ self.basis.values(s.clip(0, 1))[0]


class FloorBeam(Line):
    def __init__(self, unknowns: Unknowns, stretch: Stretch) -> None:
        super().__init__(unknowns, stretch)
        self.beam = beam = unknowns.floor.beams[stretch]
        torsion = beam.GJ * self.basis.slope
        if is_bare(unknowns.floor, stretch):  # nothing loads its spin, but something must fix it
            torsion = torsion + 1e-12 * (beam.EI + beam.GJ) * (self.basis.slope + self.basis.mass)
        self.parts = (
            (self.deflection, beam.EI / self.length**3 * self.basis.bending),
            (self.rotation, torsion / self.length),
        )

    def elements(self) -> list[Element]:
        key = self.basis, self.beam, f"{self.length:.12g}"
        return [
            Element(
                self.stretch.start, unknowns, partial(self._nodal, modal), (*key, modal.trace())
            )
            for unknowns, modal in self.parts
            if modal.any()
        ]

    def add_forces(self, u: Array, forces: Array) -> None:
        for unknowns, modal in self.parts:
            forces[unknowns] += self.to_modal.T @ (modal @ (self.to_modal @ u[unknowns]))

    def diagrams(self, u: Array, pieces: Sequence[Piece], zones: Sequence[EndZone]) -> BeamForces:
        """The basis blurs the loads that stand on the beam. So its picture of them on a simply
        supported span is swapped for the exact one."""
        basis, length, count = self.basis, self.length, u.shape[1]
        pieces = pieces if self.beam.EI else ()
        work = np.zeros((basis.size, count))
        for k, load in pieces:
            work[:, k] += self.work(load)
        span = np.delete(basis.to_modal, [0, 2], axis=1)
        blurred = span @ np.linalg.solve(span.T @ basis.bending @ span, span.T @ work)
        rest = length * blurred - self.beam.EI / length**2 * self.to_modal @ u[self.deflection]
        turn = self.beam.GJ * self.to_modal @ u[self.rotation]
        places = [self._along(place) for _, load in pieces for place in load.key_points()]
        s = np.linspace(0, 1, _STATIONS + 1)
        s = np.union1d(s, np.add.outer(places, [-1e-9, 1e-9]).clip(0, 1))
        moment, shear = self._simple_span(s, pieces, count)
        moment += basis.values(s, 3)[2] @ rest
        shear += self._slope(s, rest, 2, zones) / length
        torque = self._slope(s, turn, 0, zones) / length
        return BeamForces(*(Diagram(length * s, v + 0.0) for v in (moment, shear, torque)))

    def _nodal(self, modal: Array) -> Array:
        return self.to_modal.T @ modal @ self.to_modal

    def _along(self, place: Sequence[float]) -> float:
        return (place[self.stretch.axis] - self.start) / self.length

    def _slope(self, s: Array, modal: Array, order: int, zones: Sequence[EndZone]) -> Array:
        """Return the slope of a derivative. In the end zones it is that of a cubic through it."""
        slope = self.basis.values(s, order + 2)[-1] @ modal
        for end, step, strong in zones:
            nodes, t = np.arange(4) + strong, (s - end) / step
            known = self.basis.values(end + step * nodes, order + 1)[-1] @ modal
            cubic = np.linalg.solve(np.vander(nodes, increasing=True), known)
            slope[t < 1] = np.vander(t[t < 1].clip(strong), 3, True) * (1, 2, 3) @ cubic[1:] / step
        return slope

    def _simple_span(self, s: Array, pieces: Sequence[Piece], count: int) -> Array:
        """Return the moment and the shear [2, s, set]. Each term starts a power of the distance."""
        found = np.zeros((2, len(s), count))
        for k, load in pieces:
            for term in load.terms():
                n, start = 1 + term.along, self._along(term[:2])
                weight = term.weight * ((term.cos + term.sin) * self.length) ** term.along
                past, whole = (s - start).clip(0), (1 - start) ** n / factorial(n)
                found[0, :, k] += weight * self.length * (s * whole - past**n / factorial(n))
                found[1, :, k] += weight * (whole - (s > start) * past ** (n - 1))
        return found

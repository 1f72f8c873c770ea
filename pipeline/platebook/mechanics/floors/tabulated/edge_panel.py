"""One shape of panel, with a = D = 1: its edge stiffness, and its field for given edges."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.edges.panel_stiffness import INTERIORS, Interior, PanelStiffness
from platebook.mechanics.edges.shapes import Stations, edge_deflections
from platebook.mechanics.edges.unknowns import CORNER, DEFLECTION, Layout
from platebook.mechanics.floors.statics import resultant
from platebook.mechanics.plates.plate_solution import bending_loads, solve
from platebook.mechanics.plates.sharpening import Field
from platebook.mechanics.splines.axis import cached_axis
from platebook.mechanics.splines.mesh import Focus, knots
from platebook.mechanics.splines.ritz import Space
from platebook.structure.loads import Load, Pressure
from platebook.structure.plate import BOTTOM, RIGHT, TOP, Plate

PUBLISHED = INTERIORS[1]
"""The mesh behind the handbook's tables."""

LIGHT = Interior(5, 0.6, 0.05, 0.9, tolerance=1e-13)
"""Enough for many edge points, whose own spacing then sets the error.

The corner cell must be small: across it two panels' edges differ, which shows as a false twist.
"""


class EdgePanel:
    def __init__(self, plate: Plate, stations: tuple[Stations, Stations], mesh: Interior) -> None:
        self.plate, self.stations = plate, stations
        self._panel = PanelStiffness(plate, stations, mesh)
        self.layout = self._panel.layout
        self.rigid = _rigid_modes(self.layout, stations, plate.aspect)
        self.is_slope = self.rigid[:, 0] == 0
        # Strain alone must carry force, to the last bit, or the reactions would not balance.
        corners = [
            k for k, u in enumerate(self.layout.unknowns) if u.kind == CORNER and not u.place
        ]
        self._plane = np.zeros((3, len(self.rigid)))
        self._plane[:, corners] = np.linalg.pinv(self.rigid[corners])
        self.matrix = self.strain(self.strain(self._panel.matrix, True).T, True)
        self._whole = np.array(
            [self._exact_terms([load]) for load in _unit_pressures(plate.aspect)]
        )

    def strain(self, values: Array, transposed: bool = False) -> Array:
        """Take the plane through the corners away from each row of values."""
        if transposed:
            return values - values @ self.rigid @ self._plane
        return values - values @ self._plane.T @ self.rigid.T

    def load_terms(self, loads: Sequence[Load]) -> Array:
        pressure, rest = self._split(loads)
        return pressure @ self._whole + (self._exact_terms(rest) if rest else 0)

    def fields(self, values: Array, loads: Sequence[Sequence[Load]]) -> list[list[Field]]:
        """Return the fields that add up to each panel's, given its unknowns [panel, unknown]."""
        space = self._smooth
        pressures, rests = zip(*map(self._split, loads), strict=True)
        units = [space.work([load]) for load in _unit_pressures(self.plate.aspect)]
        edges = edge_deflections(space, self.stations, values)
        solved = space.extend("CC", "CC", edges, np.tensordot(pressures, units, 1), 1e-8)
        return [
            [Field(space, w), *_clamped(self.plate, tuple(rest))]
            for w, rest in zip(solved, rests, strict=True)
        ]

    def _split(self, loads: Sequence[Load]) -> tuple[Array, list[Load]]:
        """Add up the pressures that cover the whole panel, as q, qx and qy. Return the rest too."""
        pressure, rest = np.zeros(3), []
        for load in loads:
            if whole := load.fills((0, 0, 1, self.plate.aspect)):
                pressure += whole
            else:
                rest.append(load)
        return pressure, rest

    def _exact_terms(self, loads: Sequence[Load]) -> Array:
        totals = np.sum([resultant(load) for load in loads], axis=0)
        return self.strain(self._panel.load_terms(loads), True) - totals @ self._plane

    @cached_property
    def _smooth(self) -> Space:
        """Single knots smooth the kinks of the edge splines, which would ripple the moments.

        Near the ends they are repeated, or a singular corner's ripples would run along the edge.
        """
        axes = []
        for stations, length in zip(self.stations, (1.0, self.plate.aspect), strict=True):
            places = np.array(stations) * length
            corner = min(places[0], length - places[-1], self.plate.short / 20) / 1.5
            foci = [Focus(end, corner, 0.6) for end in (0, length)]
            foci += [Focus(end, self.plate.short / 12, 0.1) for end in (0, length)]
            barriers = [s for k, s in enumerate(places.tolist()) if min(k, len(places) - 1 - k) < 2]
            single = knots(length, foci, places.tolist())
            axes.append(cached_axis(tuple(sorted([*single, *barriers * 2])), 5))
        return Space(axes[0], axes[1], self.plate.poisson)


@dataclass(frozen=True)
class ScaledField:
    """A panel's fields in the floor's units."""

    fields: Sequence[Field]
    a: float
    D: float

    def __call__(self, x: Array, y: Array, shears: bool = False) -> Array:
        values = np.sum([f.grid(x / self.a, y / self.a, shears) for f in self.fields], axis=0)
        values[0] *= self.a**2 / self.D
        values[4:] /= self.a
        return values


@lru_cache(maxsize=64)
def _clamped(plate: Plate, loads: tuple[Load, ...]) -> list[Field]:
    inside = bending_loads(plate, loads)
    return [solve(plate, [inside], 0)[0].field] if inside else []


def _unit_pressures(b: float) -> list[Pressure]:
    return [Pressure(q, 0, 0, 1, b, qx, qy) for q, qx, qy in np.eye(3).tolist()]


def _rigid_modes(layout: Layout, stations: tuple[Stations, Stations], b: float) -> Array:
    """Return the values of the unknowns for w = 1, w = x and w = y."""
    modes: list[tuple[float, float, float]] = []
    for kind, where, place in layout.unknowns:
        if kind == CORNER:
            x, y = ((0, 0), (1, 0), (1, b), (0, b))[where]
            modes.append(((1, x, y), (0, 1, 0), (0, 0, 1))[place])
        elif where in (TOP, BOTTOM):
            at = 1, stations[0][place], b * (where == BOTTOM)
            modes.append(at if kind == DEFLECTION else (0, 0, 1))
        else:
            at = 1, where == RIGHT, b * stations[1][place]
            modes.append(at if kind == DEFLECTION else (0, 1, 0))
    return np.array(modes, dtype=float)

"""Exact edge stiffness of a panel: what the handbook publishes and the floor solver assembles."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.edges.shapes import Stations, edge_deflections
from platebook.mechanics.edges.unknowns import Layout
from platebook.mechanics.plates.sharpening import ORDERS, resultants
from platebook.mechanics.splines.axis import Axis, cached_axis
from platebook.mechanics.splines.mesh import Focus, knots
from platebook.mechanics.splines.ritz import Space
from platebook.structure.loads import Load
from platebook.structure.plate import VIEWS, Plate


@dataclass(frozen=True)
class Interior:
    """The mesh inside a panel. Lengths are fractions of the spacing of the edge points."""

    degree: int
    cell: float  # at an edge point
    corner: float
    growth: float
    tolerance: float = 1e-12


INTERIORS = (
    Interior(6, 0.27, 0.003, 0.8),
    Interior(7, 0.18, 0.0015, 0.65),
    Interior(8, 0.1, 0.001, 0.5),
    Interior(8, 0.05, 0.0006, 0.35),
    Interior(8, 0.025, 0.0005, 0.25),
)


class PanelStiffness:
    """Energy products of the unit edge shapes, each extended into the plate with least energy.

    `matrix` has a row and a column for every unknown of `layout`, undivided by the spacing.
    Those of F edges are zero. The deflections of S edges are there for the sake of their reactions.
    """

    def __init__(self, plate: Plate, stations: tuple[Stations, Stations], mesh: Interior) -> None:
        self.plate = plate
        self.layout = Layout(*map(len, stations))
        self.held = self.layout.held(plate.edges)
        self.space = Space(*_axes(plate, stations, mesh), plate.poisson)
        size = len(self.layout.unknowns)
        edges = edge_deflections(self.space, stations, np.eye(size), plate.edges)

        # Solve for one of each set of mirror images, and reflect the rest.
        even = [np.allclose(s, 1 - np.array(s[::-1]), rtol=0, atol=1e-12) for s in stations]
        self._mirrors = [
            (view, *self.layout.mirror(view))
            for view in VIEWS[:4]
            if view.edges(plate.edges) == plate.edges
            and (even[0] or not view.mirror_x)
            and (even[1] or not view.mirror_y)
        ]
        first = np.min([images for _, images, _ in self._mirrors], axis=0)
        moved = self.held + self.layout.simple(plate.edges)
        self._solved = np.unique(first[moved])
        self._extensions = self.space.extend(
            plate.x_ends, plate.y_ends, edges[self._solved], tolerance=mesh.tolerance
        )
        columns = np.tensordot(edges, self.space.forces(self._extensions), axes=((1, 2), (1, 2)))
        self.matrix = np.zeros((size, size))
        for _, images, signs in self._mirrors:
            sign = np.outer(signs, signs[self._solved])
            self.matrix[np.ix_(images[moved], images[self._solved])] = (sign * columns)[moved]
        block = np.ix_(moved, moved)
        self.matrix[block] = (self.matrix[block] + self.matrix[block].T) / 2

    def load_terms(self, loads: Sequence[Load]) -> Array:
        """Return the fixed-end forces: minus the work on each extension."""
        terms = np.zeros(len(self.matrix))
        for view, images, signs in self._mirrors:
            work = self.space.work(load.seen(view, 1.0, self.plate.aspect) for load in loads)
            done = self._extensions.reshape(len(self._solved), work.size) @ work.ravel()
            terms[images[self._solved]] = -signs[self._solved] * done
        return terms

    def centre_values(self) -> Array:
        """Return w, Mx and My at the centre for a unit value of each unknown.

        An unloaded plate's centre value equals a weighted mean over a disc, and the mean is far
        more accurate than the splines are at any one point.
        """
        offsets = np.linspace(-1, 1, 81)
        squared = offsets[:, None] ** 2 + offsets**2
        bump = np.maximum(0, 1 - squared) ** 8
        kernel = bump * ((bump * squared**2).sum() - (bump * squared).sum() * squared)
        kernel /= kernel.sum()
        reach = 0.48 * self.plate.short * offsets
        x = self.space.x.values(0.5 + reach, 3)
        y = self.space.y.values(self.plate.aspect / 2 + reach, 3)
        means = np.stack([x[i].T @ kernel @ y[j] for i, j in ORDERS[:3]])
        derivatives = np.tensordot(means, self._extensions, axes=((1, 2), (1, 2)))
        solved = resultants(self.plate.poisson)[:3, :3] @ derivatives
        values = np.zeros((3, len(self.matrix)))
        for _, images, signs in self._mirrors:
            values[:, images[self._solved]] = signs[self._solved] * solved
        return values


def _axes(plate: Plate, stations: tuple[Stations, Stations], mesh: Interior) -> tuple[Axis, Axis]:
    """Knots at the edge points are repeated down to C2, so that the edge shapes are in reach."""
    lengths = 1.0, plate.aspect
    places = [np.array([0, *s, 1]) * length for s, length in zip(stations, lengths, strict=True)]
    finest = min(np.diff(p)[[0, -1]].min() for p in places)
    corner = mesh.corner * min(finest, plate.short / 6)
    axes = []
    for along, length, held in zip(places, lengths, (plate.y_ends, plate.x_ends), strict=True):
        gaps = np.diff(along)
        sizes = mesh.cell * np.minimum(np.minimum(gaps[1:], gaps[:-1]), plate.short / 2)
        foci = [Focus(s, size, mesh.growth) for s, size in zip(along[1:-1], sizes, strict=True)]
        foci += [Focus(end, corner, mesh.growth) for end in (0, length)]
        foci.append(Focus(length / 2, mesh.cell * plate.short / 2, mesh.growth / 2))
        repeat = mesh.degree - 2 if held != "FF" else 1
        axes.append(cached_axis(knots(length, foci, along[1:-1].tolist(), repeat), mesh.degree))
    return axes[0], axes[1]

"""Cut a floor into the rigid rectangles of the concentrated deformation method, and load them."""

from bisect import bisect_left
from itertools import product

import numpy as np

from platebook.mechanics.arrays import Array, Indices, load_forces
from platebook.mechanics.floors.floor_solution import refusal
from platebook.mechanics.historic.network import quarters
from platebook.structure.floor import Cell, Floor

METHOD = "concentrated-deformation"
MOST_ELEMENTS = 60_000


class Elements:
    """Arrays are [x, y] over the whole rectangle of the floor. `number` is -1 in openings."""

    def __init__(self, floor: Floor) -> None:
        self.floor = floor
        shortest = min(*floor.spans(0), *floor.spans(1))
        sizes = floor.element_size or (shortest / 6, shortest / 6)
        counts = [[max(1, round(span / sizes[k])) for span in floor.spans(k)] for k in (0, 1)]
        if sum(counts[0]) * sum(counts[1]) > MOST_ELEMENTS:
            what = f"more than {MOST_ELEMENTS:,} elements; set a larger element_size"
            raise refusal(floor, METHOD, what)
        self.first = [np.cumsum([0, *each]) for each in counts]  # the break at each grid line
        self.breaks = [
            np.interp(np.arange(first[-1] + 1), first, lines)
            for first, lines in zip(self.first, floor.lines, strict=True)
        ]
        self.centres = [(s[1:] + s[:-1]) / 2 for s in self.breaks]
        self.lengths = np.array(np.meshgrid(*map(np.diff, self.breaks), indexing="ij"))
        self.thickness, self.shear_modulus = np.zeros((2, *self.lengths.shape[1:]))
        self.moduli = np.zeros(self.lengths.shape)
        for cell, slab in floor.panels.items():
            assert slab.thickness and slab.Ex and slab.Ey
            at = self.of(cell)
            self.thickness[at], self.moduli[0][at], self.moduli[1][at] = (
                slab.thickness,
                slab.Ex,
                slab.Ey,
            )
            self.shear_modulus[at] = (slab.Ex * slab.Ey) ** 0.5 / (2 + 2 * slab.poisson)
        present = self.thickness > 0
        self.count = int(present.sum())
        self.number: Indices = np.full(present.shape, -1)
        self.number[present] = np.arange(self.count)

    def of(self, cell: Cell) -> tuple[slice, slice]:
        x, y = (slice(*first[k : k + 2]) for first, k in zip(self.first, cell, strict=True))
        return x, y

    def springs(self, axis: int) -> Array:
        """Return each element's own bending, torsion and shear springs at a joint across `axis`."""
        length, width, t, G = (
            self.lengths[axis],
            self.lengths[1 - axis],
            self.thickness,
            self.shear_modulus,
        )
        return (
            np.array([self.moduli[axis] * t**3 / 6, G * t**3 / 3, 5 * G * t / 3]) * width / length
        )

    def touching(self, x: float, y: float) -> list[tuple[int, int]]:
        near = self.floor.near
        spans = (
            range(max(bisect_left(s, at - near) - 1, 0), min(bisect_left(s, at + near), len(s) - 1))
            for s, at in zip(self.breaks, (x, y), strict=True)
        )
        return [(i, j) for i, j in product(*spans) if self.number[i, j] >= 0]

    def lever(self, element: tuple[int, int], x: float, y: float) -> Array:
        """Return w at a point of an element, in terms of its w and two slopes."""
        return np.array([1, x - self.centres[0][element[0]], y - self.centres[1][element[1]]])

    def loads(self) -> Array:
        """Return the force and the two moments on each element. A joint's load is shared."""
        forces = np.zeros((*self.number.shape, 3))
        for load in (part for whole in self.floor.loads for part in quarters(whole)):
            x, y, sizes = load_forces(load, self.breaks[0], self.breaks[1], 2)
            if sizes.ndim == 2:  # a lattice lies inside the elements
                i, j = self.breaks[0].searchsorted(x) - 1, self.breaks[1].searchsorted(y) - 1
                arms = np.broadcast_arrays(
                    1, (x - self.centres[0][i])[:, None], y - self.centres[1][j]
                )
                np.add.at(forces, np.ix_(i, j), sizes[..., None] * np.stack(arms, axis=-1))
                continue
            for at_x, at_y, force in zip(x, y, sizes, strict=True):
                for element in (touched := self.touching(at_x, at_y)):
                    forces[element] += force / len(touched) * self.lever(element, at_x, at_y)
        return forces[self.number >= 0]

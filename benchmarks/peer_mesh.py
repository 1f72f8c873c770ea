"""NGSolve's mesh of a floor: rectangles, with layers of shrinking triangles at the crossings."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import ngsolve as ng
import numpy as np
from netgen.meshing import Mesh

from benchmarks.peer_floor import Cell, PeerFloor, Stretch

SHRINK = 0.3  # from one layer to the next


class PeerMesh:
    """Regions follow `slabs`, and the boundary "sk" is the kth of `stretches`.

    Layers keep cells square. Thin rectangles along a whole line lose the solution in round-off.
    """

    def __init__(
        self, floor: PeerFloor, cuts: Sequence[np.ndarray], layers: Mapping[Cell, int]
    ) -> None:
        self.floor, self.cuts = floor, cuts
        self.slabs = sorted(set(floor.panels.values()))
        self.stretches = [*floor.walls, *floor.beams]
        x, y = cuts
        regions = self._regions()
        grid = np.arange(len(x) * len(y)).reshape(len(x), len(y))
        cells = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=-1)
        used = np.unique(cells[regions >= 0])
        numbers = np.full(grid.size, -1, dtype=np.int32)
        numbers[used] = np.arange(len(used))
        self._numbers = numbers.reshape(grid.shape)
        self._points = list(np.column_stack([x[used // len(y)], y[used % len(y)], 0.0 * used]))
        self._layers = {self.vertex(at): count for at, count in layers.items()}
        self._rays: dict[tuple[int, int], list[int]] = {}
        self.mesh = self._join([numbers[cells[regions == k]] for k in range(len(self.slabs))])

    def vertex(self, crossing: Cell) -> int:
        return int(self._numbers[self._node(crossing)])

    def _node(self, crossing: Cell) -> Cell:
        x, y = self.floor.place(crossing)
        return int(np.abs(self.cuts[0] - x).argmin()), int(np.abs(self.cuts[1] - y).argmin())

    def _regions(self) -> np.ndarray:
        regions = np.full(self.floor.counts, -1)
        for panel, slab in self.floor.panels.items():
            regions[panel] = self.slabs.index(slab)
        axes = zip(self.floor.lines, self.cuts, strict=True)
        return regions[np.ix_(*(np.searchsorted(s, c[1:] - np.diff(c) / 2) - 1 for s, c in axes))]

    def _join(self, regions: list[np.ndarray]) -> Any:
        shapes = [
            [part for cell in cells.tolist() for part in self._parts(cell)] for cells in regions
        ]
        segments = [list(self._segments(stretch)) for stretch in self.stretches]
        mesh = Mesh(dim=2)
        mesh.AddPoints(np.array(self._points))
        for dimension, prefix, groups in (2, "p", shapes), (1, "s", segments):
            for k, group in enumerate(groups):
                region = mesh.AddRegion(f"{prefix}{k}", dimension)
                for corners in set(map(len, group)):
                    alike = [shape for shape in group if len(shape) == corners]
                    mesh.AddElements(dimension, region, np.array(alike, dtype=np.int32))
        return ng.Mesh(mesh)

    def _ray(self, centre: int, far: int) -> list[int]:
        """Return the vertices from `far` towards a crossing, one for each layer."""
        if (centre, far) not in self._rays:
            start, run = self._points[centre], self._points[far] - self._points[centre]
            first, count = len(self._points), self._layers.get(centre, 0)
            self._points += [start + run * SHRINK ** (k + 1) for k in range(count)]
            self._rays[centre, far] = [far, *range(first, first + count)]
        return self._rays[centre, far]

    def _parts(self, cell: list[int]) -> Iterator[Sequence[int]]:
        corner = next((k for k in range(4) if cell[k] in self._layers), None)
        if corner is None:
            yield cell
            return
        centre, *others = cell[corner:] + cell[:corner]
        rays = [self._ray(centre, far) for far in others]
        yield centre, *(ray[-1] for ray in rays)
        for one, other in pairwise(rays):
            for (a, b), (c, d) in pairwise(zip(one, other, strict=True)):
                yield from ((a, b, d), (a, d, c))

    def _segments(self, stretch: Stretch) -> Iterator[Sequence[int]]:
        (i0, j0), (i1, j1) = self._node(stretch.start), self._node(stretch.end)
        run = self._numbers[i0 : i1 + 1, j0 : j1 + 1].ravel().tolist()
        if min(run) >= 0:
            first, last = self._ray(run[0], run[1]), self._ray(run[-1], run[-2])
            yield from pairwise([run[0], *first[:0:-1], *run[1:-1], *last[1:], run[-1]])

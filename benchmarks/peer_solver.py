"""NGSolve's Hellan-Herrmann-Johnson plate element on rectangles, hybridised and condensed.

The unknowns are σ = D ((1 − ν) ∇∇w + ν ∇²w I) in each cell, w, and the slope across each cell's
sides. Beams are hybridised in the same way: a moment and a torque in each segment, and two slopes
at each vertex. Results have platebook's signs.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import ngsolve as ng
import numpy as np
from numpy.typing import ArrayLike

from benchmarks.peer_floor import Box, Cell, PeerFloor, Stretch
from benchmarks.peer_mesh import PeerMesh

ng.ngsglobals.msg_level = 0
ng.SetNumThreads(1)
_PLACE = ng.x, ng.y


class PeerSolution:
    """`cuts` holds the mesh's x and y, which include every grid line and every load's border."""

    def __init__(
        self,
        floor: PeerFloor,
        cuts: Sequence[np.ndarray],
        degree: int,
        layers: Mapping[Cell, int] | None = None,
    ) -> None:
        self.floor, self.cuts, self.degree = floor, cuts, degree
        self.plan = PeerMesh(floor, cuts, layers or {})
        self.mesh, self.slabs, self.stretches = self.plan.mesh, self.plan.slabs, self.plan.stretches
        self.space = self._space()
        self.form = ng.BilinearForm(self.space, symmetric=not floor.beams, condense=True)
        self.form += self._slab_energy()
        for stretch, beam in floor.beams.items():
            self.form += self._beam_energy(stretch, beam)
        self.form.Assemble()
        self.field = ng.GridFunction(self.space)
        self.column_forces = self._solve()

    def at(self, points: ArrayLike) -> np.ndarray:
        """Return w, Mx, My and Mxy at each point."""
        x, y = np.array(points, dtype=float).T.copy()
        places = self.mesh(x, y)
        sigma, w = (part(places) for part in self.field.components[:2])
        return np.column_stack([w, -sigma[:, 0], -sigma[:, 3], sigma[:, 1]])

    def _names(self, stretches: Any) -> str:
        return "|".join(f"s{self.stretches.index(stretch)}" for stretch in stretches)

    def _walls(self, *kinds: str) -> str:
        return self._names(s for s, kind in self.floor.walls.items() if kind in kinds)

    def _space(self) -> Any:
        mesh, degree = self.mesh, self.degree
        spaces = [
            ng.HDivDiv(mesh, order=degree - 1, discontinuous=True),
            ng.H1(mesh, order=degree, dirichlet=self._walls("simple", "clamped")),
            ng.NormalFacetFESpace(
                mesh, order=degree - 1, dirichlet=self._walls("clamped", "guided")
            ),
        ]
        if self.floor.beams:
            on_beams = mesh.Boundaries(self._names(self.floor.beams))
            for _ in "moment", "torque":
                force = ng.SurfaceL2(mesh, order=degree, definedon=on_beams)
                force.SetCouplingType(ng.IntRange(0, force.ndof), ng.COUPLING_TYPE.WIREBASKET_DOF)
                spaces.append(force)
            spaces += [ng.H1(mesh, order=1, dirichlet=self._level(axis)) for axis in (0, 1)]
        return ng.FESpace(spaces)

    def _level(self, axis: int) -> str:
        """The walls that leave no slope along an axis."""
        return self._names(
            s
            for s, kind in self.floor.walls.items()
            if kind in ("clamped", "simple" if s.axis == axis else "guided")
        )

    def _slab_energy(self) -> Any:
        (sigma, w, slope, *_), (tau, v, turn, *_) = self.space.TnT()
        n = ng.specialcf.normal(2)
        D, nu = (
            ng.CF(list(part)) if len(set(part)) > 1 else part[0]
            for part in zip(*self.slabs, strict=True)
        )
        curvature = (sigma - nu / (1 + nu) * ng.Trace(sigma) * ng.Id(2)) / (D * (1 - nu))
        inside = ng.InnerProduct(sigma, v.Operator("hesse"))
        inside += ng.InnerProduct(tau, w.Operator("hesse") - curvature)
        sides = (sigma * n * n) * ((turn - ng.grad(v)) * n) + (tau * n * n) * (
            (slope - ng.grad(w)) * n
        )
        return inside.Compile() * ng.dx + sides.Compile() * ng.dx(element_boundary=True)

    def _beam_energy(self, stretch: Stretch, beam: Mapping[str, float]) -> Any:
        along, across = stretch.axis, 1 - stretch.axis

        def rate(f: Any) -> Any:
            return ng.grad(f).Trace()[along]

        def work(force: Any, moved: Any, joint: Any) -> Any:
            """∫ force moved′, with the steps between `moved` and `joint` at a segment's ends."""
            return rate(force) * (joint - moved) + force.Trace() * rate(joint)

        trial, test = self.space.TnT()
        energy = 0
        for k, key, axis in (3, "EI", along), (4, "GJ", across):
            energy -= trial[k].Trace() * test[k].Trace() / (beam.get(key) or 1)
            for forces, moves in [(trial, test), (test, trial)] if beam.get(key) else []:
                moved = rate(moves[1]) if key == "EI" else moves[2].Trace()[across]
                energy += work(forces[k], moved, moves[5 + axis])
        return energy * ng.ds(self._names([stretch]))

    def _load(self) -> Any:
        v, work = self.space.TestFunction()[1], ng.LinearForm(self.space)
        for load in self.floor.loads:
            if "point" in load or "line" in load:
                for force, x, y in self._forces(load):
                    work += (force * v)(x, y)
            else:
                work += self._pressure(load) * v * ng.dx(bonus_intorder="varying" in load)
        for stretch, beam in self.floor.beams.items():
            work += ng.CF(beam.get("weight", 0)) * v * ng.ds(self._names([stretch]))
        return work.Assemble().vec

    def _pressure(self, load: Mapping[str, Any]) -> Any:
        if set(load) == {"uniform"}:
            return ng.CF(load["uniform"])
        boxes = self.floor.boxes(load)
        size = load.get("uniform", load.get("patch"))
        if size is None:
            (first, last), axis = load["varying"], "xy".index(load["along"])
            low, high = min(box[axis] for box in boxes), max(box[axis + 2] for box in boxes)
            size = first + (last - first) * (_PLACE[axis] - low) / (high - low)
        return size * sum(map(_inside, boxes))

    def _forces(self, load: Mapping[str, Any]) -> Iterator[tuple[float, float, float]]:
        """A line load is exactly its Gauss points in each cell that it crosses."""
        if "point" in load:
            yield load["point"], *load["at"]
            return
        start, run = np.array(load["from"]), np.subtract(load["to"], load["from"])
        crossed = [(c - s) / r for c, s, r in zip(self.cuts, start, run, strict=True) if r]
        nodes, weights = np.polynomial.legendre.leggauss(self.degree + 1)
        for a, b in pairwise(np.unique(np.concatenate(crossed).clip(0, 1).round(12))):
            for t, weight in zip(a + (b - a) * (nodes + 1) / 2, weights, strict=True):
                yield load["line"] * np.hypot(*run) * (b - a) * weight / 2, *(start + t * run)

    def _solve(self) -> dict[Cell, float]:
        """Fill in the field, and return the upward force of each column."""
        free, matrix, held, first_tie = self.space.FreeDofs(True), self.form.mat, {}, {}
        ties: list[tuple[np.ndarray, float]] = []
        for crossing, column in self.floor.columns.items():
            vertex = self.plan.vertex(crossing)
            held[crossing] = self.space.Range(1).start + vertex
            if "size" in column:
                first_tie[crossing] = len(ties)
                ties += self._footprint_ties(crossing, held[crossing])
                continue
            free.Clear(held[crossing])
            for axis, key in enumerate(("kx", "ky")):
                if column.get(key):  # on the beams' slope: a plate takes no moment at a point
                    slope = self.space.Range(5 + axis).start + vertex
                    matrix[slope, slope] += column[key]
        if self.floor.beams:  # leave out the slopes that no beam uses
            rows, _, values = (np.array(part) for part in matrix.COO())
            for unused in np.flatnonzero(np.bincount(rows, np.abs(values), len(free)) == 0):
                free.Clear(int(unused))
        self._inverse = matrix.Inverse(free, "umfpack" if self.floor.beams else "sparsecholesky")
        moved, unbalanced = self._response(self._load().FV().NumPy())
        forces = {}
        if ties:
            rows, gives = (np.array(part) for part in zip(*ties, strict=True))
            shapes, pushes = map(np.array, zip(*map(self._response, rows), strict=True))
            pulls = np.linalg.solve(rows @ shapes.T + np.diag(gives), rows @ moved)
            moved, unbalanced = moved - pulls @ shapes, unbalanced - pulls @ pushes
            forces = {crossing: pulls[k] for crossing, k in first_tie.items()}
        self.field.vec.FV().NumPy()[:] = moved
        return {crossing: forces.get(crossing, unbalanced[k]) for crossing, k in held.items()}

    def _footprint_ties(self, crossing: Cell, held: int) -> list[tuple[np.ndarray, float]]:
        """Return the rows that give the plane fitted over a column, each with its flexibility.

        A spring at the crossing keeps the matrix regular, and the last tie takes it off again.
        """
        v, under = self.space.TestFunction()[1], _inside(self.floor.footprint(crossing))
        x, y = self.floor.place(crossing)
        terms = ng.CF(1), ng.x - x, ng.y - y
        moments = [ng.LinearForm(under * t * v * ng.dx(bonus_intorder=1)).Assemble() for t in terms]
        gram = [[ng.Integrate(under * s * t, self.mesh) for s in terms] for t in terms]
        plane = np.linalg.solve(gram, [form.vec.FV().NumPy() for form in moments])
        column, spring = self.floor.columns[crossing], self.slabs[0][0]
        ties = [(plane[k], 1 / column[key]) for k, key in ((1, "kx"), (2, "ky")) if column.get(key)]
        self.form.mat[held, held] += spring
        return [(plane[0], 0), *ties, (1.0 * (np.arange(self.space.ndof) == held), -1 / spring)]

    def _response(self, forces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the movements, and the forces that are left on the held unknowns."""
        load, moved = self.field.vec.CreateVector(), self.field.vec.CreateVector()
        load.FV().NumPy()[:] = forces
        load.data += self.form.harmonic_extension_trans * load
        moved.data = self._inverse * load
        left = (load - self.form.mat * moved).Evaluate().FV().NumPy().copy()
        moved.data += self.form.harmonic_extension * moved
        moved.data += self.form.inner_solve * load
        return moved.FV().NumPy().copy(), left


def _inside(box: Box) -> Any:
    x0, y0, x1, y1 = box
    return ng.IfPos((ng.x - x0) * (x1 - ng.x), ng.IfPos((ng.y - y0) * (y1 - ng.y), 1, 0), 0)


def cut_spans(floor: PeerFloor, shares: Sequence[float]) -> list[np.ndarray]:
    """Cut every span at the same shares of its length."""
    starts = np.array([0, *shares])
    return [np.append(s[:-1, None] + np.diff(s)[:, None] * starts, s[-1]) for s in floor.lines]

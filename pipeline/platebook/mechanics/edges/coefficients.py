"""All slope-deflection coefficients of one plate, in either model, cut into published blocks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from platebook.errors import AccuracyError
from platebook.mechanics.arrays import Array, Mask
from platebook.mechanics.edges.panel_stiffness import INTERIORS, PanelStiffness
from platebook.mechanics.edges.shapes import equally_spaced
from platebook.mechanics.edges.unknowns import CORNER, DEFLECTION, ROTATION, Layout
from platebook.mechanics.historic.classic_panel import ClassicPanel
from platebook.mechanics.plates.plate_solution import solve
from platebook.mechanics.plates.resolution import ERROR_FLOOR, LEVELS
from platebook.mechanics.plates.sharpening import resultants
from platebook.mechanics.readout.values import ACCURACY
from platebook.structure.loads import Load, Point, hydrostatic, uniform
from platebook.structure.plate import BOTTOM, TOP, VIEWS, Plate

LOAD, CENTRE, SIMPLE = "load", "centre", "simple"
CENTRE_ROWS = ("w", "Mx", "My")

BLOCKS = {
    "K": (ROTATION, ROTATION),
    "SM": (ROTATION, DEFLECTION),
    "SR": (DEFLECTION, ROTATION),
    "T": (DEFLECTION, DEFLECTION),
    "FM": (ROTATION, LOAD),
    "FR": (DEFLECTION, LOAD),
    "centre_rotation": (CENTRE, ROTATION),
    "centre_deflection": (CENTRE, DEFLECTION),
    "centre_load": (CENTRE, LOAD),
    "M_corner": (ROTATION, CORNER),
    "R_corner": (DEFLECTION, CORNER),
    "corner_rotation": (CORNER, ROTATION),
    "corner_deflection": (CORNER, DEFLECTION),
    "corner_corner": (CORNER, CORNER),
    "corner_load": (CORNER, LOAD),
    "centre_corner": (CENTRE, CORNER),
    "simple_rotation": (SIMPLE, ROTATION),
    "simple_deflection": (SIMPLE, DEFLECTION),
    "simple_corner": (SIMPLE, CORNER),
    "simple_load": (SIMPLE, LOAD),
}
"""The kinds of row and column of each quantity. SIMPLE rows are the reactions of S edges."""

SYMMETRIES = {
    "-".join(
        f"{'sym' if sign > 0 else 'anti'}{axis}"
        for sign, axis in zip(signs, "xy", strict=True)
        if sign
    ): signs
    for signs in [(1, 0), (-1, 0), (0, 1), (0, -1), *product((1, -1), repeat=2)]
}
"""The sign of w in the left-right mirror (x) and the top-bottom mirror (y); 0 for no mirror."""


@dataclass(frozen=True)
class Block:
    quantity: str
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    values: Array
    scale: Array  # for each value, the largest of its kind in the block
    error: Array  # for each value, the estimated error of that kind


@dataclass(frozen=True)
class Coefficients:
    """One matrix. Rows: the unknowns' forces, then CENTRE_ROWS. Columns: unknowns, then loads."""

    plate: Plate
    model: str
    layout: Layout
    held: list[int]
    matrix: Array
    coarser: Array | None = None

    def symmetries(self) -> list[str]:
        even = [view.edges(self.plate.edges) == self.plate.edges for view in VIEWS[1:3]]
        return [
            name
            for name, (x, y) in SYMMETRIES.items()
            if self.held and (even[0] or not x) and (even[1] or not y)
        ]

    def blocks(self, symmetry: str | None = None) -> Iterator[Block]:
        """Yield the quantities, or their modified stiffnesses for one of SYMMETRIES."""
        unknowns, size = self.layout.unknowns, len(self.layout.unknowns)
        kept, fold = self._folding(symmetry)
        groups = {
            kind: [k for k in kept if unknowns[k].kind == kind and k in self.held]
            for kind in (ROTATION, DEFLECTION, CORNER)
        }
        groups[SIMPLE] = [k for k in self.layout.simple(self.plate.edges) if k in kept]
        groups[CENTRE] = [size, size + 1, size + 2]
        groups[LOAD] = list(range(size, self.matrix.shape[1])) if symmetry is None else []
        labels = [unknown.label for unknown in unknowns]
        row_labels, column_labels = labels + list(CENTRE_ROWS), labels + load_labels(self.layout.nx)

        def folded(matrix: Array) -> Array:
            return np.hstack([matrix[:, :size] @ fold, matrix[:, size:]])

        matrix = folded(self.matrix)
        change = np.abs(matrix - folded(self.coarser)) if self.coarser is not None else 0 * matrix
        for quantity, (row_kind, column_kind) in BLOCKS.items():
            rows, columns = groups[row_kind], groups[column_kind]
            if self.model == "classic":  # the thesis prints the reactions of S edges in SR and T
                rows = sorted(rows + groups[SIMPLE]) if quantity in ("SR", "T") else rows
                rows = [] if row_kind == SIMPLE and column_kind != LOAD else rows
            if rows and columns and not (symmetry and row_kind == CENTRE):
                at = np.ix_(rows, columns)
                names = tuple(row_labels[k] for k in rows), tuple(column_labels[k] for k in columns)
                scale = _largest_of_kind(np.abs(matrix[at]), *names)
                error = np.maximum(_largest_of_kind(change[at], *names), ERROR_FLOOR * scale)
                yield Block(quantity, *names, matrix[at], scale, error)

    def _folding(self, symmetry: str | None) -> tuple[list[int], Array]:
        """Return the unknowns of one half or quarter, and the whole plate's in terms of them."""
        size = len(self.layout.unknowns)
        fold, first = np.eye(size), np.arange(size)
        for view, parity in zip(VIEWS[1:3], SYMMETRIES.get(symmetry or "", (0, 0)), strict=True):
            if parity:
                images, signs = self.layout.mirror(view)
                fold = fold + parity * (signs[:, None] * fold)[images]
                order = np.array([_reading_order(unknown) for unknown in self.layout.unknowns])
                first = np.where(order[first[images]] < order[first], first[images], first)
        kept = [k for k in range(size) if first[k] == k and fold[k, k]]
        return kept, np.sign(fold)


def _reading_order(unknown: tuple[str, int, int]) -> int:
    """Rank mirror images so that the top and left ones come first."""
    kind, where, place = unknown
    return (where if kind == CORNER else (0, 1, 1, 0)[where]) * 1000 + place


def _largest_of_kind(sizes: Array, rows: tuple[str, ...], columns: tuple[str, ...]) -> Array:
    """Rows or columns with another unit, such as point loads beside pressures, are another kind."""

    def is_other(labels: tuple[str, ...]) -> Mask:
        return np.array([name.endswith("w") or name.startswith("P") for name in labels])

    kinds = 2 * is_other(rows)[:, None] + is_other(columns)
    largest = np.zeros(4)
    np.fmax.at(largest, kinds, sizes)
    return largest[kinds]


def load_labels(points: int) -> list[str]:
    return ["uniform", "hydrostatic", *(f"P{k + 1}" for k in range(points**2))]


def _loads(plate: Plate, points: int) -> list[Load]:
    places = equally_spaced(points)
    singles = [Point(1, x, y * plate.aspect) for y in places for x in places]
    return [uniform(plate.aspect), hydrostatic(plate.aspect), *singles]


def coefficients(plate: Plate, points: int, model: str) -> Coefficients:
    return (_classic if model == "classic" else _converged)(plate, points)


def _classic(plate: Plate, points: int) -> Coefficients:
    panel = ClassicPanel(plate, points)
    size, middle = len(panel.layout.unknowns), points + 1
    loads = _loads(plate, points)
    matrix = np.zeros((size + 3, size + len(loads)))
    loaded = panel.under(np.stack([panel.grid.lumped(load) for load in loads]))
    for columns, response in ((panel.held, panel.unit_movements()), (np.s_[size:], loaded)):
        matrix[:, columns] = np.vstack(
            [response.edge_forces, response.field[:3, :, middle, middle]]
        )
    return Coefficients(plate, "classic", panel.layout, panel.held, matrix)


def _converged(plate: Plate, points: int) -> Coefficients:
    """Refine until two resolutions agree on every block to the promised accuracy."""
    layout = Layout(points, points)
    result = Coefficients(
        plate, "converged", layout, layout.held(plate.edges), _matrix(plate, points, 0)
    )
    for level in range(1, len(INTERIORS)):
        result = replace(result, matrix=_matrix(plate, points, level), coarser=result.matrix)
        missed = [block.quantity for block in result.blocks() if _misses(block, plate)]
        if not missed:
            return result
    raise AccuracyError(f"{plate.name} with {points} edge points: {missed[0]} did not converge")


def _misses(block: Block, plate: Plate) -> bool:
    is_w = np.array([[row == "w"] for row in block.rows])
    scale = block.scale
    rows, columns = BLOCKS[block.quantity]
    # Next to nothing travels the length of a long plate, so judge that by what sets out.
    if rows != CENTRE and columns == LOAD:
        scale = np.maximum(scale, [0.003 * name.startswith("P") for name in block.columns])
    elif rows == CENTRE and columns != LOAD:
        length = plate.short if columns == ROTATION else 1.0
        scale = np.maximum(scale, 0.01 * length * np.where(is_w, 1, plate.short**-2))
    allowed = np.where(is_w, ACCURACY["deflection"], ACCURACY["stiffness"])
    return bool((block.error > allowed * scale).any())


def _matrix(plate: Plate, points: int, level: int) -> Array:
    size = len(Layout(points, points).unknowns)
    matrix = np.zeros((size + 3, size + 2 + points**2))
    matrix[size:, size:] = _centre_under_loads(plate, points, level)
    if "C" in plate.edges:
        stations = equally_spaced(points)
        panel = PanelStiffness(plate, (stations, stations), INTERIORS[level])
        matrix[:, :size] = np.vstack([panel.matrix, panel.centre_values()])
        matrix[:size, size:] = np.transpose([panel.load_terms([p]) for p in _loads(plate, points)])
        for k, (kind, side, _) in enumerate(panel.layout.unknowns):
            if kind != CORNER:
                matrix[k] *= (points + 1) / (1.0 if side in (TOP, BOTTOM) else plate.aspect)
    return matrix


def _centre_under_loads(plate: Plate, points: int, level: int) -> Array:
    """Return w, Mx and My at the centre. Point loads take them from influence surfaces."""
    x, y, step = 0.5, plate.aspect / 2, 3e-4 * plate.short
    stencil = ((-step, step**-2), (0, -2 * step**-2), (step, step**-2))
    cases: list[list[Load]] = [
        [uniform(plate.aspect)],
        [hydrostatic(plate.aspect)],
        [Point(1, x, y)],
        [Point(force, x + offset, y) for offset, force in stencil],
        [Point(force, x, y + offset) for offset, force in stencil],
    ]
    # A lone point load is at the centre, where its moments are infinite.
    solutions = solve(plate, cases[: 3 if points == 1 else 5], min(level, len(LEVELS) - 1))
    places = np.array(equally_spaced(points))
    spread = [s.grid(np.array([x]), np.array([y]))[:3].ravel() for s in solutions[:2]]
    surfaces = [s.grid(places, places * plate.aspect)[0].T.ravel() for s in solutions[2:]]
    single = resultants(plate.poisson)[:3, : len(surfaces)] @ surfaces
    if points % 2:
        single[1:, points**2 // 2] = np.nan  # infinite under the load
    return np.column_stack([*spread, single])

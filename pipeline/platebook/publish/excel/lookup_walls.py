"""The calculator's walls: formulas that add up the loads' fields, and then seek the peaks."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from platebook.publish.excel.form_parts import Steps, protect
from platebook.publish.excel.formulas import (
    ABS,
    AND,
    IF,
    INDEX,
    LN,
    MATCH,
    MAX,
    MIN,
    NOT,
    OR,
    SUMPRODUCT,
    Page,
    Term,
    address,
    first_of,
    place_in,
    size_of,
    total,
)
from platebook.publish.excel.lookup_case import Case
from platebook.structure.plate import TOP
from platebook.structure.wall_fills import DEPTHS, LOADS, SHAPES
from platebook.tables.calculator_outputs import Output
from platebook.tables.lookup import LOW_FILL, weights
from platebook.tables.wall_lookup import FAMILIES, POISSONS, Family, WallData, unit_length


class _Store:
    """A sheet of plain numbers, in blocks one under another."""

    def __init__(self, page: Page, name: str, heading: Sequence[str | int]) -> None:
        self.book, self.name = page.book, name.lower()
        self.sheet = page.book.sheet(name, [26, *[10] * len(heading)], "B2")
        self.book.add(self.sheet, [self.book.cell(self.sheet, h, "head") for h in (name, *heading)])
        protect(self.sheet)

    def add(self, family: Family, labels: Sequence[str], values: np.ndarray) -> Term:
        rows = zip(labels, values.tolist(), strict=True)
        first = min(self.book.bulk(self.sheet, [label, *row]) for label, row in rows)
        name = f"{self.name}_{family.name}"
        self.book.name(name, self.sheet, address(first, 2, *values.shape))
        return Term(name, values)


def _padded(arrays: Sequence[np.ndarray], axis: int) -> np.ndarray:
    """Give every pattern as many shapes as the one that has most."""
    most = max(array.shape[axis] for array in arrays)
    pads = ([(0, (k == axis) * (most - n)) for k, n in enumerate(a.shape)] for a in arrays)
    return np.stack([np.pad(array, pad) for array, pad in zip(arrays, pads, strict=True)])


class FromWall:
    """`serves` says whether the fields do. Where they do not, they are zero."""

    def __init__(self, case: Case, walls: Sequence[WallData]) -> None:
        self.case, self.walls, book = case, walls, case.steps.page.book
        self.page = Page(book, book.sheet("Wall", [40, *[12] * 40], "B2"))
        self.steps = steps = Steps(self.page, "The wall’s field under all its loads, in kN and m")
        patterns = steps.listed("Patterns", [wall.edges for wall in walls])
        found = steps.one("Pattern’s number", place_in(case.edges, patterns))
        assert case.offer.walls
        fits = case.poisson >= 0, case.poisson <= POISSONS[-1], case.within(case.offer.walls)
        shaped = (OR(NOT(load.used), load.shape > 0) for load in case.loads)
        serves = AND(case.fault.equals(""), found > 0, *fits, *shaped)
        self.serves, self._pattern = steps.one("The fields serve", serves), MAX(found, 1)
        shares = (first_of(x.shape.equals(1), 1, x.shape.equals(2), 0.5, 0) for x in case.loads)
        pairs = zip(shares, case.loads, strict=True)
        forces = steps.listed("Each fill’s force", [k * x.size * x.depth for k, x in pairs])
        moment = SUMPRODUCT(forces, steps.listed("Its depth", [x.depth for x in case.loads]))
        is_low = ABS(moment) < LOW_FILL * SUMPRODUCT(ABS(forces))
        self.is_low = steps.one("The fills are low, or nearly cancel", is_low)
        stops = OR(*(AND(x.shape.equals(1), x.depth < 1) for x in case.loads))
        self.has_step = steps.one("A uniform fill stops part way", stops)
        line = total([IF(x.shape > len(SHAPES), x.size, 0) for x in case.loads])
        on_free = AND(case.letters[TOP].equals("F"), ABS(line) > 0)
        self._line_ends = steps.one("A line load lies along a free top", on_free)
        self._cases = self._weigh_cases()
        self._depths = self._weigh_depths()
        most = max(packed.shapes.shape[1] for wall in walls for packed in wall.packed)
        stores = (
            _Store(self.page, "Amplitudes", [load.name for load in LOADS]),
            _Store(self.page, "Shapes", range(1, most + 1)),
        )
        runs = [run for k in range(len(FAMILIES)) for run in self._family(k, *stores)]
        steps.heading("The field, place by place")
        self._runs: dict[str, tuple[list[Term], Term]] = {}
        for name, formulas in runs:
            self._add_run(name, formulas)
        self._add_design_moments()

    def _cubic(
        self, name: str, nodes: Term, at: Term, *ends: Term | int
    ) -> list[tuple[Term, Term]]:
        """Return the places and weights of the four nearest nodes between two places."""
        below = MATCH(MAX(at, INDEX(nodes, 1)), nodes, 1)
        start = self.steps.one(f"{name}: first place", MAX(ends[0], MIN(below - 1, ends[1] - 3)))
        four = self.steps.many("Four nodes", (INDEX(nodes, start + k) for k in range(4)))
        shares = self.steps.many("Their weights", weights(four, at))
        return [(start + k, share) for k, share in enumerate(shares)]

    def _weigh_cases(self) -> list[tuple[Term, Term]]:
        """Return twelve cases of ν and b/a, counted from 0, with their weights."""
        steps, aspects = self.steps, self.walls[0].aspects
        nodes = steps.listed("ln b/a of the fields", np.log(aspects).tolist())
        at = steps.one("ln b/a", IF(self.serves, LN(self.case.ratio), 0))
        square, last = aspects.index(1) + 1, len(aspects)
        ends: tuple[Term | int, ...] = (1, last)
        if 1 < square < last:  # the places follow the short side
            ends = IF(at < 0, 1, square), IF(at < 0, square, last)
        ratios = self._cubic("b/a", nodes, at, *ends)
        nus = steps.many("Weight of each ν", weights(steps.many("ν", POISSONS), self.case.poisson))
        pairs = list(product(enumerate(nus), ratios))
        first = (self._pattern - 1) * len(POISSONS)
        numbers = ((first + i) * last + place - 1 for (i, _), (place, _) in pairs)
        shares = (IF(self.serves, nu * share, 0) for (_, nu), (_, share) in pairs)
        return list(zip(steps.many("Cases", numbers), steps.many("Weights", shares), strict=True))

    def _weigh_depths(self) -> list[list[Term]]:
        """Return, for each load, a weight for each of DEPTHS."""
        nodes, rows = self.steps.listed("Depths of the fills", DEPTHS), []
        for slot, load in enumerate(self.case.loads, 1):
            cubic = self._cubic(f"Depth of load {slot}", nodes, load.depth, 1, len(DEPTHS))
            places = range(1, len(DEPTHS) + 1)
            shares = (total([IF(at.equals(k), w, 0) for at, w in cubic]) for k in places)
            rows.append(self.steps.many("Weight of each depth", shares))
        return rows

    def _load_weights(self, family: Family) -> Term:
        case, steps = self.case, self.steps
        unit = steps.one("Unit of length", case.a * unit_length(case.ratio))
        fills = (x.size * unit**family.length * x.depth**family.depth for x in case.loads)
        scales = list(zip(case.loads, steps.many("Each load’s scale", fills), strict=True))
        shares = [
            total([
                IF(load.shape.equals(shape + 1), scale * depths[k], 0)
                for (load, scale), depths in zip(scales, self._depths, strict=True)
            ])
            for shape, k in product(range(len(SHAPES)), range(len(DEPTHS)))
        ]  # fmt: skip
        line = total([IF(x.shape > len(SHAPES), scale / unit, 0) for x, scale in scales])
        return steps.listed("Weight of each stored load", [*shares, line])

    def _family(self, k: int, *stores: _Store) -> Iterator[tuple[str, list[Term]]]:
        family, steps, packed = FAMILIES[k], self.steps, [wall.packed[k] for wall in self.walls]
        shapes = _padded([one.shapes for one in packed], 1)
        _, places, count = shapes.shape
        patterns, runs = [wall.edges for wall in self.walls], packed[0].runs
        cases = product(patterns, POISSONS, self.walls[0].aspects, range(1, count + 1))
        amplitudes = stores[0].add(
            family,
            [
                f"{edges} ν {nu:g} b/a {ratio:.3g} {family.name[0]}{n}"
                for edges, nu, ratio, n in cases
            ],
            _padded([one.amplitudes for one in packed], 2).reshape(-1, len(LOADS)),
        )
        labels = [f"{e} {run} {n + 1}" for e in patterns for run in runs for n in range(runs[run])]
        stored = stores[1].add(family, labels, shapes.reshape(-1, count))
        steps.heading(f"The {family.name}s")
        loads = self._load_weights(family)

        def amplitude(n: int) -> Term:
            rows = ((INDEX(amplitudes, at * count + n, 0), share) for at, share in self._cases)
            return total([share * SUMPRODUCT(row, loads) for row, share in rows])

        own = steps.listed("Amplitude of each shape", list(map(amplitude, range(1, count + 1))))
        above = steps.one("Rows of shapes above this pattern’s", (self._pattern - 1) * places)
        values = (SUMPRODUCT(INDEX(stored, above + n, 0), own) for n in range(1, places + 1))
        for name, length in runs.items():
            run = [next(values) for _ in range(length)]
            yield name, [value * self.case.a for value in run] if name[0] == "R" else run

    def _add_run(self, name: str, formulas: Sequence[Term]) -> None:
        top, column = self.steps.last, 2 + len(self._runs)
        self.page.put(address(top, column), "D w" if name == "w" else name, "head")
        rows = enumerate(formulas, top + 1)
        cells = [self.page.put(address(row, column), formula) for row, formula in rows]
        self._runs[name] = cells, self.page.block(top + 1, column, len(cells))

    def _add_design_moments(self) -> None:
        Mx, My, Mxy = (self._runs[name][0] for name in ("Mx", "My", "Mxy"))
        for axis, own, other in ("x", Mx, My), ("y", My, Mx):
            places = list(zip(own, other, Mxy, strict=True))
            sag = (MAX(m + IF(n + ABS(t) < 0, t**2 / ABS(n), ABS(t)), 0) for m, n, t in places)
            hog = (MIN(m - IF(n - ABS(t) > 0, t**2 / ABS(n), ABS(t)), 0) for m, n, t in places)
            self._add_run(f"Md{axis}_sag", list(sag))
            self._add_run(f"Md{axis}_hog", list(hog))

    def result(self, output: Output) -> Term:
        sense = self.case.sense
        if output.is_size:
            names = (name for name in self._runs if name.split("_")[0] == output.quantity)
            found = sense * size_of(*(self._runs[name][1] for name in names))
        else:
            run = self._runs[output.run][1]
            found, other = (MAX(run), MIN(run))[:: 1 if output.what == "max" else -1]
            found = IF(sense > 0, found, other) if output.turns and output.is_peak else found
        if output.meets_top_line:
            found = IF(self._line_ends, "infinite", found)
        lacking = [wall.edges for wall in self.walls if not output.is_in(wall.edges)]
        return (
            IF(OR(*map(self.case.edges.equals, lacking)), output.absent, found)
            if lacking
            else found
        )

"""A moment distribution over four panels, with only the digits that a reader would key in."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np

from platebook.inputs.document import from_value
from platebook.inputs.floor_file import read_floor
from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.point_readings import values_at
from platebook.mechanics.methods import solve_by
from platebook.structure.floor import Cell, Stretch, cell_name, sides_of
from platebook.structure.names import carry_over_id
from platebook.structure.plate import BOTTOM, RIGHT, SIDES
from platebook.tables.carry_over import SIGNS, WORKED, carry_over_tables
from platebook.tables.model import (
    Column,
    Heading,
    Link,
    Links,
    Part,
    Plan,
    Section,
    Solver,
    Table,
    Text,
    Working,
    table,
)
from platebook.tables.notation import BENDING_SIGNS

POISSON, LOAD, CYCLES = 0.2, 12.0, 4
SPANS, UNEQUAL = {"x": [4, 5], "y": [4, 6]}, [3, 6]
FLOOR = {
    "slab": {"D": 1, "poisson": POISSON},
    "supports": dict.fromkeys("AC13", "clamped") | dict.fromkeys("B2", "simple"),
    "loads": [{"uniform": LOAD}],
}
_STORY = (
    f"Four panels of one thickness carry q = {LOAD:g} kN/m². The outer edges are built in, and the"
    " slab is continuous over the walls on lines B and 2. Lengths are in metres, and"
    f" ν = {POISSON}. Each of the four joints between panels is treated like a joint of a frame."
)
_OTHER_FLOORS = (
    "A simply supported outer edge is a joint with one panel, whose distribution factor is 1. It is"
    " quicker, and closer, to take that panel’s factors from the table for its own edges."
)


class Distribution:
    """The edges that meet at a joint are its `ends`. Every array has a value for each."""

    def __init__(self, solve: Solver, spans: Mapping[str, list[int]]) -> None:
        self.floor = floor = read_floor(from_value(FLOOR | {"spans": spans}, "distribution"))
        self.cells = sorted(floor.panels, key=lambda cell: cell[::-1])
        self.a = {cell: floor.spans(0)[cell[0]] for cell in self.cells}
        self.aspects = [floor.spans(1)[cell[1]] / self.a[cell] for cell in self.cells]
        self.tables = carry_over_tables(solve, "CCCC", POISSON, self.aspects)
        self.joints = [s for s in sorted(floor.walls) if set(s.beside) <= set(self.cells)]
        self.ends = [(c, sides_of(c).index(s)) for s in self.joints for c in s.beside]
        self.stiffness = np.round(
            [self.entry(*e, "stiffness") / self.a[e[0]] for e in self.ends], 3
        )
        self.shares = np.round(self.stiffness / _at_joint(self.stiffness), 3)
        self.fixed = np.round([self.held(*end, "fixed_edge") for end in self.ends], 2)
        self.balances: list[Array] = [self._balance(self.fixed)]
        self.carried: list[Array] = []
        for _ in range(CYCLES - 1):
            self.carried.append(self._carry(self.balances[-1]))
            self.balances.append(self._balance(self.carried[-1]))
        self.balanced = np.sum(self.balances, axis=0)
        self.final = self.fixed + self.balanced + np.sum(self.carried, axis=0)
        self.middle = np.round([self.held(*end, "middle") for end in self.ends], 2)
        self.corrected = self.final + self.middle - self.fixed

    def entry(self, cell: Cell, side: int, key: str) -> float:
        """Read a rounded entry for one edge of a panel, or with side 4 for its centre."""
        source = self.tables[side]
        keys = [column.key for column in source.columns]
        return float(source.rounded()[self.cells.index(cell), keys.index(key)])

    def held(self, cell: Cell, side: int, name: str) -> float:
        """Return a moment under the load, with every edge held."""
        return self.entry(cell, side, f"{name}_uniform") * LOAD * self.a[cell] ** 2

    def partner(self, end: int) -> int:
        """Return the other end in the same panel."""
        cell = self.ends[end][0]
        return next(k for k, (other, _) in enumerate(self.ends) if other == cell and k != end)

    def factor(self, end: int) -> float:
        """Return the carry-over from an end to its partner."""
        return self.entry(*self.ends[end], f"carry_over_{SIDES[self.ends[self.partner(end)][1]]}")

    def spread(self, cell: Cell, key: str) -> list[tuple[float, float]]:
        """Return the carry-over factor and all the balancing moments of each end in a panel."""
        own = [
            (side, m) for (c, side), m in zip(self.ends, self.balanced, strict=True) if c == cell
        ]
        return [(self.entry(cell, side, f"carry_over_{key}"), m) for side, m in own]

    def centre(self, cell: Cell, name: str) -> float:
        return self.held(cell, 4, name) + sum(factor * m for factor, m in self.spread(cell, name))

    def support(self, joint: Stretch) -> float:
        """Return the bending moment over a joint. Its first end is a bottom or right edge."""
        first, second = self.corrected.reshape(-1, 2)[self.joints.index(joint)]
        return float(second - first) / 2

    def outer(self, cell: Cell, side: int) -> float:
        """Return the bending moment at a built-in edge."""
        moment = self.held(cell, side, "middle")
        moment += sum(factor * m for factor, m in self.spread(cell, SIDES[side]))
        return -moment if side in (BOTTOM, RIGHT) else moment

    def _balance(self, moments: Array) -> Array:
        """The second end takes what rounding leaves, so that the joint balances exactly."""
        wanted = -_at_joint(moments)
        balance = np.round(self.shares * wanted, 2)
        balance[1::2] = wanted[1::2] - balance[::2]
        return balance

    def _carry(self, balance: Array) -> Array:
        sources = map(self.partner, range(len(self.ends)))
        return np.round([self.factor(k) * balance[k] for k in sources], 2)


def _at_joint(values: Array) -> Array:
    return np.repeat(values[::2] + values[1::2], 2)


def distribution_section(solve: Solver) -> Section:
    work = Distribution(solve, SPANS)
    results = _results(work)
    parts: list[Part] = [
        Text(_STORY),
        Plan(work.floor),
        Heading("1. Read the factors"),
        *_factors(work),
        Links((Link("Carry-over factors, in Appendix A", "stiffness"),)),
        Heading("2. Balance and carry over"),
        *_cycles(work),
        Heading("3. Find the bending moments"),
        *_finish(work),
        Heading("4. The error of the method"),
        Text(_verdict(results)),
        results,
        Text(_caution(_results(Distribution(solve, dict.fromkeys("xy", UNEQUAL))))),
        Text(_OTHER_FLOORS),
    ]
    title = "Moment distribution: four panels, with a pocket calculator"
    return Section(WORKED.section, title, "moment distribution", tuple(parts))


def _by_end(work: Distribution, name: str, title: str, rows: dict[str, Any], **more: Any) -> Table:
    """Each row is its values and their decimals."""
    columns = [
        Column(f"{cell_name(cell)}_{SIDES[side]}", f"{cell_name(cell)} {SIDES[side]}", group)
        for (cell, side), group in zip(
            work.ends, (f"Joint {s.name}" for s in work.joints for _ in s.beside), strict=True
        )
    ]
    values, decimals = zip(*rows.values(), strict=True)
    return table(
        f"{WORKED.section}-{name}",
        title,
        "step",
        list(rows),
        columns,
        values,
        np.array(decimals)[:, None],
        signs=SIGNS,
        quantity="example",
        **more,
    )


def _factors(work: Distribution) -> Iterator[Part]:
    ends, (cell, side) = work.ends, work.ends[0]
    keys = "stiffness", "fixed_edge_uniform", "middle_uniform"
    K, FM, middle = ([work.entry(*end, key) for end in ends] for key in keys)
    yield Text(
        "Hold every edge, so that each panel is CCCC. Read each edge’s K, carry-over factor and"
        " fixed-edge moment at its panel’s b/a. D is the same everywhere, so it cancels."
    )
    rows = {
        "a": ([work.a[c] for c, _ in ends], 1),
        "b/a": ([work.aspects[work.cells.index(c)] for c, _ in ends], 1),
        "K, from the table": (K, 3),
        "stiffness K/a": (work.stiffness, 3),
        "distribution factor": (work.shares, 3),
        "carry-over to the panel's other joint": (list(map(work.factor, range(len(ends)))), 4),
        "FM, from the table": (FM, 6),
        "fixed-edge moment FM q a²": (work.fixed, 2),
        "true mid-edge moment, from the table": (middle, 6),
        "true mid-edge moment × q a²": (work.middle, 2),
    }
    source = f"From the tables of {carry_over_id('CCCC', POISSON)}."
    yield _by_end(work, "factors", "Factors of each edge at a joint", rows, accuracy=source)
    name, a, (own, other) = f"{cell_name(cell)} {SIDES[side]}", work.a[cell], work.stiffness[:2]
    yield Working((
        f"stiffness of {name} = {K[0]:.3f} / {a:g} = {own:.3f}",
        f"its distribution factor = {own:.3f} / ({own:.3f} + {other:.3f}) = {work.shares[0]:.3f}",
        f"its fixed-edge moment = {FM[0]:.6f} × {LOAD:g} × {a:g}² = {work.fixed[0]:.2f}",
    ))  # fmt: skip


def _cycles(work: Distribution) -> Iterator[Part]:
    yield Text(
        "The two moments at a joint must add up to zero. Share out what is missing by the"
        " distribution factors. Then carry each balancing moment over to its panel’s other joint,"
        " and balance what arrives. Last, turn the weighted sums into moments at mid-edge."
    )
    first, to = work.balances[0][0], work.partner(0)
    names = [f"{cell_name(cell)} {SIDES[side]}" for cell, side in work.ends]
    yield Working((
        f"balance at {names[0]} = −{work.shares[0]:.3f} × ({work.fixed[0]:.2f}"
        f" + ({work.fixed[1]:.2f})) = {first:.2f}",
        f"carried to {names[to]} = {work.factor(0):.4f} × {first:.2f} = {work.carried[0][to]:.2f}",
    ))  # fmt: skip
    rows = {"fixed-edge moment": work.fixed, "balance 1": work.balances[0]}
    for k, (carried, balance) in enumerate(zip(work.carried, work.balances[1:], strict=True), 1):
        rows |= {f"carry-over {k}": carried, f"balance {k + 1}": balance}
    rows |= {"sum": work.final, "true mid-edge less fixed-edge": work.middle - work.fixed}
    rows |= {"moment at mid-edge": work.corrected, "all the balances": work.balanced}
    shown = {name: (values, 2) for name, values in rows.items()}
    yield _by_end(work, "cycles", "The distribution, in kN·m/m", shown)


def _finish(work: Distribution) -> Iterator[Part]:
    yield Text(
        "A moment on a bottom or right edge changes its sign to become a bending moment. At a"
        " joint, take the mean of the two sides. At a centre or an outer edge, start from the true"
        " value with all edges held, and add each joint’s balances times its carry-over factor."
    )

    def line(cell: Cell, name: str, held: float, key: str, result: float) -> str:
        terms = " + ".join(f"({factor:.4f}) × ({m:.2f})" for factor, m in work.spread(cell, key))
        start = f"{held:.6g} × {LOAD:g} × {work.a[cell]:g}²"
        return f"{name} of {cell_name(cell)} = {start} + {terms} = {result:.2f}"

    lines = [
        line(cell, f"centre {M}", work.entry(cell, 4, f"{M}_uniform"), M, work.centre(cell, M))
        for cell, M in product(work.cells, ("Mx", "My"))
    ]
    cell = work.cells[0]
    held = work.entry(cell, 0, "middle_uniform")
    yield Working(tuple(
        f"joint {joint.name} = ({second:.2f} − {first:.2f}) / 2 = {work.support(joint):.2f}"
        for joint, (first, second) in zip(work.joints, work.corrected.reshape(-1, 2), strict=True)
    ))  # fmt: skip
    yield Working((*lines, line(cell, "top edge", held, "top", work.outer(cell, 0))))


def _results(work: Distribution) -> Table:
    floor, solution = work.floor, solve_by(work.floor, "converged")

    def exact(places: Sequence[tuple[float, float]], name: str) -> float:
        return getattr(values_at(solution, *np.mean(places, axis=0)), name)

    def across(stretch: Stretch) -> float:
        ends = floor.place(stretch.start), floor.place(stretch.end)
        return exact(ends, ("My", "Mx")[stretch.axis])

    rows = {("joint", s.name): (work.support(s), across(s)) for s in work.joints}
    for cell, side in product(work.cells, range(4)):
        if (stretch := sides_of(cell)[side]) not in work.joints:
            rows["outer edge", stretch.name] = work.outer(cell, side), across(stretch)
    for cell, name in product(work.cells, ("Mx", "My")):
        box = floor.box(cell)
        found = work.centre(cell, name), exact([box[:2], box[2:]], name)
        rows["centre", f"{cell_name(cell)} {name}"] = found
    values = np.array(list(rows.values()))
    return table(
        f"{WORKED.section}-results",
        "Bending moments at mid-edge and at the centres, in kN·m/m",
        ("place", "name"),
        list(rows),
        [Column("distributed", "by hand"), Column("converged"), Column("error", "error, %")],
        np.column_stack([values, 100 * (values[:, 0] / values[:, 1] - 1)]),
        [2, 2, 1],
        signs=BENDING_SIGNS,
        error=max(solution.change or ()),
        quantity="results",
        notes=(
            "The converged column, and the error estimate, are from the floor solver. A negative"
            " error is a moment that the distribution makes too small.",
        ),
    )


def _verdict(results: Table) -> str:
    errors = np.abs(results.values[:, 2])
    is_centre = np.array([row[0] == "centre" for row in results.rows])
    return (
        f"Here the support moments are out by up to {errors[~is_centre].max():.1f}%, and the centre"
        f" moments by up to {errors[is_centre].max():.1f}%. More cycles do not help: the error"
        " comes from letting each edge turn in one fixed shape. The stiffness tables with several"
        " points on each edge remove most of it."
    )


def _caution(results: Table) -> str:
    by_hand, converged, errors = results.values.T
    share = np.abs(by_hand - converged).max() / np.abs(converged).max()
    return (
        "The error grows as the spans differ more, since there is more to distribute. With spans of"
        f" {UNEQUAL[0]} and {UNEQUAL[1]} m each way, the same steps are out by up to {share:.1%} of"
        f" the largest moment, and a small moment by {np.abs(errors).max():.0f}% of itself."
    )

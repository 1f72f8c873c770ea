"""The converged model against exact series, against the books, and against its own laws."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations_with_replacement

import numpy as np
import pandas as pd

from platebook.mechanics.plates.design_cases import design_case
from platebook.mechanics.plates.levy import levy
from platebook.mechanics.plates.plate_solution import PlateSolution, solve
from platebook.mechanics.plates.resolution import DEFAULT_LEVEL
from platebook.mechanics.plates.summary import Key
from platebook.mechanics.readout.values import ACCURACY
from platebook.structure.loads import Point, Pressure
from platebook.structure.named_loads import NAMED_LOADS
from platebook.structure.plate import Plate, label
from platebook.structure.quantities import BENDING, SHEARS
from platebook.tables.chapters.further_books import frequency_comparison, tank_comparison
from platebook.tables.chapters.printed import printed, printed_decimals
from platebook.tables.model import Column, Heading, Part, Section, Solver, Table, Text, table
from platebook.tables.notation import BENDING_SIGNS, pretty

_LOADS = ("uniform", "hydrostatic", "point")
# What is often misquoted: the plate, the load, the value, what it is, and its known digits.
_PITFALLS = (
    (Plate("CCCC", 1, 0.3), "uniform", Key("w", "centre"), "centre w, times q a⁴/D", "0.00126532"),
    (
        Plate("CCCC", 1, 0.3),
        "uniform",
        Key("Mx", "centre"),
        "centre moment (the book has 0.0231)",
        "0.022905",
    ),
    (
        Plate("SSSS", 1, 0.3),
        "uniform",
        Key("R", "corner", 0),
        "corner force, which holds it down",
        "-0.065",
    ),
    (Plate("CSSC", 1, 0.15), "uniform", Key("Mx", "centre"), "centre moment", "0.0269"),
    (
        Plate("CSSC", 1, 0.15),
        "uniform",
        Key("Mx", "max"),
        "largest moment, off the centre",
        "0.0292",
    ),
    (
        Plate("FCCC", 2 / 3, 0.2),
        "hydrostatic",
        Key("My", "mid", 2),
        "base moment, times q b²",
        "-0.061",
    ),
)


def verification_sections(solve: Solver) -> list[Section]:
    books = book_entries()
    parts: list[Part] = [
        Text("Our side of each comparison was computed when this handbook was built."),
        Heading("Exact solutions"),
        _levy_table(),
        Heading("Values that are often misquoted"),
        _pitfall_table(),
        Heading("Published tables"),
        Text(
            f"Of {len(books)} published values, {books.agrees.sum()} agree with ours within 2% or"
            " one unit of their last digit. They are as quoted by others, and turned to our axes."
        ),
        *_differences(books),
        *(
            _book_table(k, str(source), rows)
            for k, (source, rows) in enumerate(books.groupby("source", sort=False), 1)
        ),
        *tank_comparison(),
        *frequency_comparison(solve),
    ]
    return [Section("verification", "Verification", "verification", tuple(parts))]


def levy_errors(plate: Plate, load: str) -> list[float]:
    """Return the largest errors in w, moments and edge reactions, and in the balance of load."""
    (acting,) = NAMED_LOADS[load].on(plate.aspect)
    assert isinstance(acting, Point | Pressure)
    solution = solve(plate, [[acting]], DEFAULT_LEVEL)[0]
    x, y = np.arange(9) / 8, plate.aspect * np.array([0, 0.125, 0.25, 0.4, 0.7, 0.875, 1])
    found, exact = solution.grid(x, y, shears=True), levy(plate, acting, x, y, 600)
    # The series for shear converges slowly under a pressure, so take more terms at a few places.
    reaction = levy(plate, acting, x[:1], y[2:5], 200 if isinstance(acting, Point) else 6000)[6]
    pairs = (
        (found[0], exact[0]),
        (found[1:4, 1:-1], exact[1:4, 1:-1]),
        (found[6, :1, 2:5], reaction),
    )
    balance = solution.reactions.edges.sum() + solution.reactions.corners.sum()
    errors = [float(np.abs(ours - theirs).max() / np.abs(theirs).max()) for ours, theirs in pairs]
    return [*errors, abs(balance / acting.total - 1)]


def _levy_table() -> Table:
    plates = [
        Plate(f"{top}S{bottom}S", aspect, 0.3)
        for top, bottom in combinations_with_replacement("CSF", 2)
        for aspect in (0.5, 2.0)
    ]
    cases = [(plate, load) for plate in plates for load in _LOADS]
    promised = ", ".join(
        f"{ACCURACY[kind] * 1e6:g}" for kind in ("deflection", "moment", "reaction")
    )
    return table(
        "verification-levy",
        "Differences from Lévy's series, ν = 0.3",
        ("edges", "b/a", "load"),
        [(plate.edges, label(plate.aspect), load) for plate, load in cases],
        ["deflection", "moments", "reaction", "balance"],
        1e6 * np.array([levy_errors(*case) for case in cases]),
        1,
        formula="Millionths of the largest value of that kind. Balance is reactions less load.",
        accuracy=f"The promised limits are {promised} and 1.",
        quantity="verification",
        notes=("The differences in reaction are mostly the remainder of the series.",),
    )


def _pitfall_table() -> Table:
    values = []
    for plate, load, key, text, known in _PITFALLS:
        summary = design_case(plate, NAMED_LOADS[load].on(plate.aspect), strict=True)
        unit = plate.aspect**2 if text.endswith("q b²") else 1
        values.append([float(known), summary.values[key].value / unit])
    return table(
        "verification-pitfalls",
        "Known values beside ours",
        ("plate", "load", "value"),
        [
            (f"{p.edges}, b/a = {p.aspect:.3g}, ν = {p.poisson:g}", load, text)
            for p, load, _, text, _ in _PITFALLS
        ],
        ["known", "computed"],
        values,
        [[digits := printed_decimals(row[-1]), max(digits, 4)] for row in _PITFALLS],
        formula="Times q a², unless the row says otherwise.",
        signs=BENDING_SIGNS,
        error=ACCURACY["moment"],
        quantity="verification",
    )


def book_entries() -> pd.DataFrame:
    @cache
    def solved(plate: Plate, load: str) -> PlateSolution:
        return solve(plate, [NAMED_LOADS[load.split()[0]].on(plate.aspect)], DEFAULT_LEVEL)[0]

    entries, computed = printed("published_plates"), []
    for row in entries.to_dict("records"):
        plate = Plate(row["edges"], float(row["aspect"]), float(row["poisson"]))
        x, y = np.array([float(row["x_over_a"])]), np.array([float(row["y_over_b"]) * plate.aspect])
        value = (
            solved(plate, row["load"])
            .grid(x, y, True)[[*BENDING, *SHEARS].index(row["quantity"])]
            .item()
        )
        power = {"q b": 1, "q b^2": 2, "q b^4/D": 4}.get(row["multiplier"], 0)
        computed.append((abs(value) if row["quantity"] in SHEARS else value) / plate.aspect**power)
    entries = entries.assign(computed=computed, decimals=entries.published.map(printed_decimals))
    excess = entries.published.astype(float) - entries.computed
    allowed = np.maximum(10.0**-entries.decimals, 0.02 * entries.computed.abs())
    percent = 100 * excess / entries.computed
    return entries.assign(percent=percent, agrees=excess.abs() <= allowed)


def _differences(books: pd.DataFrame) -> Iterator[Text]:
    for source, rows in books[~books.agrees].groupby("source", sort=False):
        sizes = rows.percent.abs()
        yield Text(
            f"{source} differs from us in {len(rows)} values ({', '.join(rows.quantity.unique())}"
            f" of {', '.join(rows.edges.unique())}), by {sizes.min():.0f}% to {sizes.max():.0f}%.",
            warning=True,
        )


def _book_table(number: int, source: str, rows: pd.DataFrame) -> Table:
    labels = [
        (
            r["edges"],
            r["aspect"],
            r["poisson"],
            r["load"],
            f"{r['quantity']} at ({r['x_over_a']}, {r['y_over_b']})",
            pretty(r["multiplier"]),
            "agrees" if r["agrees"] else "DIFFERS",
        )
        for r in rows.to_dict("records")
    ]
    # No more digits than the model's accuracy supports.
    limit = np.where(rows.quantity == "w", 5, np.where(rows.quantity.isin(SHEARS), 2, 3))
    ours = np.minimum(rows.decimals + 1, limit - np.floor(np.log10(rows.computed.abs())))
    return table(
        f"verification-book{number}",
        source,
        ("edges", "b/a", "ν", "load", "value at (x/a, y/b)", "times", "verdict"),
        labels,
        ["published", "computed", Column("percent", "book less ours, %")],
        rows[["published", "computed", "percent"]].astype(float),
        np.column_stack([rows.decimals, ours, np.ones(len(rows))]),
        multipliers=[[unit, unit, ""] for unit in rows.multiplier],
        signs=f"{BENDING_SIGNS} Vx and Vy are sizes.",
        accuracy="Our values have the accuracy of the converged model.",
        quantity="verification",
    )

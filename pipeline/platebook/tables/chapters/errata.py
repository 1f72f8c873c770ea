"""Where the sources' printed tables differ from their own methods, worked again."""

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from platebook.mechanics.edges.coefficients import coefficients
from platebook.mechanics.historic.four_strips import Arm, deflection
from platebook.mechanics.historic.marr_plate import influence
from platebook.structure.plate import Plate
from platebook.tables.chapters.printed import printed, printed_decimals
from platebook.tables.model import Heading, Part, Section, Solver, Subject, Table, Text, table
from platebook.tables.notation import EDGE_SIGNS

AUTHORS_D, AUTHORS_LOADS = 93.3379, {"uniform": 12.0, "point": 50.0}
"""In kN and metres, as Al-Ansari and Afzal's tables have them."""


def errata_sections(solve: Solver) -> list[Section]:
    marr, simplified = marr_entries(), simplified_entries()
    parts: list[Part] = [
        Text(
            "Each source is set beside its own method, computed again. Some of the differences may"
            " be faults of the scanned copy and not of the original."
        ),
        *_thesis_errata(thesis_entries(solve)),
        Heading("Marr's flexibility method"),
        _tally(marr, "0.000025"),
        _beside(
            "marr",
            "Table 3.1: η for a 7 by 6 grid",
            ("point", "load_point"),
            marr[~marr.agrees],
            subject=Subject("flexibility", "FSFS", 6 / 7, 0.0),
            formula="Multiply by Δx Δy/D.",
        ),
        Text(
            "As printed, the compatibility equations are singular and the bridge deck's results"
            " break statics. The chapter on the method gives the two corrections."
        ),
        Heading("Soliman's concentrated deformation"),
        Text(
            "One moment of the two-panel example is misprinted. The chapter on the method shows it."
        ),
        Heading("Al-Ansari and Afzal's simplified deflection"),
        _tally(simplified, "one unit of the last printed digit"),
        _beside(
            "simplified",
            "Deflections in metres",
            ("table", "arm_supports", "arm_lengths", "load"),
            simplified[~simplified.agrees],
        ),
    ]
    return [Section("errata", "Errata of the sources", "errata", tuple(parts))]


def _thesis_errata(thesis: pd.DataFrame) -> Iterator[Part]:
    yield Heading("The slope-deflection thesis")
    yield _tally(thesis, "1.5 units of the last printed digit")
    for (name, edges), rows in thesis[~thesis.agrees].groupby(["table", "edges"], sort=False):
        yield _beside(
            f"thesis-{name}-{edges}",
            f"Table {name}",
            ("quantity", "row", "column", "cause"),
            rows.assign(cause=rows.status.str.removeprefix("erratum: ")),
            subject=Subject("classic", str(edges), 1.0, 0.2),
            formula="Coefficients, with the multipliers of the classic stiffness tables.",
            signs=EDGE_SIGNS,
        )
    yield Text(
        "The worked examples use some of these entries, so their printed results differ too. In"
        " example 3 the printed labels of Mx and My are swapped."
    )


def thesis_entries(solve: Solver) -> pd.DataFrame:
    entries = printed("slope_deflection_printed")
    found = {
        (edges, block.quantity, row, column): value
        for edges in entries.edges.unique()
        for block in solve(coefficients, Plate(edges, 1.0, 0.2), 5, "classic").blocks()
        for row, values in zip(block.rows, block.values.tolist(), strict=True)
        for column, value in zip(block.columns, values, strict=True)
    }
    keys = zip(entries.edges, entries.quantity, entries.row, entries.column, strict=True)
    return _judged(entries, [found[key] for key in keys], units=1.5)


def marr_entries() -> pd.DataFrame:
    entries, eta = printed("marr_influence_printed"), influence(7, 6, 6 / 7, 0.0)
    return _judged(
        entries, eta[entries.point.astype(int) - 1, entries.load_point.astype(int) - 1], 25
    )


def simplified_entries() -> pd.DataFrame:
    entries, computed = printed("simplified_deflection_printed"), []
    for ends, lengths, load in zip(
        entries.arm_supports, entries.arm_lengths, entries.load, strict=True
    ):
        arms = [Arm(float(length), end) for length, end in zip(lengths.split(), ends, strict=True)]
        if len(arms) == 3:  # the first faces a hole
            arms.insert(1, Arm(0.0, "H"))
        computed.append(deflection(arms, AUTHORS_D, AUTHORS_LOADS[load], load == "uniform"))
    return _judged(entries, computed, units=1)


def _judged(entries: pd.DataFrame, computed: Any, units: float) -> pd.DataFrame:
    entries = entries.assign(computed=computed, decimals=entries.printed.map(printed_decimals))
    distance = (entries.printed.astype(float) - entries.computed).abs()
    return entries.assign(agrees=distance <= units * 10.0**-entries.decimals)


def _tally(entries: pd.DataFrame, tolerance: str) -> Text:
    agreed = int(entries.agrees.sum())
    return Text(
        f"Of {len(entries):,} printed entries, {agreed:,} agree within {tolerance}."
        f" Those that do not, {len(entries) - agreed} in all, follow."
    )


def _beside(name: str, title: str, labels: Sequence[str], rows: pd.DataFrame, **more: Any) -> Table:
    return table(
        f"errata-{name}",
        title,
        [heading.replace("_", " ") for heading in labels],
        rows[list(labels)].to_numpy().tolist(),
        ["printed", "computed"],
        rows[["printed", "computed"]].astype(float),
        [[decimals, decimals + 1] for decimals in rows.decimals],
        quantity="errata",
        accuracy="The computed values are exact for the source's own method.",
        **more,
    )

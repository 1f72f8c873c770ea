"""continuous.xlsx against `solve_floor`, on random floors: python -m benchmarks.continuous BOOK N.

LibreOffice recalculates the workbook for each floor.
"""

import sys
from itertools import accumulate, pairwise, product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from benchmarks.spreadsheets import Form
from platebook import solve_floor
from platebook.structure.plate import SIDES

Floor = dict[str, Any]
"""The workbook's input, by defined name."""

# From the input to consistent units, and from those to the results: h, E, q and w.
_FACTORS = {"SI": (1e-3, 1e6, 1, 1e3), "US": (1 / 12, 144, 1e-3, 12)}


def random_floor(random: np.random.Generator, nx: int, ny: int) -> Floor:
    """Spans are often at the ends of their range, and some loads are upward."""

    def spans(count: int) -> list[float | None]:
        return [
            *random.uniform(3, 8, count).clip(3.6, 7.2).round(2).tolist(),
            *[None] * (4 - count),
        ]

    return {
        "units": "SI",
        "spans_x": spans(nx),
        "spans_y": spans(ny),
        "thickness": int(random.integers(150, 300)),
        "modulus": int(random.integers(25, 40)),
        "poisson": round(random.uniform(0, 0.5), 3),
        "dead": random.uniform(1, 9, (4, 4)).round(2).tolist(),
        "live": random.uniform(-2, 10, (4, 4)).round(2).tolist(),
        "dead_factor": round(random.uniform(1, 1.4), 2),
        "live_factor": round(random.uniform(1, 1.7), 2),
    } | {f"edge_{side}": str(random.choice(["simple", "clamped"])) for side in SIDES}


def envelopes(floor: Floor) -> dict[str, np.ndarray]:
    """Return what each grid of results should hold, from one solve for each panel."""
    x, y = ([s for s in np.ravel(floor[f"spans_{axis}"]).tolist() if s] for axis in "xy")
    h, E, q, w = _FACTORS[floor["units"]]
    across, down = "ABCDE"[: len(x) + 1], "12345"[: len(y) + 1]
    outer = dict(zip((down[0], across[-1], down[-1], across[0]), SIDES, strict=True))
    spec = {
        "spans": {"x": x, "y": y},
        "slab": {"thickness": floor["thickness"] * h, "E": floor["modulus"] * E},
        "supports": dict.fromkeys(across + down, "simple")
        | {line: floor[f"edge_{side}"] for line, side in outer.items()},
    }
    spec["slab"]["poisson"] = floor["poisson"]
    panels = list(product(range(len(y)), range(len(x))))
    solved = [
        solve_floor(spec | {"loads": [{"uniform": q, "panels": across[j] + down[i]}]})
        for i, j in panels
    ]
    dead, live = (np.array([floor[name][i][j] for i, j in panels]) for name in ("dead", "live"))

    def extremes(name: str, xs: list[float], ys: list[float], *factors: float) -> list[np.ndarray]:
        unit = np.array([[[getattr(s.at(u, v), name) for s in solved] for u in xs] for v in ys])
        on_dead, on_live = factors or (floor["dead_factor"], floor["live_factor"])
        shares = (pick(on_live * unit * live, 0).sum(axis=2) for pick in (np.maximum, np.minimum))
        return [on_dead * unit @ dead + share for share in shares]

    lines = [list(accumulate(spans, initial=0.0)) for spans in (x, y)]
    middles = [[(a + b) / 2 for a, b in pairwise(places)] for places in lines]
    found = {
        "w_factored": extremes("w", middles[0], middles[1])[0] * w,
        "w_service": extremes("w", middles[0], middles[1], 1, 1)[0] * w,
    }
    for M, xs, ys in ("Mx", lines[0], middles[1]), ("My", middles[0], lines[1]):
        found[f"{M}_span"], found[f"{M}_span_least"] = extremes(M, middles[0], middles[1])
        found[f"{M}_support_largest"], found[f"{M}_support"] = extremes(M, xs, ys)
    return found


def worst_errors(sheet: dict[str, Any], exact: dict[str, np.ndarray]) -> dict[str, float]:
    """As shares of the largest deflection, span moment or support moment."""
    errors: dict[str, float] = {}
    for kind in "w_", "_span", "_support":
        names = [name for name in exact if kind in name]
        scale = max(np.abs(exact[name]).max() for name in names)
        if scale < 1e-3 * np.abs(exact["Mx_span"]).max() and kind == "_support":
            scale = np.abs(exact["Mx_span"]).max()  # one panel on simple supports has none
        for name in names:
            grid, (rows, columns) = np.array(sheet[name], dtype=float), exact[name].shape
            if np.isfinite(grid).sum() != exact[name].size:
                raise ValueError(f"{name} has numbers in the wrong cells: {sheet[name]}")
            error = np.abs(grid[:rows, :columns] - exact[name]).max() / scale
            errors[kind.strip("_")] = float(np.maximum(errors.get(kind.strip("_"), 0), error))
    return errors


def main(book: str, count: str = "40") -> None:
    random = np.random.default_rng(0)
    floors = [random_floor(random, *random.integers(1, 5, 2).tolist()) for _ in range(int(count))]
    with TemporaryDirectory() as folder:
        sheets = Form(Path(book)).recalculated(floors, Path(folder))
    errors = [worst_errors(s, envelopes(f)) for s, f in zip(sheets, floors, strict=True)]
    for kind in errors[0]:
        print(f"{kind}: worst error {max(e[kind] for e in errors):.2%} on {count} floors")


if __name__ == "__main__":
    main(*sys.argv[1:])

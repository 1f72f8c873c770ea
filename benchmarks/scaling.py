"""What a floor costs as it gains loads, panels and cases, through `solve_floor` and the command."""

import json
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks import problems
from benchmarks.problems import Spec, flat_slab, scattered, with_cases
from benchmarks.timing import Usage, python, report, timed
from platebook import solve_floor

CAP = 4 * 10**9
_COMMAND = "-m", "platebook", "floor", "--json"


def _run(spec: Spec, *words: str, repeats: int = 1, cap: int = 0, status: int = 0) -> Usage:
    """Return the middle one of some runs."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "floor.yaml")
        path.write_text(json.dumps(spec, separators=(", ", ": ")))
        runs = [python(*words, path, cap=cap, status=status) for _ in range(repeats)]
    return sorted(runs, key=lambda used: used.work)[repeats // 2]


def _solve_seconds(specs: Iterable[Spec]) -> float:
    return median(timed(lambda spec: solve_floor(spec).at(2, 2), spec)[1] for spec in specs)


def everyday() -> None:
    plain = _run(problems.PLAIN_PANEL, *_COMMAND, repeats=5)
    report("floor --json on one plain panel, s", plain.work)
    for name, spec in problems.EVERYDAY.items():
        used = _run(spec, *_COMMAND, repeats=5)
        report(f"  {name}, over that", used.work / plain.work, "<= 3", f"{used.work:.2f} s")
        warnings = json.loads(used.printed)["warnings"]
        report("    warnings", len(warnings), "<= 0", " ".join(warnings))


def _growth(what: str, specs: dict[int, Spec], limit: float) -> None:
    """Each size is ten times the last. `limit` is what that may multiply the cost by."""
    solve_floor(problems.PLAIN_PANEL)
    costs = {n: (_solve_seconds([spec]), _run(spec, *_COMMAND)) for n, spec in specs.items()}
    for count, (seconds, used) in costs.items():
        detail = f"floor --json: {used.work:.3g} s, {used.megabytes:.0f} MB"
        report(f"{count:,} {what}: solve_floor, s", seconds, detail=detail)
    _, (before, after) = pairwise(costs.values())
    target = f"<= {limit:g}"
    report("  last step: solve_floor's time", after[0] / before[0], target)
    report("  last step: the command's time", after[1].work / before[1].work, target)
    report("  last step: the command's memory", after[1].megabytes / before[1].megabytes, "<= 15")


def load_growth() -> None:
    slab = flat_slab(3, 3)
    for kind in "point", "line", "patch":
        _growth(f"{kind} loads", {n: scattered(slab, kind, n) for n in (10, 100, 1000)}, 13)
    straight, oblique = (
        _solve_seconds(
            flat_slab(3, 3, seed) | {"loads": [{"line": 5, "from": [1, 2], "to": [14, y]}]}
            for seed in range(5)
        )
        for y in (2, 13)
    )
    report("An oblique line load, over a straight one", oblique / straight, "<= 4")


def floor_growth() -> None:
    """Nested dissection takes n^1.5 operations for n panels."""
    slabs = {a * b: flat_slab(a, b) for a, b in ((3, 3), (10, 9), (30, 30))}
    _growth("unequal panels", slabs, round(10**1.5))


def limits() -> None:
    within = {
        "2,500 unequal panels": flat_slab(50, 50),
        "5,000 patches": scattered(flat_slab(3, 3), "patch", 5000),
        "5,000 point loads on 2,500 panels": scattered(flat_slab(50, 50), "point", 5000),
    }
    for name, spec in within.items():
        used = _run(spec, *_COMMAND, cap=CAP)
        report(f"{name}, under a 4 GB cap, MB", used.megabytes, "<= 4000", f"{used.work:.3g} s")
    beyond = {
        "2,550 panels": flat_slab(51, 50),
        "5,001 loads": scattered(flat_slab(3, 3), "patch", 5001),
    }
    for name, spec in beyond.items():
        used = _run(spec, *_COMMAND, cap=CAP, status=2)
        report(f"{name}: seconds to refuse", used.work, "<= 5")


def cases() -> None:
    """The further sets are load cases. Their time includes reading them, and a value from each."""

    def solve_all(spec: Spec) -> None:
        solved = solve_floor(spec)
        for name in spec["cases"]:
            solved.case(name).at(2, 2)

    def seconds(slab: Spec, count: int) -> float:
        sets = {f"set{k}": problems.panel_pressures(slab, k) for k in range(count)}
        return timed(solve_all, with_cases(slab, sets))[1]

    for counts in (4, 3), (10, 10):
        first = median(seconds(flat_slab(*counts, seed), 1) for seed in range(5))
        further = median(seconds(flat_slab(*counts, seed), 101) for seed in range(5, 8)) - first
        what = f"100 more sets of pressures on {counts[0] * counts[1]} panels, over the first"
        report(what, further / first, "<= 10", f"{further:.3g} s and {first:.3g} s")


def envelope() -> None:
    slab = flat_slab(6, 5)
    loads = {"dead": [{"uniform": 7}], "live": {"loads": [{"uniform": 3}], "pattern": "panels"}}
    patterned = with_cases(slab, loads, combinations={"ULS": {"dead": 1.35, "live": 1.5}})
    one, every = (_run(spec, *_COMMAND, repeats=3).work for spec in (slab, patterned))
    detail = f"{every:.2f} s and {one:.2f} s"
    report("Envelope of 30 panels, over its single case", every / one, "<= 3", detail)

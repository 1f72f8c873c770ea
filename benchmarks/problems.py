"""The floors that are timed, in the floor file's form. Units are kN and m."""

from typing import Any

import numpy as np

Spec = dict[str, Any]
SLAB = {"thickness": 0.2, "E": 30e6, "poisson": 0.2}


def _on_walls(x: list[float], y: list[float]) -> Spec:
    lines = [*"ABCDEFG"[: len(x) + 1], *map(str, range(1, len(y) + 2))]
    return {"spans": {"x": x, "y": y}, "slab": SLAB, "supports": dict.fromkeys(lines, "simple")}


PLAIN_PANEL = _on_walls([5], [4]) | {"loads": [{"uniform": 8}]}
FOUR_PANELS = _on_walls([5, 6], [4, 5])
_SIX_PLACES = [1.3, 1.1], [4.7, 3.2], [6.1, 4.3], [8.8, 0.4], [3.4, 7.7], [9.2, 6.6]
EVERYDAY = {
    "house floor with an opening": {
        "spans": {"x": [4.2, 2.4, 3.8], "y": [3.6, 1.2, 4.4]},
        "slab": SLAB,
        "panels": {"B2": "opening"},
        "supports": dict.fromkeys(["A", "D", "1", "4", "B1-B2", "C3-C4", "A3-B3"], "simple"),
        "loads": [{"uniform": 8}],
    },
    "flat slab with stairs and an overhang": {
        "spans": {"x": [6, 7.2, 3, 6.6], "y": [5.5, 7, 6.2, 1.5]},
        "slab": SLAB | {"thickness": 0.26},
        "panels": {"C2": "opening"},
        "columns": [f"{letter}{number}" for letter in "ABCDE" for number in range(1, 5)],
        "loads": [{"uniform": 10}],
    },
    "four panels with six point loads": FOUR_PANELS
    | {"loads": [{"uniform": 8}, *({"point": 20, "at": at} for at in _SIX_PLACES)]},
}


def flat_slab(across: int, down: int, seed: int = 0) -> Spec:
    """Point columns, and random spans from 5 to 8."""
    spans = np.random.default_rng(seed).uniform(5, 8, across + down).round(3).tolist()
    return {
        "spans": {"x": spans[:across], "y": spans[across:]},
        "slab": SLAB | {"thickness": 0.26},
        "columns": "all",
        "loads": [{"uniform": 10}],
    }


def scattered(floor: Spec, kind: str, count: int) -> Spec:
    """Put point, line or patch loads at random places."""
    size = np.array([sum(floor["spans"][axis]) for axis in "xy"])
    starts = np.random.default_rng(count).uniform(0.05, size - 0.7, (count, 2)).round(3).tolist()
    if kind == "point":
        return floor | {"loads": [{"point": 20 / count, "at": at} for at in starts]}
    depth = 0.4 * (kind == "patch")
    loads = [{kind: 20 / count, "from": [x, y], "to": [x + 0.6, y + depth]} for x, y in starts]
    return floor | {"loads": loads}


def with_cases(floor: Spec, cases: Spec, **more: Any) -> Spec:
    return {key: value for key, value in floor.items() if key != "loads"} | {"cases": cases} | more


def panel_pressures(floor: Spec, seed: int) -> list[Spec]:
    """Each panel has one of ten random pressures."""
    rng, counts = np.random.default_rng(seed), [len(floor["spans"][axis]) for axis in "xy"]
    names = rng.permutation([f"{chr(ord('A') + i)}{j + 1}" for i, j in np.ndindex(*counts)])
    return [{"uniform": rng.uniform(2, 12), "panels": names[k::10].tolist()} for k in range(10)]

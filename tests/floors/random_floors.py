"""Seeded, lopsided floors with every kind of support and load."""

import numpy as np

from platebook import InputError
from platebook.inputs.document import load
from platebook.inputs.floor_file import read_floor
from platebook.mechanics.floors.converged import check_floor
from platebook.mechanics.floors.survey import read_all
from platebook.mechanics.methods import analyse

SLAB = {"thickness": 0.2, "E": 30e6, "poisson": 0.2}


def read(spec):
    return read_floor(load(spec, "floor"))


def readings(spec):
    return read_all(analyse(read(spec)).whole)


def random_floor(seed, most=3, loads=2):
    """Draw again until it stands, and its loads are on the slab."""
    rng = np.random.default_rng(seed)
    while True:
        spec = _draw(rng, most, loads)
        try:
            check_floor(read(spec))
        except InputError:
            continue
        return spec


def _draw(rng, most, loads):
    x, y = (
        np.where(rng.random(n) < 0.15, rng.uniform(0.4, 2, n), rng.uniform(3, 7, n)).round(2)
        for n in rng.integers(1, most + 1, 2)
    )
    letters, numbers = "ABCDEFG"[: len(x) + 1], range(1, len(y) + 2)
    panels = [f"{letter}{number}" for letter in letters[:-1] for number in numbers[:-1]]
    kinds = ["simple", "simple", "clamped", {"EI": 1.5e5}, {"EI": 8e4, "GJ": 2e4, "weight": 3}]
    lines = [*letters, *map(str, numbers), "B1-B2", "A2-B2"]
    columns = [{}, {}, {"size": [0.3, 0.35]}, {"size": 0.3, "kx": 5e4, "ky": 8e4}, {"kx": 3e4}]
    crossings = [f"{letter}{number}" for letter in letters for number in numbers]
    walled, slabs = rng.random(), ["opening", {"thickness": 0.28}]
    return {
        "spans": {"x": x.tolist(), "y": y.tolist()},
        "slab": SLAB,
        "panels": {p: _pick(rng, slabs) for p in _some(rng, panels, 0.15)},
        "supports": {line: _pick(rng, kinds) for line in _some(rng, lines, 0.7 * walled)},
        "columns": dict.fromkeys(_some(rng, crossings, 1 - walled), _pick(rng, columns)) or "none",
        "loads": [{"uniform": 6}, *(random_load(rng, x, y) for _ in range(loads))],
    }


def random_load(rng, x, y):
    """Two in five places are on or near a grid line."""

    def along(spans):
        lines = np.cumsum([0, *spans])
        near = rng.choice(lines) + rng.choice([0, 0, 0.03, -0.03, 0.2, -0.2])
        return round(float(near if rng.random() < 0.4 else rng.uniform(0, lines[-1])), 2)

    at, to, size = [along(x), along(y)], [along(x), along(y)], float(rng.choice([1, 1, -0.6]))
    return _pick(
        rng,
        [
            {"point": 60 * size, "at": at},
            {"patch": 900 * size, "from": at, "to": [at[0] + 0.2, at[1] + 0.3]},
            {"circle": 900 * size, "at": at, "radius": 0.15},
            {"line": 12 * size, "from": at, "to": to},
            {"line": 12 * size, "from": at, "to": [to[0], at[1]]},
            {"varying": [0, 15 * size], "along": "y", "from": at, "to": to},
        ],
    )


def _pick(rng, choices):
    return choices[rng.integers(len(choices))]


def _some(rng, choices, chance):
    return [choice for choice in choices if rng.random() < chance]

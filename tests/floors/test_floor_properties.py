"""What must hold on any floor, tried on random ones."""

from functools import cache

import numpy as np
import pytest
from pytest import approx
from random_floors import SLAB, random_floor, read

from platebook.mechanics.floors.analysis import Check
from platebook.mechanics.floors.comparison import FLOOR_ACCURACY, changes
from platebook.mechanics.floors.converged import Ladder
from platebook.mechanics.floors.survey import read_all
from platebook.mechanics.methods import analyse
from platebook.structure.quantities import ROWS

EACH = pytest.mark.parametrize("seed", range(5))
SPRUNG = {  # the beam cannot take the springs' moment, so the slab does
    "spans": {"x": [6.9, 5.4], "y": [6.8]},
    "slab": SLAB,
    "supports": {"A": {"EI": 1.5e5}},
    "columns": {at: {"kx": 3e4} for at in ("A1", "A2", "B2", "C1", "C2")},
    "loads": [{"uniform": 6}],
}
PEAKS = ("w", "Mx", "My", "Mxy")


@cache
def solved(seed):
    loading = analyse(read(SPRUNG if seed == "sprung" else random_floor(seed, most=2))).whole
    return loading, read_all(loading)


def scale_of(found, name):
    return found.scales[{"w": "deflection", "Q": "shear"}.get(name, "moment")]


def changed(loads, size=1, width=None):
    """Scale the loads, and mirror them in a floor of this width."""
    result = []
    for load in loads:
        (key, value), *rest = load.items()
        places = {k: [width - v[0], v[1]] for k, v in rest if width and isinstance(v, list)}
        result.append(load | places | {key: (size * np.array(value)).tolist()})
    return result


def mirrored(spec):
    count, width = len(spec["spans"]["x"]), sum(spec["spans"]["x"])

    def names(entries, last):
        table = {65 + k: 65 + last - k for k in range(last + 1)}
        return {name.translate(table): value for name, value in entries.items()}

    return spec | {
        "spans": {"x": spec["spans"]["x"][::-1], "y": spec["spans"]["y"]},
        "panels": names(spec["panels"], count - 1),
        "supports": names(spec["supports"], count),
        "columns": spec["columns"] if spec["columns"] == "none" else names(spec["columns"], count),
        "loads": changed(spec["loads"], width=width),
    }


@pytest.mark.parametrize("seed", [*range(5), "sprung"])
def test_no_place_beats_a_peak_and_the_field_has_each_one(seed):
    loading, found = solved(seed)
    for cell, peaks in found.panels.items():
        features, (x0, y0) = loading.features.of(cell), loading.floor.place(cell)
        x, y = np.linspace(0, features.a, 71), np.linspace(0, features.b, 71)
        rows = np.where(features.hidden(x, y), np.nan, loading.bounds(cell)(x, y, False)[0])
        for name in peaks.keys() - {"Q"}:
            slack, row = 1e-3 * scale_of(found, name), ROWS.index(name)
            high, low = peaks[name]
            assert "hog" in name or not np.nanmax(rows[row]) > high.value + slack
            assert "sag" in name or not np.nanmin(rows[row]) < low.value - slack
            for peak in (end for end in peaks[name] if np.isfinite(end.value)):
                there = loading.bounds(cell)(
                    np.array([peak.x - x0]), np.array([peak.y - y0]), False
                )
                assert there[0, row].item() == approx(peak.value, abs=slack)


@EACH
def test_a_mirrored_floor_under_negated_loads_swaps_its_peaks(seed):
    spec, (_, found) = mirrored(random_floor(seed, most=2)), solved(seed)
    lighter = {k: v | {"weight": 0} if "weight" in v else v for k, v in spec["supports"].items()}
    weights = [
        {"line": line.size, "from": line.key_points()[0], "to": line.key_points()[1]}
        for line in read(spec).weights()
    ]
    spec |= {"supports": lighter, "loads": changed(spec["loads"] + weights, -1)}
    other, last = read_all(analyse(read(spec)).whole), len(spec["spans"]["x"]) - 1
    for (i, j), peaks in found.panels.items():
        for name in PEAKS:
            ours, theirs = (
                [end.value for end in p[name]] for p in (peaks, other.panels[last - i, j])
            )
            theirs = theirs if name == "Mxy" else [-theirs[1], -theirs[0]]
            assert ours == approx(theirs, abs=2e-3 * scale_of(found, name), nan_ok=True)
    ours, theirs = ([s.force.max.value for s in each.supports] for each in (found, other))
    assert sorted(ours) == approx(sorted(-np.array(theirs)), abs=2e-3 * found.scales["force"])


@EACH
def test_a_finer_solve_moves_no_number_beyond_its_promise(seed):
    analysis = analyse(read(random_floor(seed, most=2)))
    analysis.check = Check(Ladder(analysis.paths, analysis.singular).solve(2), "")
    errors = read_all(analysis.whole).errors
    assert {kind for kind, error in errors.items() if error > FLOOR_ACCURACY[kind]} == set()


@EACH
def test_reactions_and_strips_balance_the_load(seed):
    found = solved(seed)[1]
    assert found.total_reaction == approx(found.total_load, abs=1e-7 * found.scales["force"])
    for cut in found.cuts:
        assert cut.total == approx(cut.statics, abs=5e-3 * found.scales["strip moment"])


@pytest.mark.parametrize("seed", range(6))
def test_plain_floors_need_no_refinement(seed):
    rng = np.random.default_rng(seed)
    spans = {"x": [4, 8, *rng.uniform(4, 8, 1)], "y": rng.uniform(4, 8, 2)}
    held = {"columns": "all"} if seed % 3 else {"supports": dict.fromkeys("ABCD123", "simple")}
    loads = [{"uniform": q, "panels": [p]} for p in ("A1", "B1", "C2") for q in [rng.normal(5, 5)]]
    slab = SLAB | {"poisson": rng.uniform(0, 0.3)}
    analysis = analyse(read({"spans": spans, "slab": slab, "loads": loads} | held))
    assert "finer" in analysis.check.basis
    analysis.check = Check(Ladder(analysis.paths, analysis.singular).solve(3), "")
    assert all(error <= FLOOR_ACCURACY[kind] for kind, error in changes(analysis).items())

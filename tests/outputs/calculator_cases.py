"""What both calculators are tried on, and how their answers are judged."""

from functools import cache

import numpy as np
import pytest
from benchmarks.calculators import exact, random_wall, worst

from platebook.structure.named_loads import NAMED_LOADS
from platebook.tables.calculator_outputs import OUTPUTS
from platebook.workflow.session import checked_config
from support import DATA

OWN = "=back*fill <b>"
FIRST = {"edges": "CSSC", "a": 5.2, "b": 7.1, "thickness": 180, "modulus": 30, "poisson": 0.2}
FIRST |= {"type": "uniform", "load": 9}
US = {"units": "US", "a": 21, "b": 16.5, "thickness": 9, "modulus": 4000, "load": 150}
WALL = FIRST | {"edges": "FCCC", "a": 6, "b": 4, "thickness": 300, "type": "hydrostatic"}
EARTH = WALL | {"height": 3.3, "load": 21, "type2": "uniform", "load2": -4, "poisson": 0.15}
LOW_AND_FLAT = {"type2": "uniform", "load2": 7.3, "height2": 0.48}

# Each with what its warnings must say.
SLABS = {
    "as it opens": (FIRST, ""),
    "on a row": (WALL | {"poisson": 0.3, "thickness": 700}, "true deflection is larger"),
    "at a kink": (FIRST | {"edges": "CSCF", "a": 3, "b": 4.87, "type": "patch", "load": -55}, ""),
    "point": (FIRST | {"b": 10.4, "type": "point", "modulus": 30e3}, "such a modulus"),
    "US": (FIRST | US | {"edges": "CSCF", "poisson": 1 / 6}, ""),
    "own load": (FIRST | {"type": OWN, "poisson": 0.1, "thickness": 30}, "are smaller"),
    "earth": (EARTH, ""),
    "suction": (WALL | {"edges": "SCSC", "b": 6, "load": -9, "height": 2.2}, ""),
    "random": (random_wall(np.random.default_rng(3), ["FCCC"], 0.5, 1) | {"units": "US"}, None),
    "step": (WALL | {"type": "uniform", "height": 1.82}, ""),
    "opposed": (WALL | {"b": 3, "load": -3, "height": 2.4} | LOW_AND_FLAT, ""),
    "line": (EARTH | {"type3": "top-line", "load3": 5}, ""),
    "bound": (FIRST | {"type2": "patch", "load2": 60, "type4": OWN, "load4": -5}, ""),
}
REFUSED = [
    ({"edges": "FFSF"}, "unstable"),
    ({"b": 10.5}, "outside the tables"),
    ({"b": 3}, "too far apart"),
    ({"poisson": 0.35}, "Give 0 to 0.3"),
    ({"edges": "SSSS"}, "no design tables for these edges"),
    ({"thickness": ""}, "enter numbers"),
    ({"a": 0}, "above zero"),
    ({"units": "cubits"}, "SI or US"),
    ({"height": 3}, "FCCC, with b/a from 0.5 to 1"),
    (WALL | {"height": 4.1}, "no more than b"),
    (WALL | {"type": "patch", "height": 2}, "takes a height"),
    (WALL | {"type3": "uniform", "load3": "ten"}, "each further load"),
]


@cache
def named_loads():
    loads = checked_config(DATA / "handbook.yaml").design_loads
    return NAMED_LOADS | {load.name: load for load in loads}


@cache
def right(name):
    return exact(SLABS[name][0], named_loads())


def check(name, found, status, warnings):
    """Hold the results to what the status line claims."""
    warning = SLABS[name][1]
    assert warning is None or (warning in warnings and bool(warning) == bool(warnings))
    if name == "bound":
        assert "sum of theirs" in status
        found = dict(found)
        for output in (o for o in OUTPUTS if o.is_peak and o.key in right(name)):
            pick = min if output.what == "max" else max
            found[output.key] = pick(found[output.key][0], right(name)[output.key]), 0
        for key in "bending_stress", "shear_stress":
            found[key] = min(found[key][0], right(name)[key]), 0
    errors = worst(found, right(name))
    assert ("stops part way" in status) == (name in ("step", "opposed"))
    if name == "opposed":  # its largest shear is at the top of the lower fill, on no edge
        assert found["Q_max"][0] == pytest.approx(right(name)["Q_max"], rel=0.02)
    if "stops part way" in status:
        assert errors.pop("shear") < 0.08
    elif "shears within 2%" in status:
        assert errors.pop("shear") < 0.02
    assert max(errors.values()) < (0.005 if "within 0.5%" in status else 0.01), errors

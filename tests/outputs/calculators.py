"""What both calculators must give, from a direct solve."""

import numpy as np

from platebook.mechanics.plates.design_cases import design_loads, refined
from platebook.structure.plate import Plate
from platebook.tables.lookup import OUTPUTS
from platebook.tables.summary_columns import shown

# Edges, load type, a, b, thickness, modulus, poisson and load.
SLABS = [
    ("CSSC", "uniform", 5.2, 7.1, 180, 30, 0.2, 9),
    ("FCCC", "hydrostatic", 6, 4, 300, 33, 0.3, 40),
    ("CSCF", "patch", 3, 4.87, 150, 210, 0.3, -55),  # the peak leaps to the free edge here
    ("CSSC", "point", 4, 8, 200, 30, 0.2, 20),
    ("FCCC", "uniform", 8, 4, 200, 30, 0.2, 5),
]
REFUSED = [
    (("FFSF", "uniform", 5, 6, 180, 30, 0.2, 9), "unstable"),
    (("CSSC", "uniform", 5, 10.1, 180, 30, 0.2, 9), "outside the tables"),
    (("CSSC", "uniform", 5, 2, 180, 30, 0.2, 9), "outside the tables"),
    (("CSSC", "uniform", 5, 3, 180, 30, 0.2, 9), "too far apart"),
    (("CSSC", "uniform", 5, 6, 180, 30, 0.25, 9), "Poisson ratio is not tabulated"),
    (("SSSS", "uniform", 5, 6, 180, 30, 0.2, 9), "no design tables for these edges"),
    (("CSSC", "uniform", 5, 6, "", 30, 0.2, 9), "enter numbers"),
    (("CSSC", "uniform", 0, 6, 180, 30, 0.2, 9), "above zero"),
]


def direct(edges, load, aspect, poisson):
    """Return the coefficients that this pattern has, by the key of their output."""
    plate = Plate(edges, aspect, poisson)
    summary = refined(plate, [[design_loads(plate)[load]]])[0]
    values, layout = summary.values, shown(edges, [summary], 0)
    keys = {e.column.key: e.key for part in layout.values() for e in part}
    return {o.key: values[keys[o.key]].value for o in OUTPUTS if o.key in keys}


def worst_error(found, exact):
    """Relative to the largest value of each kind."""
    return max(
        abs(found[key] - value) / np.nanmax([abs(v) for k, v in exact.items() if k[0] == key[0]])
        for key, value in exact.items()
        if not np.isnan(value)
    )


def check_results(found, edges, load, a, b, thickness, modulus, poisson, size):
    h = thickness / 1000
    D = modulus * 1e6 * h**3 / (12 * (1 - poisson**2))
    force = size * a**2 if load in ("uniform", "hydrostatic") else size
    units = {"w": 1000 * force * a**2 / D, "M": force, "V": force / a, "R": force}
    exact = {k: v * units[k[0]] for k, v in direct(edges, load, b / a, poisson).items()}
    assert worst_error(found, exact) < 0.005
    assert {k for k, v in exact.items() if np.isnan(v)} == {
        k for k in exact if found[k] == "infinite"
    }
    assert all(isinstance(found[o.key], str) for o in OUTPUTS if o.key not in exact)
    if load == "point":
        assert found["bending_stress"] == "infinite"
    else:
        moment = max(abs(v) for k, v in exact.items() if k[0] == "M")
        assert abs(found["bending_stress"] / (6 * moment / h**2 / 1000) - 1) < 0.005
    shear = max(abs(v) for k, v in exact.items() if k[0] == "V")
    assert abs(found["shear_stress"] / (1.5 * shear / h / 1000) - 1) < 0.005

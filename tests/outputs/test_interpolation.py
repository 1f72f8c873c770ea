from bisect import bisect
from functools import cache

import numpy as np
import pytest
from benchmarks.calculators import exact, worst

from platebook.tables.calculator_outputs import OUTPUTS
from platebook.tables.design_tables import design_sections
from platebook.tables.lookup import series, weights, window
from platebook.tables.model import directly
from platebook.workflow.session import checked_config
from support import ROOT

SHIPPED = checked_config(ROOT / "config.yaml").design.aspect_ratios
solve = cache(directly)


@pytest.mark.parametrize(
    ("edges", "poisson", "kinks"),
    [
        ("CSCF", 0.3, [1.624]),
        ("FSCS", 0.3, [1.035, 1.32, 1.344]),
        ("SFSF", 0.3, [1.624]),
        ("FSCC", 0.3, [0.815]),
        ("CSFF", 0.2, [1.035, 1.8]),
        ("CCSC", 0.0, [0.707]),
    ],
)
def test_the_shipped_ratios_interpolate_within_half_a_percent(edges, poisson, kinks):
    """At the kinks, a cubic through the tabulated ratios alone is up to 2.3% out."""
    ratios = [*kinks, *4 ** np.random.default_rng(list(edges.encode())).uniform(-1, 1, 3)]
    for one in series(design_sections(solve, edges, poisson, SHIPPED)[0]):
        for ratio in ratios:
            start = window(one.aspects, bisect(one.aspects, ratio) - 1)
            rows = one.rows[start:][:4]
            shares = weights(one.aspects[start:][:4], ratio)
            found = {
                output.key: (np.dot(shares, cells) if isinstance(cells[0], float) else cells[0], 0)
                for output, *cells in zip(OUTPUTS, *rows, strict=True)
            }
            slab = {"edges": edges, "a": 1, "b": ratio, "poisson": poisson, "thickness": 1000}
            slab |= {"modulus": 0.012 * (1 - poisson**2), "type": one.subject.load, "load": 1}
            right = {key: value for key, value in exact(slab).items() if key in found}
            assert max(worst(found, right).values()) < 0.005

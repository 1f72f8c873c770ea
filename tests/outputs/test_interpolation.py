from bisect import bisect
from functools import cache

import numpy as np
import pytest
from calculators import direct, worst_error

from platebook.tables.design_tables import design_sections
from platebook.tables.lookup import OUTPUTS, series, weights, window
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
    ratios = [*kinks, *4 ** np.random.default_rng(list(edges.encode())).uniform(-1, 1, 6)]
    for one in series(design_sections(solve, edges, poisson, SHIPPED)[0]):
        for ratio in ratios:
            start = window(one.aspects, bisect(one.aspects, ratio) - 1)
            rows = [[v if isinstance(v, float) else 0 for v in r] for r in one.rows[start:][:4]]
            values = np.dot(weights(one.aspects[start:][:4], ratio), rows)
            found = {output.key: value for output, value in zip(OUTPUTS, values, strict=True)}
            assert worst_error(found, direct(edges, one.subject.load, ratio, poisson)) < 0.005

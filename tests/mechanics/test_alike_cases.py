"""A plate's values are the same, to the last bit, whichever other cases are solved with it."""

import numpy as np
import pytest

from platebook.mechanics.plates.design_cases import (
    design_case,
    design_cases,
    draft_case,
    draft_cases,
)
from platebook.mechanics.plates.summary import Key
from platebook.structure.loads import Disc, Line, Point, Pressure, hydrostatic, uniform
from platebook.structure.plate import TOP, Plate

POISSONS = 0.3, 0.0, 0.5
MANY = [Point(q, x, y) for q, x, y in np.random.default_rng(1).uniform(0.1, 0.7, (160, 3)).tolist()]
CASES = {
    "smooth": ("CCSS", 1.4, [hydrostatic(1.4)], [uniform(1.4)], [Point(1, 0.3, 0.4)]),
    "zones": ("FCCC", 0.5, *([uniform(0.5).times(q), hydrostatic(0.5)] for q in range(-3, 3))),
    "free corner": ("CFFC", 0.8, [Point(2, 1, 0.8), Disc(-90, 0.3, 0.2, 0.05)]),
    "by a wall": ("CSFS", 2.0, [Pressure(50, 0.1, 0.01, 0.3, 0.04)]),
    "ridges": ("SCFC", 1.1, [Line(1, 0.1, 0.2, 0.8, y) for y in (1.0, 0.2, 0.5, 0.7)]),
    "too many seeds": ("SFSF", 0.8, MANY),
}


@pytest.mark.parametrize("name", CASES)
def test_together_is_the_same_as_alone(name):
    edges, aspect, *loadings = CASES[name]
    cases = [(Plate(edges, aspect, poisson), loads) for poisson in POISSONS for loads in loadings]
    drafts = [(*case, case) for case in cases]
    assert repr(draft_cases(drafts)) == repr([draft_case(*call) for call in drafts])
    if loadings != [MANY]:
        calls = [(*case, False) for case in cases]
        assert repr(design_cases(calls)) == repr([design_case(*call) for call in calls])


def test_each_ratio_gets_its_own_moments_and_reactions():
    """Timoshenko's table 8, for ν = 0.3, gives the square plate's M and its corner force."""
    calls = [(Plate("SSSS", 1, poisson), [uniform(1)], True) for poisson in POISSONS]
    for nu, summary in zip(POISSONS, design_cases(calls), strict=True):
        found = {key: value for key, (value, _, _) in summary.values.items()}
        assert found[Key("Mx", "max")] == pytest.approx(0.0479 * (1 + nu) / 1.3, rel=1e-3)
        assert found[Key("R", "corner", 0)] == pytest.approx(-0.065 * (1 - nu) / 0.7, rel=2e-3)
        assert found[Key("Q", "max", TOP)] == pytest.approx(0.338, rel=2e-3)

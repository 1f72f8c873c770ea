"""Soliman's method: his two-panel example, and beam theory."""

import pytest

from platebook import InputError, solve_floor
from platebook.tables.floor_report import FloorReport
from support import example

BEAM = {
    "spans": {"x": [4, 4], "y": [0.3]},
    "slab": {"thickness": 0.01, "E": 1.2e7, "poisson": 0},  # E t³ / 12 = 1
    "supports": dict.fromkeys("ABC", "simple"),
    "loads": [{"uniform": 1}],
    "element_size": [0.05, 0.3],
}


def solved(floor):
    return solve_floor(floor, method="concentrated-deformation")


def test_the_papers_example_to_its_printed_digits():
    result = solved(example("two-panel-flat-slab", element_size=0.5))
    corner = result._analysis.deformation.u[0, 0]
    assert corner == pytest.approx([0.00193261, 0.00334106, 0.00438811], abs=1e-8)
    along = [result.at(0.5 * k, 0.25).Mx for k in range(1, 7)]
    across = [result.at(0.25 + 0.5 * k, 1.5).My for k in range(6)]
    assert along == pytest.approx([0.429, 0.551, 0.522, 0.335, -0.136, -1.177], abs=1e-3)
    assert across == pytest.approx([0.707, 0.589, 0.546, 0.607, 0.739, 0.862], abs=1e-3)
    assert result.total_reaction == pytest.approx(result.total_load, rel=1e-6)


@pytest.mark.parametrize(
    ("joints", "support"),
    # The joint's own rotation adds to the beams' 2 L / 3 EI.
    [({}, -2), ({"B": {"bending": 3 / 8}}, -1), ({"B": {"bending": 0}}, 0)],
)
def test_a_real_joint_sheds_support_moment(joints, support):
    assert solved(BEAM | {"joints": joints}).at(4, 0.15).Mx == pytest.approx(support, abs=3e-3)


def test_each_modulus_acts_in_its_own_direction():
    slab = {"thickness": 0.01, "Ex": 2.4e7, "Ey": 1e6, "poisson": 0}
    assert solved(BEAM | {"slab": slab}).at(2, 0.15).w == pytest.approx(4**4 / 192 / 2, rel=3e-3)


def test_a_thicker_span_draws_moment_as_the_three_moment_equation_says():
    floor = BEAM | {"panels": {"B1": {"thickness": 0.02}}, "loads": {"uniform": 1, "panels": "A1"}}
    assert solved(floor).at(4, 0.15).Mx == pytest.approx(-2 * 8 / 9, rel=3e-3)


def test_a_thin_slab_without_poisson_coupling_approaches_the_converged_floor():
    floor = example("two-panel-flat-slab", slab={"thickness": 0.01, "E": 2e6, "poisson": 0})
    exact = solve_floor(floor).at(1.5, 1.5).w
    coarse, fine = (solved(floor | {"element_size": s}).at(1.5, 1.5).w for s in (0.25, 0.0625))
    assert abs(fine - exact) < min(abs(coarse - exact) / 3, 0.01 * exact)


def test_an_unloaded_floor_has_a_report():
    report = FloorReport("f", solved(BEAM | {"loads": []})._analysis).section()
    assert not report.tables[-1].values[:, 2:].any()


def test_beams_are_refused_by_name():
    with pytest.raises(InputError, match=r"concentrated-deformation method cannot model .*beam"):
        solved(example("office-floor"))

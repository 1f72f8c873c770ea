"""The carry-over tables and the worked distribution, against closed forms and printed values."""

import numpy as np
import pytest

from platebook.tables.carry_over import carry_over_tables
from platebook.tables.chapters.distribution import distribution_section
from platebook.tables.model import directly


def columns(table):
    return {column.key: table.values[:, j] for j, column in enumerate(table.columns)}


def test_two_clamped_edges_carry_over_as_levys_half_sine_wave():
    """The spline through one point is within 2% of a sine, with 34/35 of its mean square."""
    aspects = np.array([0.5, 1, 1.5])
    top = columns(carry_over_tables(directly, "CSCS", 0.2, aspects.tolist())[0])
    t = np.pi * aspects
    sinh, cosh = np.sinh(t), np.cosh(t)
    assert top["carry_over_bottom"] == pytest.approx((t * cosh - sinh) / (sinh * cosh - t), 2e-3)
    stiffness = 2 * np.pi * (sinh * cosh - t) / (sinh**2 - t**2)
    assert top["stiffness"] == pytest.approx(stiffness * 34 / 35, 2e-3)


def test_a_clamped_panel_has_timoshenkos_moments_and_obeys_bettis_law():
    top, right, bottom, left, _ = map(columns, carry_over_tables(directly, "CCCC", 0.3, [1.5]))
    # Theory of Plates and Shells, Table 35, as quoted.
    moments = np.ravel([edge["middle_uniform"] for edge in (top, right, bottom, left)])
    assert moments == pytest.approx([-0.0570, 0.0757, 0.0570, -0.0757], abs=1e-4)
    assert abs(bottom["middle_hydrostatic"]) > 2 * abs(top["middle_hydrostatic"])
    to_right = top["stiffness"] * top["carry_over_right"]
    assert to_right * 1.5 == pytest.approx(right["stiffness"] * right["carry_over_top"])


def test_the_worked_distribution_balances_and_states_its_error():
    section = distribution_section(directly)
    _, cycles, results = section.tables
    steps = {name: values for (name,), values in zip(cycles.rows, cycles.rounded(), strict=True)}
    assert cycles.rounded()[:8].sum(axis=0) == pytest.approx(steps["sum"])
    assert steps["sum"][::2] == pytest.approx(-steps["sum"][1::2])
    by_hand, converged, _ = results.values.T
    errors = 100 * np.abs(by_hand / converged - 1)
    assert 0.5 < errors.max() < 5
    assert any(f"{errors.max():.1f}%" in getattr(part, "text", "") for part in section.parts)

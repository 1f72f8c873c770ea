"""Solve a batch of plates one aspect ratio at a time, so that they share their axes."""

from collections.abc import Sequence

from platebook.mechanics.edges.coefficients import coefficients
from platebook.mechanics.edges.middles import middle_moments
from platebook.structure.plate import Plate
from platebook.tables.carry_over import carry_over_ratios
from platebook.tables.model import Section, Solver


def stiffnesses(solve: Solver, plates: Sequence[Plate], points: int) -> list[Section]:
    for plate in sorted(plates, key=lambda plate: plate.aspect):
        solve(coefficients, plate, points, "converged")
    return []


def carry_overs(
    solve: Solver, patterns: Sequence[tuple[str, float]], aspects: Sequence[float]
) -> list[Section]:
    """Each of the `patterns` is its edges and ν."""
    for aspect in carry_over_ratios(aspects):
        plates = [Plate(edges, aspect, poisson) for edges, poisson in patterns]
        stiffnesses(solve, plates, 1)
        for plate in plates:
            solve(middle_moments, plate)
    return []

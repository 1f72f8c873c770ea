"""Natural frequencies against aspect ratio, with pictures of the modes, and a plate's hertz."""

from collections.abc import Iterator, Sequence
from math import log, pi, sqrt

import numpy as np

from platebook.mechanics.plates.vibration import Spectrum, frequencies, mode_shapes, twin
from platebook.structure.plate import Plate, label
from platebook.tables.digits import rounded_up, supported
from platebook.tables.model import (
    Column,
    Contours,
    Figures,
    Heading,
    Part,
    Section,
    Solver,
    Subject,
    Table,
    directly,
    table,
)
from platebook.tables.ratio_charts import against_ratio

MODES = 6
_PICTURED = (1, 2)  # modes are drawn at the nearest ratios; each adds 0.6 MB to the shipped zip
_PLACES = 13  # along each side of a picture; its bytes grow in proportion
_FINEST = 1e-5  # of a frequency: more digits than this would help nobody
_MULTIPLIER = "√(D/m)/a^2"
_FORMULA = f"ω = coefficient × {_MULTIPLIER}, in radians a second, and f = ω/2π in hertz."
_NOTES = (
    "m is the mass per unit area of all that moves with the plate. It is not a weight: in kN and m"
    " it is in tonnes per m², which is kN/m² over 9.81.",
    "The supports are rigid and there is no damping. Flexible supports, cracking, and the shear"
    " deformation of a thick plate all make the true frequencies lower.",
)


def frequency_sections(
    solve: Solver, edges: str, poisson: float, aspects: Sequence[float]
) -> list[Section]:
    spectra = [_spectrum(solve, Plate(edges, aspect, poisson)) for aspect in aspects]
    id = f"frequencies-{edges}-nu{label(poisson)}"
    subject = Subject("converged", edges, None, poisson)
    found = table(
        id,
        f"The lowest {MODES} natural frequencies",
        "b/a",
        [label(aspect) for aspect in aspects],
        [Column(f"mode_{k}", str(k), "Mode") for k in range(1, MODES + 1)],
        [spectrum.frequencies for spectrum in spectra],
        [_decimals(spectrum.frequencies, spectrum) for spectrum in spectra],
        multipliers=_MULTIPLIER,
        formula=_FORMULA,
        accuracy=_accuracy(spectra),
        error=max(spectrum.error for spectrum in spectra),
        subject=subject,
        quantity="frequencies",
        notes=_NOTES,
        aspects=tuple(aspects),
    )
    parts: list[Part] = [found]
    if len(aspects) > 2:
        names = {column.key: f"mode {column.label}" for column in found.columns[:3]}
        parts.append(Figures((against_ratio("The lowest frequencies", [found], names),)))
    parts += _pictures(solve, found, poisson)
    title = f"Natural frequencies: {edges}, ν = {label(poisson)}"
    return [Section(id, title, edges, tuple(parts), subject)]


def hertz_table(plate: Plate, a: float, D: float, mass: float) -> Table:
    """The side, the stiffness and the mass per area are in one system of units, with seconds."""
    spectrum = _spectrum(directly, plate)
    values = np.outer(spectrum.frequencies, [1, sqrt(D / mass) / a**2 / (2 * pi)])
    return table(
        "frequencies",
        "Natural frequencies",
        "mode",
        [str(k) for k in range(1, MODES + 1)],
        ["coefficient", "Hz"],
        values,
        _decimals(values, spectrum),
        multipliers=[_MULTIPLIER, ""],
        formula=f"Hz = coefficient × {_MULTIPLIER} / 2π.",
        accuracy=_accuracy([spectrum]),
        error=spectrum.error,
        subject=Subject.of(plate, "converged"),
        quantity="frequencies",
        notes=_NOTES[1:],
    )


def _spectrum(solve: Solver, plate: Plate) -> Spectrum:
    source, factor = twin(plate)
    found = solve(frequencies, source, MODES)
    return Spectrum(factor * found.frequencies, found.error)


def _decimals(values: np.ndarray, spectrum: Spectrum) -> np.ndarray:
    return supported(values * max(spectrum.error, _FINEST / 2))


def _accuracy(spectra: Sequence[Spectrum]) -> str:
    error = rounded_up(max(spectrum.error for spectrum in spectra))
    return f"Estimated error: under {error:.0e} of each frequency."


def _pictures(solve: Solver, found: Table, poisson: float) -> Iterator[Part]:
    aspects, edges, texts = found.aspects, found.subject.edges, found.texts()
    nearest = (min(aspects, key=lambda aspect: abs(log(aspect / r))) for r in _PICTURED)
    for aspect in dict.fromkeys(nearest):
        shapes = solve(mode_shapes, Plate(edges, aspect, poisson), MODES, _PLACES)
        x, row = np.linspace(0, 1, _PLACES), texts[aspects.index(aspect)]
        pictures = (
            Contours(f"Mode {k + 1}: {row[k]}", x, x * aspect, shape, edges)
            for k, shape in enumerate(shapes)
        )
        yield Heading(f"Mode shapes at b/a = {label(aspect)}")
        yield Figures(tuple(pictures), "small")

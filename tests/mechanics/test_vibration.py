"""Natural frequencies against closed forms, the books, and a plain dense eigensolver."""

import csv
from itertools import product

import numpy as np
import pytest
from scipy.linalg import eigh

from platebook import InputError, natural_frequencies
from platebook.mechanics.plates.vibration import frequencies, mode_shapes
from platebook.structure.plate import STABLE_PATTERNS, Plate
from platebook.tables.frequency_tables import frequency_sections
from platebook.tables.model import Figures, directly
from support import ROOT

with open(ROOT / "reference" / "published_frequencies.csv", encoding="utf-8") as file:
    PUBLISHED = list(csv.DictReader(file))


def simply_supported(aspect, count):
    m, n = np.mgrid[1:80, 1:80]
    return np.pi**2 * np.sort(m**2 + (n / aspect) ** 2, axis=None)[:count]


@pytest.mark.parametrize(
    ("aspect", "modes"), [(1, 6), (0.1, 6), (0.73, 1), (2, 12), (10, 50), (0.37, 50)]
)
def test_a_simply_supported_plate_has_its_closed_form(aspect, modes):
    found = natural_frequencies("SSSS", aspect, 0.3, modes)
    assert found == pytest.approx(simply_supported(aspect, modes), rel=1e-5)


def test_the_published_frequencies():
    """The books' values are mostly upper bounds from a few terms, up to 0.06% high."""
    for row in PUBLISHED:
        found = natural_frequencies(row["edges"], row["aspect"], row["poisson"])
        value = found[int(row["mode"]) - 1]
        assert value == pytest.approx(float(row["printed"]), rel=6e-4), row
        assert value == pytest.approx(float(row["recomputed"]), rel=2e-5), row


def test_a_cantilever_without_poisson_coupling_is_a_beam():
    assert natural_frequencies("FFFC", 0.6, 0)[0] == pytest.approx(1.8751041**2, rel=1e-6)
    assert natural_frequencies("CFFF", 0.6, 0)[0] == pytest.approx((1.8751041 / 0.6) ** 2, rel=1e-6)


def polynomial_ritz(edges, aspect, nu, terms=14):
    """Upper bounds from plain polynomials, which share no code with the splines."""
    s, weights = np.polynomial.legendre.leggauss(terms + 6)
    Legendre, grams = np.polynomial.Legendre, []
    for start, end, length in (edges[3], edges[1], 1), (edges[0], edges[2], aspect):
        held = Legendre([1, 1]) ** "FSC".index(start) * Legendre([1, -1]) ** "FSC".index(end)
        functions = [held * Legendre.basis(k) for k in range(terms)]
        f = [np.array([g.deriv(k)(s) for g in functions]) * (2 / length) ** k for k in range(3)]
        grams.append({(i, j): f[i] * weights @ f[j].T for i, j in product(range(3), repeat=2)})
    x, y = grams
    K = np.kron(x[2, 2], y[0, 0]) + np.kron(x[0, 0], y[2, 2])
    K += nu * (np.kron(x[2, 0], y[0, 2]) + np.kron(x[0, 2], y[2, 0]))
    K += 2 * (1 - nu) * np.kron(x[1, 1], y[1, 1])
    return eigh(np.kron(x[0, 0], y[0, 0]), K, eigvals_only=True)[:-7:-1] ** -0.5


@pytest.mark.parametrize("edges", STABLE_PATTERNS)
def test_no_mode_is_missed_or_turned_wrongly(edges):
    """Polynomials converge slowly at a clamped-free corner, so there they are up to 0.2% high."""
    rng = np.random.default_rng(STABLE_PATTERNS.index(edges))
    aspect, nu = np.exp(rng.uniform(-1.2, 1.2)), rng.uniform(0, 0.45)
    excess = polynomial_ritz(edges, aspect, nu) / natural_frequencies(edges, aspect, nu) - 1
    assert excess.min() > -2e-5
    assert excess.max() < (2e-3 if Plate(edges, 1, 0).clamped_free_corners() else 2e-5)


@pytest.mark.parametrize("plate", [Plate("CFFF", 0.25, 0.5), Plate("CFCS", 9, 0.3)])
def test_the_estimate_covers_the_error(plate):
    """Twenty modes take finer meshes than six."""
    found = frequencies(plate, 6)
    finer = frequencies(plate, 20).frequencies[:6]
    assert np.abs(found.frequencies / finer - 1).max() < found.error <= 1e-4


def test_a_square_plates_double_modes_are_drawn_apart():
    s = np.sin(np.pi * np.outer([1, 2], np.linspace(0, 1, 13)))
    expected = [np.outer(s[i], s[j]) for i, j in ((0, 0), (0, 1), (1, 0), (1, 1))]
    assert mode_shapes(Plate("SSSS", 1, 0.3), 4, 13) == pytest.approx(np.array(expected), abs=1e-4)


def test_the_chapter_shows_true_digits_and_the_plate_the_right_way_up():
    aspects = (0.4, 1, 3)
    (table,) = frequency_sections(directly, "SSSS", 0.2, aspects)[0].tables
    exact = np.array([simply_supported(aspect, 6) for aspect in aspects])
    assert (np.abs(table.rounded() - exact) <= 0.6 * 10.0**-table.decimals).all()
    assert (10.0**-table.decimals <= 1e-4 * exact).all()

    parts = frequency_sections(directly, "CFFF", 0.2, (0.5,))[0].parts
    (pictures,) = (part.figures for part in parts if isinstance(part, Figures))
    assert len(pictures) == 6
    assert pictures[0].values[6, [0, -1]] == pytest.approx([0, 1], abs=1e-6)


@pytest.mark.parametrize("modes", [0, 51, 2.5, "many"])
def test_a_bad_count_is_refused(modes):
    with pytest.raises(InputError, match=r"modes.*1 to 50"):
        natural_frequencies("CCCC", 1, 0.3, modes)

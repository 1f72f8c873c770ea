"""Free vibration of one plate: the lowest roots of K φ = ω² φ, for a = D = m = 1."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from platebook.errors import AccuracyError
from platebook.mechanics.arrays import Array
from platebook.mechanics.plates.resolution import ERROR_FLOOR, Level, shared_basis, sharp_ends
from platebook.mechanics.splines.basis import Basis
from platebook.mechanics.splines.modal_stiffness import Stiffness
from platebook.structure.plate import VIEWS, Plate

ACCURACY = 1e-4
"""Of each frequency."""

MOST_MODES = 50

_LEVELS = tuple(
    Level(7, 0.24 * 0.65**k, 0.9 * 0.9**k, 0.08 * 0.7**k, (0.02 * 0.5**k,)) for k in range(8)
)
"""A frequency converges twice as fast as a deflection, so these are coarser than a load's meshes.
The first two settle six modes of most plates; a long plate's fiftieth needs the last."""

_GUARDS = 3  # further modes, which cost time, in case one overtakes the last that is wanted
_SETTLED = 1e-7  # the relative error in ω² at which to stop; keep it well under ERROR_FLOOR
_TIE = 1e-6  # modes this close are one double mode
_MOST_STEPS = 40


class Spectrum(NamedTuple):
    frequencies: Array  # ω a² √(m/D), rising
    error: float  # the largest relative change from the mesh before


def frequencies(plate: Plate, count: int) -> Spectrum:
    return _converged(plate, count)[0]


def mode_shapes(plate: Plate, count: int, places: int) -> Array:
    """Return w as [mode, x, y] on an even grid. Each mode's peak nearest the top left is +1."""
    _, bases, coefficients = _converged(plate, count)
    x, y = (basis.values(np.linspace(0, 1, places))[0] for basis in bases)
    flat = (x @ coefficients[:count] @ y.T).reshape(count, -1)
    peaks = np.abs(flat).max(axis=1, keepdims=True)
    first = (np.abs(flat) > 0.99 * peaks).argmax(axis=1, keepdims=True)
    return (flat / peaks * np.sign(np.take_along_axis(flat, first, 1))).reshape(count, places, -1)


def twin(plate: Plate) -> tuple[Plate, float]:
    """Return the plate that stands for all with the same frequencies, and their ratio to its own.

    Turning and mirroring change nothing, and without a free edge neither does ν.
    """
    aspect = float(f"{max(plate.aspect, 1 / plate.aspect):.13g}")
    views = (view for view in VIEWS if aspect == 1 or view.swap == (plate.aspect < 1))
    edges = min(view.edges(plate.edges) for view in views)
    return Plate(edges, aspect, plate.poisson * ("F" in edges)), plate.short**-2


def _converged(plate: Plate, count: int) -> tuple[Spectrum, Sequence[Basis], Array]:
    solutions = (_on_mesh(plate, count, level) for level in _LEVELS)
    for (coarse, *_), (fine, bases, coefficients) in pairwise(solutions):
        error = float(np.abs(coarse / fine - 1).max())
        if error <= ACCURACY / 2:  # which supports four digits of any value
            return Spectrum(fine, max(error, ERROR_FLOOR)), bases, coefficients
    raise AccuracyError(f"{plate.name}: the frequencies did not converge")


def _on_mesh(plate: Plate, count: int, level: Level) -> tuple[Array, Sequence[Basis], Array]:
    sides = zip((1.0, plate.aspect), sharp_ends(plate.edges), strict=True)
    x, y = (shared_basis(length / plate.short, sharp, level) for length, sharp in sides)
    ends = x.modes(plate.x_ends), y.modes(plate.y_ends)
    stiffness = Stiffness(*ends, plate.poisson, 1.0, plate.aspect)
    squares, modes = lowest_modes(stiffness, count)
    _part_double_modes(stiffness, squares, modes)
    return np.sqrt(squares[:count]), (x, y), ends[0].shapes @ modes @ ends[1].shapes.T


def lowest_modes(stiffness: Stiffness, count: int) -> tuple[Array, Array]:
    """Return ω² and the modes [mode, x, y] of the lowest `count`, and roughly those of a few more.

    This is Davidson's method. It starts from the softest products of beam functions, which alone
    are within about 1%, and adds each mode's residual divided by the diagonal. scipy's solvers
    judge a residual by its plain size, which the stiff modes of the tiny cells would swamp.
    """
    shape, diagonal = stiffness.diagonal.shape, stiffness.diagonal.ravel()

    def times(rows: Array) -> Array:
        return stiffness.times(rows.reshape(-1, *shape)).reshape(rows.shape)

    followed = count + _GUARDS
    softest = np.argsort(diagonal, kind="stable")[: 2 * followed + 6]
    basis = 1.0 * (softest[:, None] == np.arange(diagonal.size))
    images = times(basis)
    allowed = np.where(np.arange(followed) < count, _SETTLED, _SETTLED**0.5)
    for _ in range(_MOST_STEPS):
        squares, mixes = np.linalg.eigh(basis @ images.T)
        squares, mixes = squares[:followed], mixes[:, :followed].T
        modes = mixes @ basis
        residuals = mixes @ images - squares[:, None] * modes
        steps = residuals / np.maximum(diagonal - squares[:, None], diagonal / 4)
        steps = steps[(residuals * steps).sum(axis=1) > allowed * squares]
        if not len(steps):
            return squares, modes.reshape(-1, *shape)
        for _ in range(2):  # once leaves round-off
            steps = np.linalg.qr((steps - (steps @ basis.T) @ basis).T)[0].T
        basis, images = np.vstack([basis, steps]), np.vstack([images, times(steps)])
    raise AccuracyError("the modes of vibration did not converge")


def _part_double_modes(stiffness: Stiffness, squares: Array, modes: Array) -> None:
    """Any mix of modes of one frequency is a mode. Choose those that differ most along x."""
    starts = np.flatnonzero(np.diff(squares) > _TIE * squares[1:]) + 1
    for tied in np.split(modes, starts):
        if len(tied) > 1:
            bending = np.einsum("kij,i,lij->kl", tied, stiffness.x.bending, tied)
            tied[:] = np.tensordot(np.linalg.eigh(bending)[1].T, tied, 1)

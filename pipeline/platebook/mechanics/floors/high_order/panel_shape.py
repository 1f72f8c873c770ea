"""One shape of panel, with its inside condensed away. Its side along x is 1, and so is D.

A deflection is a matrix of coefficients on two bay bases. Its *rim* is the part that neighbours
share: the top, right, bottom and left, each with the inner coefficients of w and then of the slope
across, followed by w, dw/dx, dw/dy and the twist at each corner, clockwise from the top left.
"""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from platebook.mechanics.arrays import Array, Indices
from platebook.mechanics.floors.high_order.bay_basis import ENDS, BayBasis


class _Quarter(NamedTuple):
    """The products of the even or odd functions along x with the even or odd ones along y.

    The energy is five Kronecker products. A narrow rim function is paired with an end function as
    short as itself: with a whole cubic, a cell of 0.001 of the span would cost nine digits.
    """

    inside: Indices  # flat places in the whole matrix
    rim: Indices
    part: slice  # of the modal rim
    inside_terms: tuple[Array, Array]  # [x, 1, x, term] and [y, term, y]
    mixed_terms: tuple[Array, Array]  # [rim, inner x, term] and [rim, term, inner y]
    rim_terms: Array  # [rim, rim, term]
    shortening: Array  # [rim, inside]: what the short end functions add to the whole ones


class Layout:
    """What all panels on two bases share, whose b / a is within a factor of four of `aspect`."""

    def __init__(self, x: BayBasis, y: BayBasis, aspect: float) -> None:
        self.x, self.y, self._aspect = x, y, aspect
        flat = np.arange(x.size * y.size).reshape(x.size, y.size)
        sides = flat[ENDS:, :2].T, flat[2:ENDS, ENDS:], flat[ENDS:, 2:ENDS].T, flat[:2, ENDS:]
        corners = [flat[i : i + 2, j : j + 2].T for i, j in ((0, 0), (2, 0), (2, 2), (0, 2))]
        self.rim = np.concatenate([part.ravel() for part in (*sides, *corners)])
        i, j = np.divmod(self.rim, y.size)
        self.slopes = np.stack([(i == 1) | (i == 3), (j == 1) | (j == 3)])
        self.quarters: list[_Quarter] = []
        for odd_x, odd_y in product((0, 1), repeat=2):
            self.quarters.append(self._quarter(flat, odd_x, odd_y))
        self.modal_rim = np.concatenate([quarter.rim for quarter in self.quarters])
        m, n = np.divmod(self.modal_rim, y.size)
        self.to_modal = x.to_modal[m][:, i] * y.to_modal[n][:, j]
        self.from_modal = sparse.csr_array(self.to_modal.T)

    def _quarter(self, flat: Indices, odd_x: int, odd_y: int) -> _Quarter:
        x, y = self.x, self.y
        i, j = np.arange(odd_x, x.size, 2), np.arange(odd_y, y.size, 2)
        m, n = np.divmod(flat[odd_x::2, odd_y::2][(i[:, None] < ENDS) | (j < ENDS)], y.size)
        short_m = np.where(n < ENDS, m, x.short_ends(m, y.widths[n] * self._aspect))
        short_n = np.where(m < ENDS, n, y.short_ends(n, x.widths[m] / self._aspect))
        i, j = i[2:], j[2:]
        along_x = np.array([*x.grams[[2, 0, 3]], x.grams[3].T, x.grams[1]])
        along_y = np.array([*y.grams[[0, 2]], y.grams[3].T, *y.grams[[3, 1]]])
        inside_x, inside_y = along_x[[0, 1, 4]][:, i][..., i], along_y[[0, 1, 4]][:, j][..., j]
        rim_x, rim_y = along_x[:, short_m], along_y[:, short_n]
        shortening = (
            x.shortening[short_m][:, i - ENDS, None] * y.shortening[short_n][:, None, j - ENDS]
        )
        start = self.quarters[-1].part.stop if self.quarters else 0
        return _Quarter(
            flat[i[:, None], j].ravel(),
            flat[m, n],
            slice(start, start + len(m)),
            (inside_x.transpose(1, 2, 0)[:, None].copy(), inside_y.swapaxes(0, 1).copy()),
            (rim_x[..., i].transpose(1, 2, 0).copy(), rim_y[..., j].swapaxes(0, 1).copy()),
            (rim_x[..., short_m] * rim_y[..., short_n]).transpose(1, 2, 0).copy(),
            np.asfortranarray(shortening.reshape(len(m), -1)),
        )

    @cached_property
    def pressures(self) -> Array:
        """The work of the pressures 1, x / a and y / b, each over the area: [3, coefficient]."""
        pairs = (0, 0), (1, 0), (0, 1)
        return np.array([np.outer(self.x.moments[m], self.y.moments[n]).ravel() for m, n in pairs])


layout_of = lru_cache(maxsize=128)(Layout)


class _Factors(NamedTuple):
    lower: Array  # Cholesky's, of a quarter's inside
    coupling: Array  # [rim, inside], through the inverse of that


class PanelShape:
    def __init__(self, layout: Layout, aspect: float, poisson: float, keep: bool) -> None:
        """Unless told to `keep` its factors, it finds them again when they are needed."""
        self.layout = layout
        self._terms = np.array([aspect**2, aspect**-2, poisson, poisson, 2 - 2 * poisson]) / aspect
        self._inside_terms = np.array([aspect**2, aspect**-2, 2]) / aspect
        self._kept = [self._factored(quarter) for quarter in layout.quarters]
        self._stiffness = [
            quarter.rim_terms @ self._terms - coupling @ coupling.T
            for quarter, (_, coupling) in zip(layout.quarters, self._kept, strict=True)
        ]
        self.pressures = self.clamped(layout.pressures)
        if not keep:
            self._kept = []

    def stiffness(self) -> Array:
        """Return the forces on the rim for each unit value of it."""
        return self.forces(None)

    def forces(self, rim: Array | None) -> Array:
        """Return the forces that hold these rim values, with no load: both [rim, set]."""
        modal = self.layout.to_modal if rim is None else self.layout.to_modal @ rim
        forces = np.empty_like(modal)
        for quarter, stiffness in zip(self.layout.quarters, self._stiffness, strict=True):
            np.matmul(stiffness, modal[quarter.part], out=forces[quarter.part])
        return self.layout.from_modal @ forces

    def extended(self, rim: Array) -> Array:
        """Return the modal coefficients [coefficient, set] for these rim values, with no load."""
        layout, modal = self.layout, self.layout.to_modal @ rim
        coefficients = np.empty((layout.x.size * layout.y.size, rim.shape[1]))
        coefficients[layout.modal_rim] = modal
        for quarter, (lower, coupling) in self._factors():
            own = modal[quarter.part].T
            inside = own @ quarter.shortening - blas.dtrsm(1.0, lower, own @ coupling, 1, 1)
            coefficients[quarter.inside] = inside.T
        return coefficients

    def clamped(self, works: Array) -> tuple[Array, Array]:
        """For loads given by their modal work [load, coefficient], hold the rim. Return the forces
        that they put on it [rim, load], and their coefficients [coefficient, load]."""
        layout = self.layout
        forces, coefficients = works.T[layout.modal_rim], np.zeros(works.shape[::-1])
        for quarter, (lower, coupling) in self._factors():
            if (inside := works[:, quarter.inside]).any():
                half = blas.dtrsm(1.0, lower, inside, 1, 1, trans_a=1)
                forces[quarter.part] += quarter.shortening @ inside.T - coupling @ half.T
                coefficients[quarter.inside] = blas.dtrsm(1.0, lower, half, 1, 1).T
        return layout.from_modal @ forces, coefficients

    def _factors(self) -> Iterator[tuple[_Quarter, _Factors]]:
        quarters = self.layout.quarters
        return zip(quarters, self._kept or map(self._factored, quarters), strict=True)

    def _factored(self, quarter: _Quarter) -> _Factors:
        """Inside, Poisson's ratio drops out, and three of the five terms are left."""
        (along_x, along_y), (rim_x, rim_y) = quarter.inside_terms, quarter.mixed_terms
        size = len(quarter.inside)
        inside = ((along_x * self._inside_terms) @ along_y).reshape(size, size)
        lower, failed = lapack.dpotrf(inside.T, lower=1, clean=0, overwrite_a=1)
        if failed:
            raise np.linalg.LinAlgError("a panel's stiffness is not positive definite")
        mixed = ((rim_x * self._terms) @ rim_y).reshape(-1, size)
        return _Factors(lower, blas.dtrsm(1.0, lower, mixed, 1, 1, trans_a=1))

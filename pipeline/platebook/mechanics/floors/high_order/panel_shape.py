"""One shape of panel, with its inside condensed away. Its side along x is 1, and so is D.

A deflection is a matrix of coefficients on two bay bases. Its *rim* is the part that neighbours
share: the top, right, bottom and left, each with the inner coefficients of w and then of the slope
across, followed by w, dw/dx, dw/dy and the twist at each corner, clockwise from the top left.
"""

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
    inside_terms: tuple[Array, Array]  # along x [pair, term], and along y [term, pair]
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
        rim_x, rim_y = along_x[:, short_m], along_y[:, short_n]
        shortening = (
            x.shortening[short_m][:, i - ENDS, None] * y.shortening[short_n][:, None, j - ENDS]
        )
        start = self.quarters[-1].part.stop if self.quarters else 0
        return _Quarter(
            flat[i[:, None], j].ravel(),
            flat[m, n],
            slice(start, start + len(m)),
            (along_x[:, i[:, None], i].reshape(5, -1).T, along_y[:, j[:, None], j].reshape(5, -1)),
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


class PanelShape:
    def __init__(self, layout: Layout, aspect: float, poisson: float, keep: bool) -> None:
        """Unless told to `keep` its factors, it finds them again for each new load."""
        self.layout = layout
        self._terms = np.array([aspect**2, aspect**-2, poisson, poisson, 2 - 2 * poisson]) / aspect
        self._factors: list[Array] = []
        self._extension: list[Array] = []  # the inside that each modal rim value brings, negated
        self._stiffness: list[Array] = []
        for quarter in layout.quarters:
            lower, coupling, rim = self._factored(quarter)
            coupling = blas.dtrsm(1.0, lower, coupling, side=1, lower=1, trans_a=1)
            self._stiffness.append(rim - coupling @ coupling.T)
            extension = blas.dtrsm(1.0, lower, coupling, side=1, lower=1, overwrite_b=1)
            self._extension.append(extension - quarter.shortening)
            self._factors.append(lower)
        self.pressures = self.clamped(layout.pressures)
        if not keep:
            self._factors = []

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
        for quarter, extension in zip(layout.quarters, self._extension, strict=True):
            coefficients[quarter.inside] = -extension.T @ modal[quarter.part]
        return coefficients

    def clamped(self, works: Array) -> tuple[Array, Array]:
        """For loads given by their modal work [load, coefficient], hold the rim. Return the forces
        that they put on it [rim, load], and their coefficients [coefficient, load]."""
        layout = self.layout
        forces, coefficients = works.T[layout.modal_rim], np.zeros(works.shape[::-1])
        factors = self._factors or [self._factored(quarter)[0] for quarter in layout.quarters]
        for quarter, lower, extension in zip(
            layout.quarters, factors, self._extension, strict=True
        ):
            inside = works.T[quarter.inside]
            forces[quarter.part] -= extension @ inside
            coefficients[quarter.inside] = lapack.dpotrs(lower, inside, lower=1)[0]
        return layout.from_modal @ forces, coefficients

    def _factored(self, quarter: _Quarter) -> tuple[Array, Array, Array]:
        """Return the inside's Cholesky factor, and the rim's rows against inside and rim."""
        (along_x, along_y), (rim_x, rim_y) = quarter.inside_terms, quarter.mixed_terms
        m, n = rim_x.shape[1], rim_y.shape[2]
        inside = ((along_x * self._terms) @ along_y).reshape(m, m, n, n).transpose(0, 2, 1, 3)
        lower, failed = lapack.dpotrf(inside.reshape(m * n, -1).T, lower=1, clean=0, overwrite_a=1)
        if failed:
            raise np.linalg.LinAlgError("a panel's stiffness is not positive definite")
        coupling = ((rim_x * self._terms) @ rim_y).reshape(-1, m * n)
        return lower, coupling, quarter.rim_terms @ self._terms

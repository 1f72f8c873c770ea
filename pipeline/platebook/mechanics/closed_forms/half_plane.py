"""What one straight edge adds to an infinite plate's deflection: its images, for D = 1.

Take x along the edge and y away from it, with a unit force at (ξ, η). Each wave number k of the
force's field comes back as (a0 + a1 kη + (b0 + b1 kη) ky) exp(-k(y + η)), and passes into a slab
beyond the edge in the same form. With z = y + η - i(x - ξ), the sum over k is

    Re[a0 F3 + a1 η F2 + y (b0 F2 + b1 η F1)] / 4π,   where F1 = -ln z and Fn' = -F(n-1).

It is biharmonic whatever the four numbers are, so they affect a floor's accuracy, never its limit.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import factorial, pi

import numpy as np
from numpy.typing import NDArray

from platebook.mechanics.arrays import Array, Indices, Mask
from platebook.mechanics.closed_forms.sources import Order, Sources

Complex = NDArray[np.complex128]
RIGID = 1e14
"""A spring this much stiffer than the slab holds its edge."""


def edge_factors(poisson: float, beyond: tuple[float, float], springs: Array) -> Array:
    """Return [(reflected, passed on), (a0, a1, b0, b1), load].

    `beyond` is the other slab's D over this one's, or 0, and its Poisson ratio. `springs` is
    [(against w, against the slope), load], over this slab's D, at the wave number 1.
    """
    ratio, other = beyond
    first, second = 2 + 2 * ratio + springs
    both = 1 + poisson - ratio * (1 + other)
    arriving = np.array([[0.0], [1.0]])  # the slope that comes with a unit w, for a0 and for a1
    w = 4 * (second - both * arriving) / (first * second - both**2)
    slope = 4 * (first * arriving - both) / (first * second - both**2)
    return np.array([[*(w - 1), *(w - 1 + slope - arriving)], [*w, *(w - slope)]])


@dataclass(frozen=True)
class Image:
    """Of the line on which coordinate `axis` is `line`. The loads are on the side of sign `source`,
    and the field is on that of sign `side`."""

    sources: Sources
    axis: int
    line: float
    source: int
    side: int
    factors: Array  # [(a0, a1, b0, b1), load]

    def __getitem__(self, chosen: Indices | Mask | slice) -> "Image":
        return replace(self, sources=self.sources[chosen], factors=self.factors[:, chosen])

    def places(self) -> Array:
        """Return where it is singular, as [(x, y), term, load]."""
        places = self.sources.table[:2].copy()
        places[self.axis] = self.line - self.side * np.abs(places[self.axis] - self.line)
        return places

    def field(self, x: Array, y: Array, orders: Sequence[Order], mix: Array | None) -> Array:
        """Like `infinite_plate.each_field`. With `mix` [load, set], add the loads up into sets."""
        along, across = (x, y) if self.axis else (y, x)
        across = np.maximum(self.side * (across - self.line), 0)
        most, place = max(map(sum, orders)), across - 1j * along
        parts: dict[tuple[int, int], Complex] = {}  # by the power of y, and the derivative in z
        for offsets, weights in self._terms:
            powers = _Antiderivatives(place[..., None, :] + offsets)
            for (power, n), weight in weights.items():
                if mix is not None:
                    weight = (weight[..., None] * mix).reshape(-1, mix.shape[1])
                for k in range(most + 1):
                    f = powers(n - k)
                    if mix is None:
                        part = (f * weight).sum(axis=-2)
                    else:
                        part = (f.reshape(-1, len(weight)) @ weight).reshape(*f.shape[:-2], -1)
                    parts[power, k] = parts.get((power, k), 0) + (-1) ** k * part
        found = []
        for order in orders:
            i, j = order if self.axis else order[::-1]
            total = parts[0, i + j] + across * parts[1, i + j] + (j and j * parts[1, i + j - 1])
            found.append((total * ((-1j) ** i * self.side**j / (4 * pi))).real)
        return np.array(found)

    @cached_property
    def _terms(self) -> list[tuple[Complex, dict[tuple[int, int], Complex]]]:
        """For each order of term: η + iξ, and the weight of each power of y times each Fn.

        Integrating along a direction (eξ, eη) raises each n by one and divides by κ = eη + i eξ.
        """
        a0, a1, b0, b1 = self.factors
        found = []
        for (m, n), (x, y, weight, cos, sin, radius) in self.sources.by_order():
            xi, eta = (x, y) if self.axis else (y, x)
            eta = np.maximum(self.source * (eta - self.line), 0)
            ways = [way if self.axis else way[::-1] for way in ((cos, sin), (-sin, cos))]
            first, second = (self.source * across + 1j * along for along, across in ways)
            size = weight / (first**m * second**n)
            lag = m * first.real / first + n * second.real / second
            weights = {
                (0, 3 + m + n): size * (a0 + a1 * lag),
                (0, 2 + m + n): size * a1 * eta,
                (1, 2 + m + n): size * (b0 + b1 * lag),
                (1, 1 + m + n): size * b1 * eta,
            }
            if radius.any():  # a disc's mean adds radius² / 8 times the Laplacian
                weights[0, 1] = -size * a1 * radius**2 / 4
                weights[1, 0] = -size * b1 * radius**2 / 4
            found.append((eta + 1j * xi, weights))
        return found


class _Antiderivatives:
    """Fn(z) for any whole n. At z = 0, what is unbounded is taken as 0."""

    def __init__(self, z: Complex) -> None:
        self._z, self._found = z, dict[int, Complex]()
        squared = z.real**2 + z.imag**2
        self._squared = np.where(squared > 0, squared, 1.0)
        self._ln = np.empty_like(z)
        self._ln.real, self._ln.imag = np.log(self._squared) / 2, np.arctan2(z.imag, z.real)

    def __call__(self, n: int) -> Complex:
        if n not in self._found:
            if n > 0:
                found = (self._ln - sum(1 / k for k in range(1, n))) * (
                    (-1) ** n / factorial(n - 1)
                )
                for _ in range(n - 1):
                    found *= self._z
            else:
                found = -n * self(n + 1) * self(0) if n else self._z.conj() / self._squared
            self._found[n] = found
        return self._found[n]

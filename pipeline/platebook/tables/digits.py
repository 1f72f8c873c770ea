"""How many digits an error supports, and how to spell them."""

from math import ceil, floor, isnan, log10

import numpy as np
from numpy.typing import ArrayLike, NDArray


def mantissa_decimals(value: float, decimals: int) -> int:
    return max(0, floor(log10(abs(value))) + decimals) if value and not isnan(value) else 0


def scientific(value: float, decimals: int) -> str:
    """Trailing zeros would pass for digits, so a value rounded to tens or more has an exponent."""
    return f"{value:.{mantissa_decimals(value, decimals)}e}" if value else "0"


def supported(error: ArrayLike) -> NDArray[np.int8]:
    """Return the decimals whose last unit is at least twice the error."""
    error = np.asarray(error, dtype=float)
    decimals = np.floor(1e-6 - np.log10(2 * np.where(error > 0, error, 0.5)))
    return decimals.clip(-100, 100).astype(np.int8)


def significant(values: ArrayLike, digits: int, axis: int | None = None) -> NDArray[np.int8]:
    """Return the decimals that give the largest value, of all or along an axis, so many digits."""
    largest = np.nanmax(np.abs(np.asarray(values, float)), axis=axis, keepdims=True, initial=0)
    return supported(largest * 0.5 * 10.0**-digits)


def whole_at_least(decimals: ArrayLike) -> NDArray[np.int8]:
    """Results in the user's units read better as 3152 than as 3.15e+03, until they are huge."""
    decimals = np.asarray(decimals, dtype=np.int8)
    return np.where(decimals > -4, np.maximum(decimals, 0), decimals).astype(np.int8)


def rounded_up(error: float) -> float:
    """Keep one digit of an error estimate."""
    if not error:
        return 0.0
    power = floor(log10(error) + 1e-6)
    return float(f"{ceil(error / 10.0**power - 1e-6)}e{power}")

"""The arguments of `.at()` that are fractions of a side."""

from platebook.inputs.document import from_value


def fraction(value: float, name: str) -> float:
    """Check it like a value in a file, unless it is plainly right. Round-off is forgiven."""
    if type(value) in (float, int) and 0 <= value <= 1:
        return float(value)
    return min(max(from_value(value, "at", name).number(-1e-9, 1 + 1e-9), 0.0), 1.0)

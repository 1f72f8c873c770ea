"""The values that the sources print, and the example files that go with them."""

from typing import Any

import pandas as pd

from platebook.inputs.document import from_value, load
from platebook.inputs.floor_file import read_floor
from platebook.paths import SHIPPED
from platebook.structure.floor import Floor


def printed(name: str) -> pd.DataFrame:
    """Read a file of `reference/` as text, which keeps the printed number of digits."""
    return pd.read_csv(SHIPPED / "reference" / f"{name}.csv", dtype=str, keep_default_na=False)


def printed_decimals(text: str) -> int:
    return len(text.partition(".")[2])


def example_floor(name: str, **changes: Any) -> Floor:
    data = load(SHIPPED / "examples" / "floors" / f"{name}.yaml", "floor").plain()
    return read_floor(from_value(data | changes, name))

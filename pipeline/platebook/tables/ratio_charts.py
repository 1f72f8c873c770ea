"""Plots of a table's columns against b/a."""

from collections.abc import Mapping, Sequence

import numpy as np

from platebook.tables.model import Chart, Table


def against_ratio(title: str, tables: Sequence[Table], names: Mapping[str, str]) -> Chart:
    """Plot the columns whose keys are in `names`, under those names. They share one multiplier."""
    series, multipliers = {}, set()
    for table in tables:
        values, units = table.rounded(), np.broadcast_to(table.multipliers, table.values.shape)
        for j, column in enumerate(table.columns):
            if column.key in names and np.isfinite(values[:, j]).any():
                series[names[column.key]] = values[:, j]
                multipliers.add(units[0, j])
    if len(multipliers) != 1:
        raise ValueError(f"{title}: a plot needs one multiplier, and has {sorted(multipliers)}")
    unit = multipliers.pop()
    label = f"times {unit}" if unit else "factor"
    return Chart(title, tables[0].stub[0], label, np.array(tables[0].aspects), series, True)

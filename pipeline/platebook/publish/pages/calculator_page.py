"""What the browser's calculators are given: their settings, and their data as scripts."""

import json
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from platebook.structure.catalogue import Config
from platebook.structure.plate import EDGE_WORDS, SIDES
from platebook.tables.lookup import MESSAGES, OUTPUTS, SAME, first_slab, outside, series, window
from platebook.tables.model import Section
from platebook.tables.notation import LOAD_NAMES, LOAD_WORDS


def calculator_values(config: Config) -> dict[str, Any]:
    """Return what calculator.html needs."""
    design, slab = config.design, first_slab(config.design)
    calculator = {
        "sides": SIDES,
        "words": EDGE_WORDS,
        "loads": LOAD_WORDS,
        "first": slab["edges"],
        "edges": design.edges,
        "stiffness": config.plates.edges,
        "range": (design.aspect_ratios[0], design.aspect_ratios[-1]),
        "same": SAME,
        "outputs": [
            {"key": o.key, "power": o.power, "multipliers": o.multipliers} for o in OUTPUTS
        ],
        "messages": MESSAGES | {"outside": outside(design)},
    }
    return {
        "calculator": calculator,
        "outputs": [(group, list(run)) for group, run in groupby(OUTPUTS, lambda o: o.group)],
        "slab": slab,
        "load_names": LOAD_NAMES,
    }


def calculator_data(sections: Iterable[Section]) -> Iterator[tuple[str, bytes]]:
    """A page opened from disk may load scripts but not fetch data, so the data is a script."""
    for section in sections:
        loads = {
            one.subject.load: {
                "aspects": one.aspects,
                "windows": [window(one.aspects, gap) for gap in range(len(one.aspects))],
                "rows": one.rows,
            }
            for one in series(section)
        }
        if loads:
            arguments = json.dumps([section.id, loads], separators=(",", ":"))
            yield f"series/{section.id}.js", f"addSeries(...{arguments});\n".encode()

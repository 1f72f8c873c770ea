"""What the browser's calculator is given: its settings, and its data as scripts."""

import json
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from platebook.structure.catalogue import Config
from platebook.structure.plate import EDGE_WORDS, SIDES, label
from platebook.structure.wall_fills import DEPTHS
from platebook.tables.calculator_cautions import CAUTIONS
from platebook.tables.calculator_outputs import (
    LOAD_DIMENSIONS,
    MOST_LOADS,
    OUTPUTS,
    RESULTS,
    SLAB,
    Output,
)
from platebook.tables.calculator_units import SYSTEMS, UNITS
from platebook.tables.load_marks import marks, mean_size
from platebook.tables.lookup import DOUBT, LOW_FILL, NOISE, SAME, Offer, series, window
from platebook.tables.model import Section
from platebook.tables.notation import named_multiplier, pretty
from platebook.tables.wall_lookup import FAMILIES, POISSONS, walls_in


def calculator_values(config: Config) -> dict[str, Any]:
    """Return what calculator.html needs."""
    offer = Offer.of(config)
    design, walls = offer.design, offer.walls
    calculator = {
        "sides": SIDES,
        "words": EDGE_WORDS,
        "inputs": [entry._asdict() for entry in SLAB],
        "loads": list(_loads(offer)),
        "slots": MOST_LOADS,
        "first": offer.first["edges"],
        "edges": design.edges,
        "stiffness": config.plates.edges,
        "range": (design.aspect_ratios[0], design.aspect_ratios[-1]),
        "poissons": [{"value": nu, "label": label(nu)} for nu in design.poisson_ratios],
        "poissonWindows": offer.poisson_windows,
        "walls": walls
        and {
            "edges": walls.edges,
            "range": (walls.aspect_ratios[0], walls.aspect_ratios[-1]),
            "printed": [{"value": nu, "label": label(nu)} for nu in walls.poisson_ratios],
            "poissons": POISSONS,
            "depths": DEPTHS,
            "low": LOW_FILL,
        },
        "same": SAME,
        "doubt": DOUBT,
        "noise": NOISE,
        "outputs": [_output(output) for output in OUTPUTS],
        "stresses": [result._asdict() for result in RESULTS if result not in OUTPUTS],
        "units": {
            system: {name: units[k]._asdict() for name, units in UNITS.items()}
            for k, system in enumerate(SYSTEMS)
        },
        "cautions": [caution._asdict() for caution in CAUTIONS],
        "messages": offer.messages,
    }
    groups = [(group, list(run)) for group, run in groupby(RESULTS, lambda result: result.group)]
    return {"calculator": calculator, "outputs": groups, "calculator_offer": offer}


def _output(output: Output) -> dict[str, Any]:
    names = "key", "run", "opposite", "power", "dimension", "is_peak", "is_size", "turns"
    return {
        name: getattr(output, name)
        for name in (*names, "quantity", "what", "kind", "leaps", "meets_top_line")
    }


def _loads(offer: Offer) -> Iterator[dict[str, Any]]:
    for load, title, shape in zip(offer.loads, offer.titles, offer.shapes, strict=True):
        yield {name: getattr(load, name) for name in ("name", "slug", "words")} | {
            "title": title,
            "power": load.power,
            "dimension": LOAD_DIMENSIONS[load.power],
            "tabulated": load in offer.tabulated,
            "shape": shape,
            "mean": mean_size(load),
            "multipliers": {o.power: pretty(named_multiplier(load, o.power)) for o in OUTPUTS},
            "marks": [mark._asdict() for mark in marks(load, offer.design.aspect_ratios)],
        }


def calculator_data(sections: Iterable[Section]) -> Iterator[tuple[str, bytes]]:
    """A page opened from disk may load scripts but not fetch data, so the data is a script."""
    for section in sections:
        loads = [
            {
                "name": one.subject.load,
                "aspects": one.aspects,
                "windows": [window(one.aspects, gap) for gap in range(len(one.aspects))],
                "rows": one.rows,
            }
            for one in series(section)
        ]
        if loads:
            yield _script(section.id, loads)
        for wall in walls_in(section):
            families = [
                family._asdict()
                | {"runs": runs, "shapes": shapes.tolist(), "amplitudes": amplitudes.tolist()}
                for family, (runs, shapes, amplitudes) in zip(FAMILIES, wall.packed, strict=True)
            ]
            present = [output.is_in(wall.edges) for output in OUTPUTS]
            data = {"aspects": wall.aspects, "families": families, "present": present}
            yield _script(f"wall-{wall.edges}", data)


def _script(id: str, data: Any) -> tuple[str, bytes]:
    arguments = json.dumps([id, data], separators=(",", ":"))
    return f"series/{id}.js", f"addSeries(...{arguments});\n".encode()

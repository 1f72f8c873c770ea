"""The calculators against a direct solve: python -m benchmarks.calculators RESULTS N.

Chromium works out N random slabs and N random walls, and LibreOffice the first few of each.
"""

import shutil
import sys
from collections import defaultdict
from collections.abc import Sequence
from math import isnan
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import urlencode

import numpy as np
from playwright.sync_api import Page, expect, sync_playwright

from benchmarks.spreadsheets import Form
from platebook.mechanics.plates.design_cases import design_case
from platebook.structure.named_loads import NAMED_LOADS, Fill, NamedLoad
from platebook.structure.plate import CORNERS, SIDES, Plate
from platebook.tables.calculator_outputs import OUTPUTS, SLAB
from platebook.tables.lookup import EDGE_CHOICES, MESSAGES

Slab = dict[str, Any]
"""The input, as the browser's link spells it."""

Results = dict[str, Any]
"""By key. A calculator gives each value with its doubt."""

# From h and from E to consistent units, from a pressure too, and from those to w and to a stress.
_FACTORS = {"SI": (1e-3, 1e6, 1, 1e3, 1e-3), "US": (1 / 12, 144, 1e-3, 12, 1000 / 144)}
_KINDS = {"w": "deflection", "M": "moment", "b": "moment", "R": "force"} | dict.fromkeys(
    "VQs", "shear"
)
_SLOTS = "", "2", "3", "4"


def random_slab(
    random: np.random.Generator, patterns: Sequence[str], low: float, high: float
) -> Slab:
    units, a = random.choice(["SI", "US"]).item(), round(random.uniform(3, 9), 2)
    return {
        "edges": random.choice(patterns).item(),
        "units": units,
        "a": a,
        "b": round(a * low * (high / low) ** random.uniform(0.003, 0.997), 4),
        "thickness": {"SI": 210, "US": 2.5}[units],
        "modulus": {"SI": 32, "US": 4200}[units],
        "poisson": random.choice([0, 0.2, 0.3, 0.15, 1 / 6, random.uniform(0, 0.3)]).item(),
        "type": random.choice(["uniform", "hydrostatic", "patch", "point"]).item(),
        "load": round(random.uniform(-5, 30), 2),
    }


def random_wall(
    random: np.random.Generator, patterns: Sequence[str], low: float, high: float
) -> Slab:
    """It has two to four loads, of which some act against the others."""
    wall = random_slab(random, patterns, low, high)
    for slot in _SLOTS[: random.integers(2, 5)]:
        kind = random.choice(["uniform", "hydrostatic", "top-line"], p=[0.35, 0.55, 0.1]).item()
        wall |= {f"type{slot}": kind, f"load{slot}": round(random.uniform(-3, 30), 2)}
        if kind != "top-line" and random.random() < 0.85:
            wall[f"height{slot}"] = round(wall["b"] * random.uniform(0.03, 0.99), 3)
    return wall


def exact(slab: Slab, named: dict[str, NamedLoad] = NAMED_LOADS) -> Results:
    """Solve all the loads together. What is infinite is NaN."""
    to_h, to_E, to_q, from_w, from_stress = _FACTORS[slab.get("units", "SI")]
    a, ratio, h, nu = slab["a"], slab["b"] / slab["a"], slab["thickness"] * to_h, slab["poisson"]
    loads, sizes = [], []
    for slot in (slot for slot in _SLOTS if f"type{slot}" in slab):
        kind, size = named[slab[f"type{slot}"]], slab[f"load{slot}"]
        if height := slab.get(f"height{slot}"):
            kind = Fill({"hydrostatic": "triangular"}.get(kind.name, kind.name), height / slab["b"])
        sizes.append(size * a**kind.power * (to_q if kind.power == 2 else 1))
        loads += [load.times(sizes[-1]) for load in kind.on(ratio)]
    D = slab["modulus"] * to_E * h**3 / (12 * (1 - nu**2))
    units = {"w": from_w * a**2 / D, "V": 1 / a, "Q": 1 / a}
    found = {}
    for key, (value, _, _) in design_case(Plate(slab["edges"], ratio, nu), loads).values.items():
        places = list(CORNERS) if key.what == "corner" else SIDES
        place = [] if key.where is None else places[key.where].split()
        found["_".join([key.quantity, *place, key.what])] = value * units.get(key.quantity, 1)
    results = {o.key: found[o.key] for o in OUTPUTS if o.is_in(slab["edges"])}
    if max(sizes) <= 0:
        turned = (o for o in OUTPUTS if o.turns and o.key in results)
        results |= {o.key: found[o.opposite] * (-1 if o.is_size else 1) for o in turned}
    moment = np.abs([found[k] for k in ("Mx_max", "Mx_min", "My_max", "My_min", "Mxy_max")]).max()
    stresses = {"bending_stress": 6 * moment / h**2, "shear_stress": 1.5 * found["Q_max"] / h}
    return results | {key: stress * from_stress for key, stress in stresses.items()}


def least_shear(slab: Slab) -> float:
    """The largest shear under a line load on a free top is infinite. This stands for it."""
    line = sum(slab[f"load{slot}"] for slot in _SLOTS if slab.get(f"type{slot}") == "top-line")
    return abs(line) / 3 * (slab["edges"][0] == "F")


def errors(found: Results, right: Results, shear: float = 0.0) -> dict[str, float]:
    """Return each result's error beyond its stated doubt, as a share of the largest of its kind."""
    numbers = {key: value for key, value in right.items() if not isnan(value)}
    for key, (value, _) in found.items():
        should = "infinite" if key in right.keys() - numbers.keys() else key in numbers
        if should != (value if value == "infinite" else isinstance(value, int | float)):
            raise ValueError(f"{key} is {value!r}, and should be {right.get(key, 'absent')}")
    sizes: dict[str, float] = defaultdict(float, shear=shear)
    kinds = {key: key if "stress" in key else _KINDS[key[0]] for key in numbers}
    for key, value in numbers.items():
        sizes[kinds[key]] = max(sizes[kinds[key]], abs(value))
    beyond = {key: max(abs(found[key][0] - v) - found[key][1], 0) for key, v in numbers.items()}
    return {key: error / (sizes[kinds[key]] or 1) for key, error in beyond.items()}


def worst(found: Results, right: Results, shear: float = 0.0) -> dict[str, float]:
    """Return the largest error of each kind."""
    each = errors(found, right, shear).items()
    return {_KINDS[key[0]]: error for key, error in sorted(each, key=lambda pair: pair[1])}


def link(slab: Slab) -> str:
    return f"#{urlencode(slab)}"


def shown(page: Page) -> Results:
    expect(page.locator("#results")).to_be_visible(timeout=30_000)
    script = "cells => cells.map(({ id, dataset }) => [id.slice(7), dataset.value, dataset.doubt])"
    return {
        key: (text if text in ("", "infinite") else float(text), float(doubt))
        for key, text, doubt in page.eval_on_selector_all("[id^=result-]", script)
    }


def typed(slab: Slab, named: dict[str, NamedLoad] = NAMED_LOADS) -> dict[str, Any]:
    """Return the input by the workbook's defined names."""
    cells = {
        f"edge_{s}": EDGE_CHOICES["CSF".index(k)] for s, k in zip(SIDES, slab["edges"], strict=True)
    }
    names = {"units": "units"} | {entry.name: f"slab_{entry.name}" for entry in SLAB}
    for slot in _SLOTS:
        names |= {f"{part}{slot}": f"load{slot}_{part}" for part in ("type", "height")}
        names[f"load{slot}"] = f"load{slot}_size" if slot else "slab_load"
    for key, value in slab.items():
        if key != "edges":
            cells[names[key]] = named[value].title if key.startswith("type") else value
    return cells


def in_sheet(sheet: dict[str, Any]) -> Results:
    keys = (name.removeprefix("result_") for name in sheet if name.startswith("result_"))
    return {key: (sheet[f"result_{key}"], sheet.get(f"doubt_{key}") or 0) for key in keys}


def main(results: str, count: str = "200", in_office: str = "4") -> None:
    random, folder = np.random.default_rng(0), Path(results).resolve()
    front = (folder / "handbook/index.html").as_uri()
    seen: dict[str, list[tuple[dict[str, float], Slab]]] = defaultdict(list)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(front)
        book, slabs = page.evaluate("book"), []
        for _ in range(int(count)):
            slabs.append(random_slab(random, book["edges"], *book["range"]))
            slabs.append(random_wall(random, book["walls"]["edges"], *book["walls"]["range"]))
        for slab in slabs:
            page.evaluate("state => { location.hash = state; readAddress(); }", link(slab))
            found = worst(shown(page), exact(slab), least_shear(slab))
            seen[f"Browser: {_claim(page.inner_text('#status'))}"].append((found, slab))
    few = slabs[: 2 * int(in_office)]
    with TemporaryDirectory() as scratch:
        sheets = Form(folder / "workbooks/lookup.xlsx").recalculated(map(typed, few), Path(scratch))
    for slab, sheet in zip(few, sheets, strict=True):
        found = worst(in_sheet(sheet), exact(slab), least_shear(slab))
        seen[f"Workbook: {_claim(sheet['status'])}"].append((found, slab))
    for claim, cases in sorted(seen.items()):
        print(f"{claim} ({len(cases)} cases)")
        for kind in sorted(cases[0][0]):
            error, state = max((each.get(kind, 0), link(slab)) for each, slab in cases)
            print(f"  {kind}: {error:.2%} at {state}")


def _claim(status: str) -> str:
    return ", ".join(
        name
        for name in ("ok", "between", "steep", "wall", "step", "low")
        if MESSAGES[name] in status
    )


if __name__ == "__main__":
    main(*sys.argv[1:])

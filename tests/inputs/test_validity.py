"""Warnings that the theory does not apply, or that the units have slipped."""

import pytest

from platebook.inputs.document import from_text, from_value
from platebook.inputs.floor_file import read_floor
from platebook.inputs.plate_entries import read_slab
from platebook.structure import validity
from platebook.structure.loads import Point, Pressure
from platebook.structure.validity import floor_warnings, main_span, plate_warnings

KINDS = ("TOO_THICK", "TOO_DEEP", "THICKNESS_SLIP", "MODULUS_SLIP", "LOAD_SLIP", "STRAIN_SLIP")


def kinds(warnings):
    return {kind for kind in KINDS if any(getattr(validity, kind) in text for text in warnings)}


@pytest.mark.parametrize(
    ("edges", "span"), [("SSSS", 2), ("FSFS", 7), ("SFSF", 2), ("CFFF", 4), ("FFFC", 7)]
)
def test_main_span_of_a_plate_7_by_2(edges, span):
    assert main_span(edges, 7, 2) == span


@pytest.mark.parametrize(
    ("a", "h", "E", "q", "w", "units", "expected"),
    [
        (6, 0.2, 30e6, 10, 0.003, "", ""),
        (6, 0.2, 30e6, 10, 0.003, "kN-m", ""),
        (6, 0.2, 30e3, 0.01, 0.003, "", ""),  # MN and m
        (6, 0.2, 30e9, 1, 1e-7, "", ""),  # a unit load, in N and m
        (6000, 200, 30e3, 0.01, 3, "N-mm", ""),
        (20, 0.67, 576e3, 0.15, 0.01, "kip-ft", ""),
        (1, 0.01, 210e6, 5, 0.001, "kN-m", ""),
        (6, 0.6, 30e6, 10, 0.001, "", ""),
        (6, 0.65, 30e6, 10, 0.001, "", "TOO_THICK"),
        (6, 0.05, 30e6, 10, -0.03, "", "TOO_DEEP"),
        (6, 180, 30e6, 10, 0, "", "TOO_THICK THICKNESS_SLIP"),
        (6000, 0.18, 30e3, 0.01, 0, "", "THICKNESS_SLIP"),
        (3, 0.25, 30e3, 5, 0.01, "", "STRAIN_SLIP"),
        (6, 0.2, 30e9, 10, 0, "", "STRAIN_SLIP"),
        (6, 0.2, 30e3, 10, 2.5, "kN-m", "MODULUS_SLIP TOO_DEEP"),
        (20, 0.67, 4000, 0.15, 0, "kip-ft", "MODULUS_SLIP"),
        (6, 0.2, 30e6, 5000, 0, "kN-m", "LOAD_SLIP"),
    ],
)
def test_plates(a, h, E, q, w, units, expected):
    slab = read_slab(from_value({"thickness": h, "E": E, "poisson": 0.2}, "test"))
    found = plate_warnings(slab, "SSSS", (a, a), [Pressure(q, 0, 0, a, a)], w, units)
    assert kinds(found) == set(expected.split())


def test_a_small_point_load_is_no_slip():
    slab = read_slab(from_value({"thickness": 0.3, "E": 35e6, "poisson": 0.2}, "test"))
    assert plate_warnings(slab, "SSSS", (9, 9), [Point(0.5, 3, 3)], 0) == []


QUARTER = "columns: A1\nsupports: {B: guided, 2: guided}"
CORNERS = "columns: [A1, A3, C1, C3]\npanels: "


@pytest.mark.parametrize(
    ("h", "x", "y", "rest", "expected"),
    [
        (0.25, [0.3, 6, 1.2, 6], [5, 1], "supports: {B: S, C: S, D: S, E: S}", ""),
        (0.25, [2, 2, 2], [2, 2], "columns: [A1, D1, A3, D3]", ""),
        (0.25, [2, 2, 2], [2, 2], "columns: all", "TOO_THICK"),
        (0.3, [2], [2], QUARTER, ""),
        (0.5, [2], [2], QUARTER, "TOO_THICK"),
        (0.2, [1, 5], [1, 5], CORNERS + "{A1: {thickness: 0.9}}", ""),
        (0.2, [1, 5], [1, 5], CORNERS + "{B2: {thickness: 0.9}}", "TOO_THICK"),
        (0.2, [1, 5], [1, 5], CORNERS + "{A1: {thickness: 220}}", "THICKNESS_SLIP"),
    ],
    ids=["corridor", "bare lines", "close", "quarter", "thick quarter", "drop", "transfer", "mm"],
)
def test_floors(h, x, y, rest, expected):
    text = f"spans: {{x: {x}, y: {y}}}\nslab: {{thickness: {h}, E: 30e6, poisson: 0.2}}\n"
    floor = read_floor(from_text(text + f"loads: {{uniform: 9}}\n{rest}", "test"))
    assert kinds(floor_warnings(floor, {(0, 0): 0.4 * h})) == set(expected.split())
    assert "TOO_DEEP" in kinds(floor_warnings(floor, {(0, 0): -floor.panels[0, 0].thickness}))

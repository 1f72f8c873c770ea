"""Marr's published functions, against slopes and deflections from Lévy's series."""

import numpy as np
import pytest

from platebook.mechanics.plates.levy import levy
from platebook.structure.catalogue import Deck
from platebook.structure.loads import Point
from platebook.structure.plate import Plate
from platebook.tables.marr_tables import deck_sections
from platebook.tables.model import directly

NX, NY, B, POISSON = 12, 10, 0.7, 0.3
A, D = 5.0, 3.0  # a deck in the user's units, so that the multipliers are tested too
DX, DY = A / NX, A * B / NY
SIZES = {"a/D": A / D, "1/D": 1 / D, "a^2/D": A**2 / D, "Δx Δy/D": DX * DY / D}


@pytest.fixture(scope="module")
def tables():
    return {t.quantity: t for t in deck_sections(directly, Deck((NX, NY), B, POISSON))[0].tables}


@pytest.fixture(scope="module")
def exact():
    """The deflection at each node under a unit force at each."""
    x, y = np.arange(NX + 1) / NX, B * np.arange(NY + 1) / NY
    inside = y.clip(1e-9, B - 1e-9)
    plate = Plate("FSFS", B, POISSON)
    w = [[levy(plate, Point(1, s, t), x, y, 40)[0] for t in inside] for s in x]
    return np.reshape(w, (len(x) * len(y), -1)) * A**2 / D


def forces(kind, label):
    """The nodal forces of one action. They also read the movement that goes with it."""
    nodes = np.zeros((NX + 1, NY + 1))
    if kind == "load":
        row, column = divmod(int(label) - 1, NX - 1)
        nodes[column + 1, row] = 1
    elif kind == "support":
        nodes[1 if label[0] == "L" else -2, int(label[1:]) - 1] = 1 / DX
    else:
        edge, inner = (0, 1) if label[0] == "T" else (-1, -2)
        nodes[int(label[1:]), [edge, inner]] = (1, 0) if kind == "edge" else (-1 / DY, 1 / DY)
    return nodes.ravel()


@pytest.mark.parametrize(
    ("name", "movement", "action"),
    [
        ("eta", "load", "load"),
        ("tau_support", "support", "load"),
        ("FG", "support", "support"),
        ("delta", "edge", "load"),
        ("Q", "edge", "support"),
        ("DE", "edge", "edge"),
        ("tau_edge", "twist", "load"),
        ("H", "twist", "support"),
        ("ST", "twist", "edge"),
        ("UV", "twist", "twist"),
    ],
)
def test_each_function_times_its_multiplier_is_the_plates_own(
    tables, exact, name, movement, action
):
    table = tables[name]
    rows = np.array([forces(movement, row) for (row,) in table.rows])
    columns = np.array([forces(action, column.key) for column in table.columns])
    found, known = table.values * SIZES[table.multipliers.item()], rows @ exact @ columns.T
    # A single node's action is too sharp for a network, so spread a lopsided one over them all.
    spread = np.linspace(1, 0, len(columns)) ** 2
    assert np.abs((found - known) @ spread).max() < 0.04 * np.abs(known @ spread).max()


def test_the_beam_and_the_shaft_have_their_textbook_values(tables):
    near, far = 3, NX - 3
    assert tables["beam"].values[2, 2] == pytest.approx(near**2 * far**2 / (3 * NX))
    assert tables["beam"].values[2, 5] == pytest.approx(near * (3 * NX**2 - 4 * near**2) / 48)
    assert tables["shaft"].values[2, [2, 5]] == pytest.approx([near * far / NX, near / 2])
    assert [tables[name].multipliers.item() for name in ("beam", "shaft")] == ["Δx^3/EI", "Δx/GJ"]


def test_the_stated_error_is_the_networks(tables, exact):
    eta = tables["eta"]
    nodes = np.array([forces("load", row) for (row,) in eta.rows])
    middle = (NY // 2) * (NX - 1) + NX // 2 - 1
    known = nodes @ exact @ nodes[middle]
    error = np.abs(eta.values[middle] * SIZES["Δx Δy/D"] - known).max() / known.max()
    assert 0.95 * error <= eta.error <= 2 * error

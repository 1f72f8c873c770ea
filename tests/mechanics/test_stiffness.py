"""The slope-deflection coefficients: check values, rigid motion, rotation and folding."""

import numpy as np
import pytest

from platebook import edge_tables, solve_plate
from platebook.mechanics.edges.coefficients import SYMMETRIES, _matrix, coefficients
from platebook.mechanics.edges.unknowns import CORNER, DEFLECTION
from platebook.structure.plate import BOTTOM, RIGHT, TOP, Plate


def entries(*arguments, **more):
    return edge_tables(*arguments, **more).set_index(["quantity", "row", "column"]).value


def test_clamped_square_has_the_values_of_a_separate_implementation():
    found = entries("CCCC", 1, 0.2)
    known = {
        ("K", "T1", "T1"): "21.19",
        ("K", "T3", "T3"): "15.598",
        ("K", "T2", "T3"): "-3.968",
        ("K", "L1", "T1"): "-8.094",
        ("SM", "T3", "T3"): "108.27",
        ("T", "T3", "T3"): "2453.0",
        ("FM", "T3", "uniform"): "-0.051251",
        ("FR", "T3", "uniform"): "-0.43957",
        ("FM", "T3", "P13"): "-0.12546",
    }
    for key, text in known.items():
        assert found[key] == pytest.approx(float(text), abs=10.0 ** -len(text.split(".")[1]))


@pytest.mark.parametrize("b", [0.1, 1, 2.3])
def test_undivided_matrix_is_symmetric_with_three_rigid_modes_and_balances_the_load(b):
    solved = coefficients(Plate("CCCC", b, 0.3), 4, "converged")
    spacing, motions = [], []
    for kind, where, place in solved.layout.unknowns:
        across, t = where in (TOP, BOTTOM), (place + 1) / 5
        spacing.append(1 if kind == CORNER else (1 if across else b) / 5)
        if kind == CORNER:
            x, y = ((0, 0), (1, 0), (1, b), (0, b))[where]
            motions.append([(1, x, y), (0, 1, 0), (0, 0, 1)][place])
        elif kind == DEFLECTION:
            motions.append((1, t, b * (where == BOTTOM)) if across else (1, where == RIGHT, t * b))
        else:
            motions.append((0, not across, across))
    size, motions = len(spacing), np.array(motions, float)
    whole = solved.matrix[:size] * np.array(spacing)[:, None]
    matrix = whole[:, :size]
    assert size == 8 * 4 + 12
    assert np.abs(matrix - matrix.T).max() < 1e-13 * np.abs(matrix).max()
    assert np.abs(matrix @ motions).max() < 1e-8 * np.abs(matrix).max()
    unit = matrix / np.sqrt(np.outer(matrix.diagonal(), matrix.diagonal()))
    assert (np.linalg.eigvalsh(unit) < 1e-8).sum() == 3
    assert -whole[:, size] @ motions == pytest.approx([b, b / 2, b**2 / 2], rel=1e-6)


@pytest.mark.parametrize("model", ["classic", "converged"])
@pytest.mark.parametrize("edges", ["CCCC", "CSFC", "CFSF"])
def test_a_plate_agrees_with_its_copy_turned_about_the_diagonal(model, edges):
    b, turn = 1.6, str.maketrans("TLBR", "LTRB")
    own = entries(edges, b, 0.25, model=model, points=3)
    turned = entries(edges[::-1], 1 / b, 0.25, model=model, points=3)
    for quantity, power in (("K", 1), ("SM", 2), ("SR", 2), ("T", 3)):
        keys = [(r.translate(turn), c.translate(turn)) for r, c in own[quantity].index]
        difference = turned[quantity][keys].to_numpy() / b**power - own[quantity].to_numpy()
        assert np.abs(difference).max() < 1e-5 * own[quantity].abs().max()


@pytest.mark.parametrize("model", ["classic", "converged"])
@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_modified_stiffness_adds_the_mirrored_columns(model, symmetry):
    K = entries("CCCC", 1.25, 0.2, model=model, points=3)["K"]
    folded = entries("CCCC", 1.25, 0.2, model=model, points=3, symmetry=symmetry)["K"]
    x, y = SYMMETRIES[symmetry]
    # The slope across an edge changes sign in the mirror that takes it to the opposite edge.
    top = K["T1", "T1"] + x * K["T1", "T3"] - y * K["T1", "B1"] - x * y * K["T1", "B3"]
    left = K["T1", "L1"] + y * K["T1", "L3"] - x * K["T1", "R1"] - x * y * K["T1", "R3"]
    assert [folded["T1", "T1"], folded["T1", "L1"]] == pytest.approx([top, left])


def test_the_hardest_plate_converges():
    """With one point an edge, the centre of a thin strip is right beside that point's kink."""
    assert entries("CCCC", 0.1, 0.3, points=1)["centre_deflection", "w", "T1"] == pytest.approx(
        0.5, abs=1e-3
    )


def test_centre_values_under_point_loads_match_direct_solves():
    found = entries("CSFC", 1.4, 0.3)["centre_load"]
    direct = solve_plate("CSFC", 1.4, 0.3, {"point": 1, "at": [2 / 6, 1 / 6]}).at(0.5, 0.5)
    assert found["w", "P2"] == pytest.approx(direct.w, rel=1e-5)
    assert [found["Mx", "P2"], found["My", "P2"]] == pytest.approx([direct.Mx, direct.My], abs=2e-6)
    assert np.isnan(found["Mx", "P13"])


@pytest.mark.parametrize("plate", [Plate("CCFC", 0.3, 0.3), Plate("CSCC", 4, 0.0)], ids=str)
def test_error_estimates_cover_a_much_finer_solve(plate):
    solved = coefficients(plate, 3, "converged")
    finest = type(solved)(plate, "converged", solved.layout, solved.held, _matrix(plate, 3, 3))
    for block, truth in zip(solved.blocks(), finest.blocks(), strict=True):
        assert (np.nan_to_num(np.abs(block.values - truth.values)) <= block.error).all()

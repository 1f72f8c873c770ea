"""A number is the same in the page, the workbook and the CSV file, and the tables are complete."""

import json
import re
from itertools import product

import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook

from platebook import edge_tables, solve_plate
from platebook.tables.notation import CSV_COLUMNS


def page_rows(page, id):
    """Join the pieces of a table, and return its rows of numbers."""
    html = re.search(rf'id="{re.escape(id)}">(.*?)</section>', page, re.DOTALL)[1]
    pieces = [
        [re.findall("<td>(.*?)</td>", row) for row in body.strip().splitlines()]
        for body in re.findall("<tbody>(.*?)</tbody>", html, re.DOTALL)
    ]
    return [[cell for part in row for cell in part] for row in zip(*pieces, strict=True)]


def page_powers(page, id):
    """Return the power of ten in each column's head."""
    html = re.search(rf'id="{re.escape(id)}">(.*?)</section>', page, re.DOTALL)[1]
    return [
        -"⁰¹²³⁴⁵⁶".index(head[3]) if head.startswith("10⁻") else 0
        for row in re.findall('class="times">.*?</td>(.*?)</tr>', html, re.DOTALL)
        for span, head in re.findall(r'<t[dh](?:[^>]*colspan="(\d+)")?>([^<]*)<', row)
        for _ in range(int(span or 1))
    ]


def number(cell):
    text = str(cell).replace("−", "-").strip()
    return np.nan if text.isalpha() else float(text)


@pytest.mark.parametrize("release", ["tiny", "handbook"])
def test_every_table_is_the_same_in_all_three(release, request):
    out = request.getfixturevalue(release)
    tables = pd.DataFrame(json.loads((out / "manifest.json").read_text())["tables"])
    assert tables.id.str.lower().is_unique
    for name, in_book in tables.groupby("workbook"):
        book = load_workbook(out / f"workbooks/{name}.xlsx")
        for section, listed in in_book.groupby("section"):
            page = (out / f"handbook/{section}.html").read_text("utf-8")
            data = pd.read_csv(out / f"data/{section}.csv")
            assert list(data.columns) == list(CSV_COLUMNS) and data.value.dtype.kind in "fi"
            assert set(data.table) == set(listed.id)
            assert data[data.value.isna()].note.notna().all()
            for id, rows in data.groupby("table"):
                shown = np.array([list(map(number, row)) for row in page_rows(page, id)])
                shown = shown * 10.0 ** np.array(page_powers(page, id) or 0)
                ((sheet, cells),) = book.defined_names[id.replace("-", "_")].destinations
                block = [row[-shown.shape[1] :] for row in book[sheet][cells][-len(shown) :]]
                stored = [cell.value for row in block for cell in row]
                assert not any(isinstance(v, str) and not v.isalpha() for v in stored)
                np.testing.assert_allclose(shown.ravel(), rows.value, rtol=1e-14, err_msg=id)
                np.testing.assert_allclose(list(map(number, stored)), rows.value, rtol=1e-14)


def test_the_release_has_the_numbers_of_edge_tables(tiny):
    stored = pd.read_csv(tiny / "data/classic-CSSF-r1-nu0.2-n3.csv", dtype={"value": str})
    direct = edge_tables("CSSF", 1, 0.2, model="classic", points=3)
    both = stored.merge(direct, on=["quantity", "row", "column"])
    last_digit = 10.0 ** -both.value_x.str.partition(".")[2].str.len()
    assert len(both) == len(direct)
    assert ((both.value_x.astype(float) - both.value_y).abs() <= 0.5001 * last_digit).all()


@pytest.mark.parametrize(("source", "tolerance"), [("csv", 2e-3), ("unrounded", 2e-4)])
def test_two_panels_solved_from_the_tables_alone_make_one_plate(handbook, source, tolerance):
    """Nothing supports the joint, so its rotations, deflections and corner slopes are unknown.

    The terms of T then nearly cancel, and their last printed digit is worth 0.1% of the result.
    """
    points = range(1, 6)
    blocks = [
        ["K", "SM", "M_corner", "FM"],
        ["SR", "T", "R_corner", "FR"],
        ["corner_rotation", "corner_deflection", "corner_corner", "corner_load"],
        ["centre_rotation", "centre_deflection", "centre_corner", "centre_load"],
    ]

    def panel(edges, side, loads):
        data = pd.read_csv(handbook / f"data/converged-{edges}-r1-nu0.2-n5.csv")
        data = data[~data.table.str.contains("sym|anti")]
        data = data if source == "csv" else edge_tables(edges, 1, 0.2)
        value = data.set_index(["quantity", "row", "column"]).value
        own = [[f"{side}{k}" for k in points]] * 2 + [[f"T{side}.wy", f"B{side}.wy"]]
        rows, columns = [*own, ["w", "Mx", "My"]], [*own, loads]
        whole = np.block(
            [
                [
                    np.reshape([value[q, *at] for at in product(r, c)], (len(r), len(c)))
                    for q, c in zip(line, columns, strict=True)
                ]
                for line, r in zip(blocks, rows, strict=True)
            ]
        )
        return np.column_stack([whole[:, :12], whole[:, 12:].sum(axis=1)])

    left, right = panel("SCSS", "R", ["hydrostatic", "P7"]), panel("SSSC", "L", ["hydrostatic"])
    joint = (left + right)[:12]
    movements = np.append(np.linalg.solve(joint[:, :12], -joint[:, 12]), 1)
    # The whole plate has a = 2, so a unit force is a quarter of q a².
    exact = solve_plate("SSSS", 0.5, 0.2, ["hydrostatic", {"point": 0.25, "at": [1 / 6, 1 / 3]}])
    for tables, x in ((left, 0.25), (right, 0.75)):
        centre = exact.at(x, 0.5)
        expected = [16 * centre.w, 4 * centre.Mx, 4 * centre.My]
        assert tables[12:] @ movements == pytest.approx(expected, rel=tolerance)

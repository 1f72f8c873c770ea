"""The cells of a table, as HTML. A handbook has two million, so no template loops over them."""

from collections.abc import Mapping, Sequence
from html import escape

from markupsafe import Markup

from platebook.publish.places import Where, typical_row
from platebook.tables.model import Column, Table
from platebook.tables.notation import pretty


def heads(columns: Sequence[Column], found: Mapping[str, Where]) -> Markup:
    """`data-at` tells the script a column's place: numbers, or @ and the column that holds one."""
    index = {column.key: f"@{j}" for j, column in enumerate(columns)}
    cells = []
    for column in columns:
        at, tag, _ = found.get(column.key, Where())
        place = [index.get(s) if isinstance(s, str) else f"{s:.3g}" for s in at]
        data = f' data-at="{" ".join(map(str, place))}"' if place and all(place) else ""
        data += f' data-{"tag" if tag.isdigit() else "peak"}="{tag}"' if tag else ""
        cells.append(f'<th scope="col"{data}>{escape(column.heading)}</th>')
    return Markup("".join(cells))


def body(
    rows: Sequence[Sequence[str]], texts: list[list[str]], remarks: Mapping[str, Sequence[str]]
) -> Markup:
    numbers = escape("\n".join(map("\t".join, texts))).replace("-", "−").replace("\t", "</td><td>")
    lines = (
        "<tr>"
        + "".join(f'<th scope="row">{escape(label)}</th>' for label in labels)
        + f"<td>{cells}</td>"
        + "".join(f'<td class="remark">{escape(column[i])}</td>' for column in remarks.values())
        + "</tr>"
        for i, (labels, cells) in enumerate(zip(rows, numbers.split("\n"), strict=False))
    )
    return Markup("\n".join(lines))


def common_multiplier(table: Table) -> str:
    """Return the one multiplier of a table whose heads must show it."""
    shown = (table.aspects or table.scaled) and len(table.multipliers) == 1
    return pretty(table.multipliers[0, 0]) if shown and not table.column_multipliers else ""


def is_grid(table: Table) -> bool:
    """Are its rows and columns the places on the plate?"""
    return table.stub[0].startswith("y/") and all(c.group.startswith("x/") for c in table.columns)


def place_key(table: Table, found: Mapping[str, Where]) -> str:
    sentences = []
    if any(where.tag.isdigit() for where in found.values()):
        sentences.append("A number over a heading is its place in the sketch.")
    if any(len(where.at) == 4 for where in found.values()):
        sentences.append("A dashed ring stands for the whole edge.")
    if any(where.tag.isalpha() for where in found.values()):
        row = zip(table.stub, table.rows[typical_row(table)], strict=True)
        sentences.append(
            f"A letter is a peak, drawn where it is for {', '.join(map(' = '.join, row))}."
        )
    return " ".join(sentences)

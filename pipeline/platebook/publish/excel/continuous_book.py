"""continuous.xlsx: a slab of up to 4 by 4 panels, solved by formulas from the stiffness tables."""

from collections.abc import Sequence

from platebook.publish.excel.book import Book
from platebook.publish.excel.continuous_form import WIDTHS, Results, add_floor_inputs
from platebook.publish.excel.continuous_joints import (
    Envelopes,
    Panels,
    add_joints,
    add_rotations,
    add_tables,
)
from platebook.publish.excel.continuous_model import Model
from platebook.publish.excel.form_parts import Steps, Units, print_only
from platebook.publish.excel.formulas import Page
from platebook.publish.excel.readme import add_readme, list_contents
from platebook.publish.site import Site
from platebook.tables.model import Embedded, Section

_CONTENTS = {
    "Slab": "Type the spans and loads, and read the results. Only this sheet prints.",
    "Working": "The checks of the input, each panel’s size and loads, and each edge’s support",
    "Tables": "The stiffness, fixed-edge moments and centre values of a clamped panel",
    "Panels": "Those tables at each panel’s own size",
    "Joints": "The equations that balance the moments",
    "Rotations": "Their solution, for a unit pressure on each panel",
    "Envelopes": "The moments and deflections, and the worst pattern of live load for each",
}


def continuous_workbook(sections: Sequence[Section], site: Site, title: str) -> bytes:
    (tables,) = (part.data for part in sections[0].parts if isinstance(part, Embedded))
    book = Book(site, title)
    readme = add_readme(book, title, ("Go to the slab", "Slab"))
    form = Page(book, book.sheet("Slab", WIDTHS))
    steps = Steps(Page(book, book.sheet("Working", [36, *[11] * 16], "B2")), "The input, checked")

    def page(name: str, columns: int, freeze: str = "B4") -> Page:
        return Page(book, book.sheet(name, [20, *[11] * columns], freeze))

    given = add_floor_inputs(form)
    aspects, lines = add_tables(page("Tables", 14, "C4"), tables)
    model = Model(steps, given, Units(steps, given.single["units"]), aspects)
    panels = Panels(page("Panels", 21, "B3"), model, tables.points, lines)
    add_joints(joints := page("Joints", 217, "C4"), model, panels)
    rotations = add_rotations(page("Rotations", 16), joints)
    Results(form, steps, model, Envelopes(page("Envelopes", 23), model, panels, rotations)).write()
    list_contents(book, readme, [(name, text, "", "A1") for name, text in _CONTENTS.items()])
    print_only(form)
    return book.to_bytes()

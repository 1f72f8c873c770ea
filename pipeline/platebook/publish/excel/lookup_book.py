"""The look-up workbook: the calculator, the flat data, and the formulas between them."""

from collections.abc import Iterable, Sequence
from typing import Any

from platebook.publish.excel.book import Book
from platebook.publish.excel.calculator import WIDTHS, Form
from platebook.publish.excel.form_parts import Steps, Units, print_only
from platebook.publish.excel.formulas import Page, Term
from platebook.publish.excel.lookup_answer import answer_of
from platebook.publish.excel.lookup_case import Case
from platebook.publish.excel.lookup_sketch import add_sketch
from platebook.publish.excel.lookup_tables import FromTables, add_data
from platebook.publish.excel.lookup_walls import FromWall
from platebook.publish.excel.readme import add_readme, list_contents
from platebook.publish.site import Site
from platebook.structure.plate import label
from platebook.tables.load_marks import mean_size
from platebook.tables.lookup import EDGE_CHOICES, Offer
from platebook.tables.model import Series
from platebook.tables.wall_lookup import WallData

_CONTENTS = {
    "Calculator": "Pick the edges and the loads, and read the results. Only this sheet prints.",
    "Working": "How the calculator checks the input, and finds and weighs rows of the data",
    "Lists": "The choices",
    "Data": "The design coefficients, with the further ratios and digits for interpolation",
    "Wall": "A wall’s field under all its loads together, in which the peaks are sought",
    "Amplitudes": "How much of each shape is in the field of each wall and fill",
    "Shapes": "The shapes of which the walls’ fields are made",
    "Sketch": "The points of the calculator’s drawing",
}


def lookup_workbook(
    offer: Offer, found: Iterable[Series], walls: Sequence[WallData], site: Site, title: str
) -> bytes:
    book = Book(site, title)
    readme = add_readme(book, title, ("Go to the calculator", "Calculator"))
    form = Form(Page(book, book.sheet("Calculator", WIDTHS)), offer)
    page = Page(book, book.sheet("Working", [44, *[13] * 20]))
    steps = Steps(page, "The calculator’s working")
    lists = _lists(Page(book, book.sheet("Lists", [10, 10, 24, 60, 22, *[12] * 8], "A2")), offer)
    units = Units(steps, form.given.units)
    case = Case(steps, offer, form.given, units, lists)
    tables = FromTables(case, add_data(book, offer, found))
    wall = FromWall(case, walls) if walls else None
    form.label(units, lists, case.load_units)
    form.show(units, answer_of(case, tables, wall))
    add_sketch(form.page, case)
    sheets = book.workbook.sheetnames[1:]
    list_contents(book, readme, [(name, _CONTENTS[name], "", "A1") for name in sheets])
    print_only(form.page)
    return book.to_bytes()


def _lists(page: Page, offer: Offer) -> dict[str, Term]:
    nus, windows = offer.design.poisson_ratios, offer.poisson_windows
    columns: dict[str, tuple[str, Sequence[Any]]] = {
        "patterns": ("Pattern", offer.design.edges),
        "poissons": ("ν", nus),
        "titles": ("Load", offer.titles),
        "words": ("Meaning", [load.words for load in offer.loads]),
        "edges": ("Edge", EDGE_CHOICES),
        "slugs": ("Load in ids", [load.slug for load in offer.loads]),
        "numbers": ("Load’s number", range(1, len(offer.loads) + 1)),
        "powers": ("Its power of a", [load.power for load in offer.loads]),
        "shapes": ("Its wall field", offer.shapes),
        "means": ("Its force on a unit square", [mean_size(load) for load in offer.loads]),
        "labels": ("ν in ids", [label(nu) for nu in nus]),
        "starts": ("First ν to interpolate", [0 if k is None else k + 1 for k in windows]),
    }
    lists = {}
    for column, (name, (heading, values)) in enumerate(columns.items(), 1):
        page.row(1, column, [heading], "head")
        for row, value in enumerate(values, 2):
            page.row(row, column, [value], "centre")
        lists[name] = page.block(2, column, len(values))
    return lists

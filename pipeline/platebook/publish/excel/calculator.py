"""The sheet of the look-up workbook that the user sees: inputs, a sketch and results."""

from itertools import groupby

from openpyxl.formatting.rule import FormulaRule, Rule
from openpyxl.styles import Border, Font, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.worksheet.datavalidation import DataValidation

from platebook.publish.excel.formulas import (
    ABS,
    IF,
    INDEX,
    ISNUMBER,
    LEFT,
    MATCH,
    MAX,
    MIN,
    NOT,
    OR,
    UPPER,
    Page,
    Term,
    first_of,
    total,
)
from platebook.publish.site import LIMITS
from platebook.structure.catalogue import Cases
from platebook.structure.loads import PRESSURES
from platebook.structure.plate import SIDES, label
from platebook.tables.lookup import EDGE_CHOICES, MESSAGES, OUTPUTS, first_slab
from platebook.tables.notation import LOAD_NAMES

_NUMBERS = {
    "a": ("Width a, left to right", "m"),
    "b": ("Height b, top to bottom", "m"),
    "thickness": ("Thickness h", "mm"),
    "modulus": ("Young's modulus E", "GPa"),
    "poisson": ("Poisson's ratio ν", ""),
    "load": ("Load q or P", ""),
}
_STATUS, _RESULTS = 16, 18  # rows


def add_inputs(page: Page, cases: Cases, lists: dict[str, Term]) -> dict[str, Term]:
    slab, given = first_slab(cases), {}
    page.put("A1", "Slab calculator", "title")
    page.paragraph(2, f"Fill in the yellow cells. {LIMITS}", "note", 6, 2)

    def choose(at: str, options: Term, strict: bool = True) -> None:
        rule = DataValidation("list", formula1=options.text, showErrorMessage=strict)
        rule.add(at)
        page.sheet.add_data_validation(rule)

    for row, (side, kind) in enumerate(zip(SIDES, slab["edges"], strict=True), 4):
        page.put(f"A{row}", f"{side.capitalize()} edge, of length {'ab'[row % 2]}")
        given[side] = page.put(
            f"B{row}", EDGE_CHOICES["CSF".index(kind)], "input", name=f"edge_{side}"
        )
        choose(f"B{row}", lists["edges"])
    page.put("A8", "Load type")
    given["type"] = page.put("B8", LOAD_NAMES["uniform"], "input", name="load_type")
    choose("B8", lists["loads"])
    for row, (name, (text, unit)) in enumerate(_NUMBERS.items(), 9):
        page.put(f"A{row}", text)
        given[name] = page.put(f"B{row}", slab[name], "input", name=f"slab_{name}")
        page.put(f"C{row}", unit or None, "unit")
    choose("B13", lists["poissons"], strict=False)
    page.put("C13", f"one of {', '.join(map(label, cases.poisson_ratios))}", "unit")
    kind = MATCH(given["type"], lists["loads"], 0)
    meaning = IF(kind < 3, "kN/m²: ", "kN: ") & INDEX(lists["load_words"], kind)
    page.put("C14", IF(ISNUMBER(kind), meaning, ""), "note")
    page.book.merge(page.sheet, 14, 3, 6)
    page.sheet.row_dimensions[14].height = 26
    _sketch(page, given)
    return given


def _sketch(page: Page, given: dict[str, Term]) -> None:
    """Draw the slab in cells, with borders that follow the chosen edges."""
    places = {"top": "E4", "right": "F7", "bottom": "E10", "left": "D7"}
    for row in range(5, 10):
        page.put(f"E{row}", {6: "a, x →", 8: "b, y ↓"}.get(row), "sketch")
    borders = {"top": "E5", "right": "E5:E9", "bottom": "E9", "left": "E5:E9"}
    for side in SIDES:
        letter = UPPER(LEFT(given[side]))
        word = first_of(letter.equals("C"), "clamped", letter.equals("S"), "simple", "free")
        page.put(places[side], word, {"left": "right", "right": "plain"}.get(side, "centre"))
    for row in range(5, 10):
        sides = [s for s in SIDES if borders[s] in ("E5:E9", f"E{row}")]
        for held in _subsets(sides):
            test = ",".join(
                f'LEFT($B${4 + SIDES.index(s)}){"<>" if s in held else "="}"f"' for s in sides
            )
            border = Border(**{side: Side("thin", "173A5E") for side in held})
            page.sheet.conditional_formatting.add(
                f"E{row}", FormulaRule([f"AND({test})"], border=border)
            )


def _subsets(items: list[str]) -> list[list[str]]:
    return [[s for k, s in enumerate(items) if bits >> k & 1] for bits in range(1, 2 ** len(items))]


def add_results(
    page: Page,
    given: dict[str, Term],
    status: Term,
    data: Term,
    rows: list[Term],
    weights: list[Term],
) -> None:
    page.paragraph(_STATUS, IF(status.equals(""), MESSAGES["ok"], status), "text", 6, 2)
    page.book.name("status", page.sheet, f"A{_STATUS}")
    served, a, h = status.equals(""), given["a"], given["thickness"]
    spread = OR(*(given["type"].equals(LOAD_NAMES[load]) for load in PRESSURES))
    force = given["load"] * IF(spread, a**2, 1)
    D = given["modulus"] * h**3 / (12000 * (1 - given["poisson"] ** 2))  # kNm, from GPa and mm
    factors = {2: force * a**2 * 1000 / D, 0: force, -1: force / a}
    row, results = _RESULTS, {}

    def band(title: str, more: bool = True) -> None:
        texts = [title, "result", None, *(["coefficient", "  times"] if more else [None] * 2)]
        for column, text in zip("ABCDE", texts, strict=True):
            page.put(f"{column}{row}", text, "band" if column in "ACE" else "band right")

    for group, outputs in groupby(enumerate(OUTPUTS, 1), lambda pair: pair[1].group):
        band(group)
        for column, output in outputs:
            row += 1
            cells = [INDEX(data, at, column) for at in rows]
            terms = [weight * cell for weight, cell in zip(weights, cells, strict=True)]
            missing = IF(cells[0].equals("infinite"), "infinite", output.absent)
            found = first_of(NOT(served), "no answer", ISNUMBER(cells[0]), total(terms), missing)
            page.put(f"A{row}", output.label)
            number_format = "0.000E+00" if output.power == 2 else "0.0000"
            value = page.put(f"D{row}", found, "right", number_format, f"coefficient_{output.key}")
            result = IF(ISNUMBER(value), value * factors[output.power], value)
            results[output.key] = page.put(
                f"B{row}", result, "result", "0.00", f"result_{output.key}"
            )
            page.put(f"C{row}", output.unit, "unit")
            page.put(f"E{row}", IF(spread, *output.multipliers), "unit")
        row += 1
    band("Stresses in the uncracked section", more=False)
    bending = page.range(
        f"B{_RESULTS + 4}:B{_RESULTS + 13}", [v.value for k, v in results.items() if k[0] == "M"]
    )
    edge = page.range(
        f"B{_RESULTS + 15}:B{_RESULTS + 18}", [v.value for k, v in results.items() if k[0] == "V"]
    )
    stresses = {
        "bending": (
            "Largest bending stress, 6 M / h²",
            IF(ISNUMBER(results["Mx_max"]), _size(bending) * 6000 / h**2, "infinite"),
        ),
        "shear": ("Shear stress at mid-edge, 1.5 V / h", _size(edge) * 1.5 / h),
    }
    for row, (name, (text, value)) in enumerate(stresses.items(), row + 1):  # noqa: B020
        page.put(f"A{row}", text)
        page.put(
            f"B{row}", IF(served, value, "no answer"), "result", "0.00", f"result_{name}_stress"
        )
        page.put(f"C{row}", "MPa", "unit")
    _highlight(page, row)
    page.paragraph(row + 2, MESSAGES["notes"], "note", 6, 3)
    page.sheet.page_setup.orientation, page.sheet.page_setup.fitToHeight = "portrait", 1


def _highlight(page: Page, last: int) -> None:
    """A refusal is red, and a small result keeps its digits."""
    refused = Rule("expression", formula=[f'LEFT($A${_STATUS},2)="No"'])
    refused.dxf = DifferentialStyle(font=Font(bold=True, color="9C2B1F"))
    page.sheet.conditional_formatting.add(f"A{_STATUS}", refused)
    for size, digits in ("0.01", NumberFormat(11, "0.00E+00")), ("1", NumberFormat(200, "0.0000")):
        small = Rule("cellIs", operator="between", formula=[f"-{size}", size], stopIfTrue=True)
        small.dxf = DifferentialStyle(numFmt=digits)
        page.sheet.conditional_formatting.add(f"B{_RESULTS}:B{last}", small)


def _size(cells: Term) -> Term:
    return MAX(MAX(cells), ABS(MIN(cells)))

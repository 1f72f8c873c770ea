"""The handbook in headless Chromium, opened from disk."""

import re
import subprocess
from collections import Counter

import pytest
from benchmarks.calculators import link, shown
from calculator_cases import EARTH, FIRST, OWN, REFUSED, SLABS, check
from playwright.sync_api import expect, sync_playwright

from support import program

KINDS = [
    *("index", "use", "notation", "design", "stiffness", "files", "method", "verification"),
    *("design-FCCC-nu0.2", "converged-CCCC-r1-nu0.2-n5", "example-1", "floor-edge-beams"),
    *("appendix-b", "carry-over-CCCC-nu0.2", "example-distribution"),
]


@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture
def visit(browser, handbook):
    trouble, pages = [], []

    def visit(name, state="", **options):
        page = browser.new_page(offline=True, **options)
        pages.append(page)
        for event in ("pageerror", "requestfailed", "dialog"):
            page.on(event, lambda problem: trouble.append(problem))
        page.goto(f"{(handbook / 'handbook' / name).as_uri()}.html{state}")
        return page

    yield visit
    for page in pages:
        page.close()
    assert not trouble


def answer(page):
    return shown(page), page.inner_text("#status"), page.inner_text("#warnings")


@pytest.mark.parametrize("name", SLABS)
def test_the_calculator_matches_the_solver(visit, name):
    check(name, *answer(visit("index", link(SLABS[name][0]))))


def test_a_wall_can_be_typed_in_converted_shared_and_printed(visit, tmp_path):
    page = visit("index")
    for side in "top", "top", "right", "right", "bottom", "bottom":
        page.click(f"#edge-{side}")
    page.click("#add")
    for name, value in EARTH.items():
        if name != "edges":
            (page.select_option if "type" in name else page.fill)(f"#{name}", str(value))
    check("earth", *answer(page))
    found = shown(page)
    assert float(page.inner_text("#result-w_max")) == pytest.approx(found["w_max"][0], rel=5e-4)
    assert page.locator("#drawing .diagram").count() == 1
    page.select_option("#units", "US")
    shared = visit("index", "#" + page.url.partition("#")[2])
    assert shown(shared)["w_max"][0] * 25.4 == pytest.approx(found["w_max"][0], rel=1e-5)
    assert shown(shared)["Q_max"][0] * 14.5939 == pytest.approx(found["Q_max"][0], rel=1e-5)
    shared.pdf(path=tmp_path / "sheet.pdf", format="Letter")
    text = subprocess.check_output([program("pdftotext"), tmp_path / "sheet.pdf", "-"]).decode()
    assert text.count("\f") == 1 and "designing" not in text
    assert all(part in text for part in ("Checked", "19.68504", "psf", "wall-FCCC", "dition @2"))
    shared.locator("#source a").click()
    expect(shared.locator("h1")).to_contain_text("FCCC")


def test_the_calculator_links_to_the_table_that_it_read(visit):
    page = visit("index", link(FIRST | {"type": OWN}))
    page.get_by_role("link", name="design-CSSC-nu0.2-back-fill-b").click()
    expect(page.locator(":target")).to_contain_text(OWN)


def test_the_calculator_says_why_it_has_no_answer(visit):
    page = visit("index")
    for change, message in (*REFUSED, ({"a": "5,2"}, "decimal point")):
        page.evaluate("state => location.hash = state", link(FIRST | change))
        expect(page.locator("#status")).to_contain_text(message)
        expect(page.locator("#results")).to_be_hidden()


def test_the_keyboard_is_enough(visit):
    page = visit("index")
    # Past the menu, down to the calculator, and then two edges.
    for key in ("Tab", "Enter", "Tab", "Enter", "Tab", "Enter", "Tab", "Space"):
        page.keyboard.press(key)
    expect(page.locator("#pattern")).to_have_text("SFSC")


def test_tables_are_reached_and_read_without_javascript(visit):
    page = visit("index", java_script_enabled=False)
    page.locator("noscript a").first.click()
    page.get_by_role("link", name="CSSC, ν = 0.2").click()
    expect(page.locator(".numbers").first).to_contain_text("2.1036")


def test_a_large_matrix_keeps_its_headings_and_lights_row_and_column(visit):
    page = visit("converged-CCCC-r1-nu0.2-n5", viewport={"width": 500, "height": 400})
    table = page.locator(".scroll").first
    row = table.locator("tbody tr").last
    row.locator("td").last.hover()
    box = table.bounding_box()
    assert table.evaluate("box => box.scrollTop > 0 && box.scrollLeft > 0")
    assert table.locator("thead").bounding_box()["y"] == pytest.approx(box["y"], abs=2)
    assert row.locator("th").bounding_box()["x"] == pytest.approx(box["x"], abs=2)
    expect(table.locator(".lit")).to_have_count(21)
    expect(row.locator("th")).to_have_css("background-color", "rgb(255, 243, 196)")


def test_a_carry_over_factor_is_two_clicks_from_the_front_page(visit):
    page = visit("index")
    page.get_by_role("link", name="Carry-over factors").click()
    page.get_by_role("link", name="Carry-over factors of CCCC, ν = 0.2").click()
    expect(page.locator("#carry-over-CCCC-nu0\\.2-top tbody tr", has_text="0.1525")).to_be_visible()


def test_a_plates_page_is_short_and_the_rest_is_one_click_away(visit):
    page, id = visit("converged-CCCC-r1-nu0.2-n5"), "converged-CCCC-r1-nu0\\.2-n5"
    assert page.evaluate("document.documentElement.scrollHeight") < 7000
    expect(page.locator(f"#{id}-K")).to_contain_text("thesis Table A-I")
    expect(page.locator(f"#{id}-corner_corner")).to_be_hidden()
    page.get_by_role("link", name="Corner terms").click()
    expect(page.locator(f"#{id}-corner_corner")).to_be_visible()


def test_pointing_marks_the_row_and_column_on_a_sketch_that_is_in_view(visit):
    page = visit("converged-CCCC-r1-nu0.2-n5")
    table = page.locator("[id$='n5-FM'] table").first
    column = table.locator("thead th").all_text_contents().index("P7")
    table.locator("tbody tr", has_text="R2").locator("> *").nth(column).hover()
    for sketch in (".points", ".loupe"):
        expect(page.locator(f"{sketch} text.lit")).to_have_text(["R2", "P7"])
    expect(page.locator(".loupe")).to_be_in_viewport(ratio=1)


def test_pointing_at_a_peak_marks_where_it_is_in_that_row(visit):
    page = visit("design-CSSC-nu0.2", "#design-CSSC-nu0.2-hydrostatic-span")  # unfolds it
    table = page.locator("[id$='hydrostatic-span']")
    peak = table.locator("thead [scope=col]").all_text_contents().index("at x/a") - 1
    cells = table.locator("tbody").first.locator("tr").last.locator("> *")
    cells.nth(peak).hover()
    mark, slab = (table.locator(f".sketch .{name}").bounding_box() for name in ("cursor", "slab"))
    for k, (start, size) in enumerate((("x", "width"), ("y", "height")), 1):
        share = (mark[start] + mark[size] / 2 - slab[start]) / slab[size]
        assert share == pytest.approx(float(cells.nth(peak + k).text_content()), abs=0.02)


def test_the_calculators_longest_results_fit_a_phone(visit):
    page = visit("index", link(SLABS["US"][0]), viewport={"width": 360, "height": 740})
    assert shown(page) and page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize("name", KINDS)
def test_a_page_fits_a_phone(visit, name):
    page = visit(name, viewport={"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize("paper", ["A4", "Letter"])
@pytest.mark.parametrize("name", ["design-FCCC-nu0.2", "converged-CCCC-r1-nu0.2-n5", "errata"])
def test_every_number_is_printed(visit, tmp_path, name, paper):
    reader, page = program("pdftotext"), visit(name)
    shown = Counter(re.findall(r"\d+\.\d+", " ".join(page.locator("tbody td").all_text_contents())))
    page.pdf(path=tmp_path / "page.pdf", format=paper)
    text = subprocess.check_output([reader, "-layout", tmp_path / "page.pdf", "-"]).decode()
    assert len(shown) > 100 and not shown - Counter(re.findall(r"\d+\.\d+", text))

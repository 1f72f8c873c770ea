import re
from functools import cache
from html.parser import HTMLParser
from urllib.parse import urlsplit

import pandas as pd
from openpyxl import load_workbook


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids, self.links, self.scripts = [], [], []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        assert tag != "img" and not any(name.startswith("on") for name in attributes)
        self.ids += filter(None, [attributes.get("id")])
        self.links += filter(None, map(attributes.get, ("href", "src")))
        self.scripts += [attributes] * (tag == "script")


def test_every_link_leads_somewhere_and_every_page_is_reached(handbook):
    page, names = cache(Page), cache(lambda path: load_workbook(path, read_only=True).defined_names)
    paths, reached = {path.resolve() for path in (handbook / "handbook").glob("*.html")}, set()
    for path in paths:
        assert len(set(page(path).ids)) == len(page(path).ids), path
        for link in map(urlsplit, set(page(path).links) - {"data:,"}):
            target = (path.parent / link.path).resolve() if link.path else path
            assert not link.scheme and not link.netloc and target.is_file(), (path, link)
            reached |= {target} - {path}
            if link.fragment and "=" not in link.fragment:  # which is the calculator's input
                places = names(target) if target.suffix == ".xlsx" else page(target).ids
                assert link.fragment in places, (path, link)
    assert reached >= paths


def test_titles_and_names_stay_text(handbook):
    for path in (handbook / "handbook").glob("*.html"):
        assert all("src" in script or "type" in script for script in Page(path).scripts)
    floor = (handbook / "handbook/floor-cmd-x.html").read_text("utf-8")
    assert "=1+1 &lt;script&gt;" in floor and "=2+2 &lt;img" in floor
    sheet = load_workbook(handbook / "workbooks/floor-cmd-x.xlsx")["Read me"]
    assert sheet["A2"].value.startswith("=1+1 <script>") and sheet["A2"].data_type == "s"
    for path in (handbook / "data").iterdir():
        labels = pd.read_csv(path, dtype=str, keep_default_na=False).drop(columns="value")
        assert not labels.stack().str.match("[=+@]").any()


def test_a_table_stands_alone(handbook):
    page = (handbook / "handbook/classic-SCSS-r1-nu0.2-n5.html").read_text("utf-8")
    table = re.search(r'id="classic-SCSS-r1-nu0.2-n5-K">.*?</section>', page, re.DOTALL)[0]
    wanted = ("right clamped", "<svg", "Multiply by D/a", "positive downward", "out by up to")
    assert all(text in table for text in wanted)


def test_the_errata_list_what_does_not_agree(handbook):
    page = (handbook / "handbook/errata.html").read_text("utf-8")
    assert "4,154 agree" in page and "858 agree" in page
    data = pd.read_csv(handbook / "data/errata.csv")
    thesis = data[data.table.str.startswith("errata-thesis")].column.value_counts()
    assert thesis["printed"] == thesis["computed"] == 4303 - 4154


def test_the_first_example_worked_from_rounded_tables_reaches_the_floor_solvers_answer(handbook):
    page = (handbook / "handbook/example-1.html").read_text("utf-8")
    results = re.findall(r"<p>centre (?:w|Mx) = .*? = ([\d.]+)</p>", page)
    assert results == ["0.002896", "0.03739", "0.002777", "0.03626"]

"""What people type at a desk: it is read as they meant it, or refused with its cause."""

import json
import re
from io import StringIO

import pandas as pd
import pytest
from openpyxl import Workbook, load_workbook

from platebook import InputError
from platebook.inputs.document import from_text, load
from platebook.inputs.floor_file import read_floor
from platebook.inputs.outline_file import read_outline
from platebook.publish.report_files import write_report
from platebook.workflow.session import checked_config
from support import FLOORS, ONE_CASE, ROOT, environment, platebook, published_files, small_workbook

OUTLINE = """outline: [[0, 0], [4, 0], [4, 5], [0, 5]]
edges: clamped
slab: {thickness: 0.2, E: 30e6, poisson: 0.2}
load: {uniform: 10}
report_at: [1, 2]
"""
FLOOR = "spans: {x: 4, y: 5}\nslab: {D: 2e4, poisson: 0.2}\nsupports: {A: S, B: C}\n"
PLATE = "plate", "CSSC", "--a", 5, "--b", 6, "--h", 0.2, "--E", "30e6", "--poisson", 0.2


@pytest.fixture
def outline(tmp_path):
    (tmp_path / "slab.yaml").write_text(OUTLINE)
    return tmp_path / "slab.yaml"


@pytest.mark.parametrize(
    "title",
    [
        *("Level 2: east", "Bay #3", "Bay # 3", "#3 slab", "Block #A: roof", "Notes:", "50% off"),
        *("[Draft] slab", "@ grid B", "* revised", "- old", "8\" slab: 20' bays", "a\\b: é"),
    ],
)
@pytest.mark.parametrize("comment", ["", "  #mine", " # mine: 2"])
def test_a_title_is_the_rest_of_its_line(title, comment):
    found = from_text(f"title: {title}{comment}\nat: [1, 2]", "mine").plain()
    assert found == {"title": title, "at": ["1", "2"]}


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("title: 'a: #1' #mine", {"title": "a: #1"}),
        ("```yaml\ntitle: a\u200b\n```", {"title": "a"}),
        ("a:\n  b:1\n  c: {d:2, e:[3, 4]}", {"a": {"b": "1", "c": {"d": "2", "e": ["3", "4"]}}}),
        ("title: at\n  12:30", {"title": "at 12:30"}),
        ("loads:\n- name: soil: wet #2", {"loads": [{"name": "soil: wet #2"}]}),
        ("name: [\n  a, b]", {"name": ["a", "b"]}),
        ("title: # none yet", {"title": None}),
        ("title: two\n  lines", {"title": "two lines"}),
        ("a: {\n  title: b, c: d\n}", {"a": {"title": "b", "c": "d"}}),
        ("at: [0, 1], [2, 3]  # two", {"at": [["0", "1"], ["2", "3"]]}),
        ("at: [[0, 1], [2, 3]]", {"at": [["0", "1"], ["2", "3"]]}),
        ("loads: {uniform: 1}, {uniform: 2}", {"loads": [{"uniform": "1"}, {"uniform": "2"}]}),
        ("floors:\n- Bay #2.yaml\n- a.yaml #b.yaml", {"floors": ["Bay #2.yaml", "a.yaml"]}),
        ("floors: L2: east.yaml  # mine", {"floors": "L2: east.yaml"}),
        ("floors:\n- floor: a.yaml", {"floors": [{"floor": "a.yaml"}]}),
    ],
)
def test_yaml_is_read_as_it_was_meant(text, meant):
    assert from_text(text, "mine").plain() == meant


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("x: 4,", "x: 4, 6,", "in brackets"),
        ("x: 4,", "x: 4, 6, 6,", "in brackets"),
        ("x: 4,", "x: [7,200 mm],", "7200 if the comma separates thousands"),
        ("x: 4,", "x: [1,200.5],", "1200.5 if the comma separates thousands"),
        ("B: C", "B: {EI: 1,600,000.5}", "Write 1600000.5 if"),
        ("B: C", "B: {EI:160,000}", "Write 160000 if"),
        ("x: 4,", "x: 4 6,", r"a list as \[a, b\]"),
        ("x: 4,", "x: [4,", "from line 1|line 1"),
        ("slab: {", "slab = {", "a key, a colon"),
        ("B: C", "B: {EI: 160,000}", "160000 if the comma separates thousands, or 160.000 if"),
        ("spans", 'title: "C:\\Users"\nspans', "backslash"),
    ],
)
def test_a_refusal_names_its_cause(old, new, message):
    with pytest.raises(InputError, match=message):
        read_floor(from_text(FLOOR.replace(old, new), "mine"))


def test_none_empties_every_list(tmp_path):
    keys = ("panels", "columns", "loads", "report_at", "joints", "cases", "combinations", "grid")
    emptied = FLOOR + "".join(f"{key}: None\n" for key in keys)
    assert read_floor(from_text(emptied, "f")) == read_floor(from_text(FLOOR, "f"))
    emptied = OUTLINE.replace("[1, 2]", "none") + "holes: NONE"
    assert not any(
        getattr(read_outline(from_text(emptied, "o")), k) for k in ("holes", "report_at")
    )
    (tmp_path / "c.yaml").write_text(ONE_CASE.replace("[]", "none") + "floors: none\n")
    config = checked_config(tmp_path / "c.yaml")
    assert not (config.floors or config.flexibility or config.chapters)


@pytest.mark.parametrize("text", ["1, 2", "(1, 2)", "[1,2]", "[[1, 2]]", "\n- 1, 2", "\n- (1, 2)"])
def test_a_point_in_any_form(text):
    assert read_floor(from_text(f"{FLOOR}report_at: {text}", "f")).report_at == ((1, 2),)


def test_four_words_are_one_pattern_in_a_config(tmp_path):
    (tmp_path / "c.yaml").write_text(ONE_CASE.replace("CSSS", "free, Fixed, pinned, C"))
    assert checked_config(tmp_path / "c.yaml").plates.edges == ("FCSC",)


def test_a_file_of_another_kind_is_sent_to_its_command(cli, outline, tmp_path):
    files = {
        "build": ROOT / "config.yaml",
        "floor": FLOORS / "three-span.yaml",
        "estimate": outline,
    }
    for right, path in files.items():
        for wrong in files.keys() - {right}:
            assert f"Give it to `platebook {right}`" in cli(wrong, path, status=2)
    Workbook().save(tmp_path / "floor.xlsx")
    with pytest.raises(InputError, match="a workbook"):
        load(tmp_path / "floor.xlsx", "floor")


@pytest.mark.parametrize("name", ["=a {b} #1 é's 50%", "bell\a", "latin\udce9", " "])
def test_any_file_name_will_do(cli, tmp_path, name):
    path = tmp_path / f"{name}.yaml"
    try:
        path.write_text(OUTLINE)
    except (OSError, UnicodeError):
        pytest.skip("this file system has no such names")
    title = json.loads(cli("estimate", path, "--json"))["title"]
    _, book = write_report(tmp_path, name, b"", small_workbook(title))
    assert load_workbook(book).properties.title == title
    path.write_text(FLOOR)
    (tmp_path / "c.yaml").write_text(ONE_CASE + f"floors: [{json.dumps(path.name)}]")
    assert checked_config(tmp_path / "c.yaml").floors[0].floor.title == title


def test_a_negative_load_in_any_spelling_and_a_load_in_any_case(cli):
    down, up = (
        pd.read_csv(StringIO(cli(*PLATE, "--q", q, "--load", "Hydrostatic", "--csv")))
        for q in ("9000", "-9e3")
    )
    centre = (down.row == "w_centre") & (down.column == "value")
    assert down.value[centre].item() == -up.value[centre].item() > 0
    assert set(down.load) == {"hydrostatic"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((*PLATE, "--q", 0), "--q: the load is zero"),
        ((*PLATE, "--q", 9, "--q", 3), "--q is given twice, as 9 and as 3"),
        ((*PLATE, "--q", 9, "--thickness", 0.3), "--thickness is given twice"),
        ((*PLATE, "--q", 9, "kPa"), 'in quotes: "9 kPa"'),
        ((*PLATE, "--q", "9 kPa"), "--units kN-m|--units or"),
        ((*PLATE, "--q", "9 kN", "--units", "kN-m"), "another kind"),
        ((*PLATE, "--q", 9, "--unist", "kN-m"), "Did you mean '--units'"),
        (("build", "--", "--configfile", "a.yaml"), "name the config before the --"),
        (("build", "--cores", 1, "--", "-c2"), "--cores is given twice"),
        (("build", "--", "--config", "title=a", "-C", "title=b"), "title: this is given twice"),
        (("floor", "my", "floor.yaml"), "needs double quotes"),
    ],
)
def test_a_slip_on_the_command_line(cli, arguments, message):
    assert re.search(message, cli(*arguments, status=2))


def test_config_entries_keep_their_text_and_merge_with_the_file(tmp_path):
    (tmp_path / "f.yaml").write_text(FLOOR.replace("x: 4", "x: 48 in"))
    (tmp_path / "c.yaml").write_text(ONE_CASE + "design: {edges: CCCC}\nfloors: f.yaml")
    entries = "edition=1.10", "title=Bay # a: b", "design={poisson_ratios: 1/4}"
    config = checked_config(tmp_path / "c.yaml", entries, "kip-ft")
    assert (config.edition, config.title) == ("1.10", "Bay # a: b")
    assert (config.design.edges, config.design.poisson_ratios) == (("CCCC",), (0.25,))
    assert config.floors[0].floor.size == (4, 5) and config.floors[0].floor.units == "kip-ft"


def test_redirected_output_is_utf_8_whatever_the_code_page():
    env = environment(PYTHONIOENCODING="cp1252")
    assert "ν = 0.2" in platebook("plate", "SSSS", "--poisson", 0.2, "--at", 0, 0, env=env).stdout


def save_a_workbook(path):
    Workbook().save(path)


def annotate(path):
    book = load_workbook(path)
    book.worksheets[0]["H1"] = "checked"
    book.save(path)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("slab.xlsx", save_a_workbook),
        ("slab.xlsx", annotate),
        ("slab.xlsx", lambda path: path.write_text("mine")),
        ("slab.html", lambda path: path.write_text("mine")),
        ("slab.html", lambda path: path.write_bytes(path.read_bytes().replace(b"<h1>", b"<h1>!"))),
    ],
)
def test_a_report_replaces_only_an_untouched_report(tmp_path, name, change):
    def write(title):
        page = b'<meta name="generator" content="platebook"><h1>' + title.encode()
        write_report(tmp_path, "slab", page, small_workbook(title))
        return published_files(tmp_path)

    assert write("first")[name] != write("second")[name]
    change(tmp_path / name)
    mine = published_files(tmp_path)
    with pytest.raises(InputError, match=f"{name}: platebook did not write"):
        write("third")
    assert published_files(tmp_path) == mine and len(mine) == 2

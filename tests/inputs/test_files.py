"""Config, floor and outline files, as people really save and mistype them."""

import json
import re

import pytest

from platebook import InputError
from platebook.inputs.config_file import resolved
from platebook.inputs.document import load
from platebook.inputs.floor_file import read_floor
from platebook.inputs.outline_file import read_outline
from platebook.workflow.session import checked_config, stored_config
from support import DATA, ROOT

CONFIG = "title: Béton\nedges: [CCSF]\naspect_ratios: [1.5]\npoisson_ratios: [0.2]\n"
FLOOR = """title: Béton
spans: {x: [1.5], y: [2]}
slab: {thickness: 0.2, E: 30000000, poisson: 0.2}
columns: all
"""
OUTLINE = """title: Béton
outline: [[0, 0], [1.5, 0], [0, 2]]
edges: clamped
slab: {thickness: 0.2, E: 30000000, poisson: 0.2}
load: {uniform: 1}
"""
READERS = {
    CONFIG: checked_config,
    FLOOR: lambda path: read_floor(load(path, "floor")),
    OUTLINE: lambda path: read_outline(load(path, "outline")),
}
each_kind = pytest.mark.parametrize("clean", READERS, ids=["config", "floor", "outline"])


@pytest.fixture
def read(tmp_path):
    def read(clean, text=None, encoding="utf-8"):
        path = tmp_path / "mine.yaml"
        path.write_bytes((clean if text is None else text).encode(encoding))
        return READERS[clean](path)

    return read


@each_kind
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings_and_line_ends(read, clean, encoding):
    assert read(clean, clean.replace("\n", "\r\n"), encoding) == read(clean)


@pytest.mark.parametrize(
    ("clean", "old", "new"),
    [
        (CONFIG, "é", "e\u0301"),
        (CONFIG, "CCSF", "ccsf"),
        (CONFIG, "CCSF", "C-C-S-F"),
        (CONFIG, "CCSF", "CCSF, ccsf"),
        (CONFIG, "[CCSF]", "{top: fixed, right: clamped, bottom: simple, left: free}"),
        (CONFIG, "[1.5]", "3/2"),
        (CONFIG, "[1.5]", "['1.5', 1.50, 15e-1]"),
        (CONFIG, "[1.5]", "{from: 1.5, to: 1.55, step: 0.1}"),
        (FLOOR, "30000000", "30e6"),
        (FLOOR, "[1.5]", "'3/2'"),
        (FLOOR, "all", "[A1, a2, B1, B2, B2]"),
        (OUTLINE, "30000000", '"3E7"'),
        (OUTLINE, "clamped", "[fixed, C, Clamped]"),
    ],
    ids=lambda text: text[:24],
)
def test_other_spellings(read, clean, old, new):
    assert read(clean, clean.replace(old, new)) == read(clean)


@each_kind
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("title", "titel", r"line 1: titel: unknown key. Did you mean 'title'"),
        ("Béton", "a\ntitle: b", r"line 2.*'title' is repeated"),
        ("Béton", "\n\t- a", r"line 2: a tab"),
        ("1.5", ".nan", r"line \d: .*found '.nan'"),
        ("1.5", "1,5", r"line \d: .*decimal comma"),
        (r"0\.2(?=[]}])", "0,2", "decimal comma"),
        (r"0\.2(?=[]}])", "20", r"poisson.*found '20'.*from 0 to 0.5"),
        ("Béton", "!!python/object/apply:os.getcwd []", "tags are not allowed"),
        ("title", "__use_yte__: true\ntitle", "__use_yte__: unknown key"),
        ("Béton", "[" * 50 + "]" * 50, "nesting"),
        ("Béton", "x" * 1_000_001, "larger than the limit"),
    ],
    ids=lambda text: text[:24],
)
def test_mistakes_are_named(read, clean, old, new, message):
    with pytest.raises(InputError, match=rf"mine\.yaml.*{message}"):
        read(clean, re.sub(old, new, clean))


@each_kind
def test_an_empty_file(read, clean):
    with pytest.raises(InputError, match="empty"):
        read(clean, "# nothing\n")


def test_an_alias_bomb_is_refused_unexpanded(read):
    levels = [f"k{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]" for n in range(9)]
    with pytest.raises(InputError, match="aliases included"):
        read(CONFIG, "\n".join(["k0: &a0 x", *levels]))


@pytest.mark.parametrize(
    ("clean", "old", "new", "message"),
    [
        (CONFIG, "CCSF", "FFSF", "FFSF is unstable"),
        (CONFIG, "1.5", "11", "from 0.1 to 10"),
        (CONFIG, "[1.5]", "{from: 1, to: 2, step: 1e-9}", "1 to 200 values"),
        (CONFIG, "title: Béton", "edge_points: 1000", "from 1 to 15"),
        (CONFIG, "title: Béton", "floors: gone.yaml", "gone.yaml: cannot read"),
        (FLOOR, "1.5", "-1.5", r"spans\.x: found '-1.5'; expected a positive"),
        (FLOOR, "[1.5], y: [2]", f"{[1] * 60}, y: {[1] * 60}", "3,600 panels; the limit"),
    ],
    ids=lambda text: text[:24],
)
def test_limits(read, clean, old, new, message):
    with pytest.raises(InputError, match=message):
        read(clean, clean.replace(old, new))


def test_a_floor_that_is_a_mechanism_is_refused_before_any_work(read, tmp_path):
    (tmp_path / "loose.yaml").write_text(FLOOR.replace("all", "[A1]"), "utf-8")
    with pytest.raises(InputError, match=r"loose\.yaml.*mechanism"):
        read(CONFIG, CONFIG + "floors: loose.yaml")


@pytest.mark.parametrize(
    "path", [ROOT / "config.yaml", ROOT / "examples/config.yaml", DATA / "handbook.yaml"]
)
def test_a_resolved_config_reads_back_as_itself(path):
    config = checked_config(path)
    assert stored_config(json.dumps(resolved(config))) == config

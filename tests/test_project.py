"""The project keeps to its own rules."""

import ast
import re
import shlex

import pytest

from platebook.tables.notation import CSV_COLUMNS
from support import ROOT

PACKAGE = ROOT / "pipeline" / "platebook"
MAY_IMPORT = {
    "structure": set(),
    "inputs": {"structure"},
    "mechanics": {"structure"},
    "tables": {"structure", "inputs", "mechanics"},
    "publish": {"structure", "mechanics", "tables"},
    "api": {"structure", "inputs", "mechanics", "tables"},
    "workflow": {"structure", "inputs", "mechanics", "tables", "publish"},
}
DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_data_flows_one_way(layer):
    trees = (ast.parse(path.read_bytes()) for path in (PACKAGE / layer).rglob("*.py"))
    modules = {n.module for tree in trees for n in ast.walk(tree) if isinstance(n, ast.ImportFrom)}
    used = {name.split(".")[1] for name in modules if name.startswith("platebook.")}
    assert used - {layer, "errors", "paths", "process"} <= MAY_IMPORT[layer]


@pytest.mark.parametrize("path", DOCS, ids=lambda path: path.name)
def test_the_docs_links_and_examples_work(path, cli, tmp_path, monkeypatch):
    text = path.read_text("utf-8")
    assert all((path.parent / link).exists() for link in re.findall(r"\]\(([^)#]+)", text))
    monkeypatch.chdir(tmp_path)
    cli("init")
    for line in re.findall(r"^platebook ((?:table|plate|floor|estimate) .*)", text, re.MULTILINE):
        assert cli(*shlex.split(line, comments=True))
    for code in re.findall(r"```python\n(import platebook.*?)```", text, re.DOTALL):
        exec(code, {})


def test_the_csv_columns_are_documented():
    text = (ROOT / "docs/releases.md").read_text("utf-8")
    assert all(f"| `{name}` |" in text for name in CSV_COLUMNS)

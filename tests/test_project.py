"""The project keeps to its own rules."""

import ast
import re
import shlex
from collections import Counter
from graphlib import TopologicalSorter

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


def imported_modules(path):
    """Those inside functions and under TYPE_CHECKING count too."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom):
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


@pytest.fixture(scope="module")
def imports():
    """Each module's own. The top of the package is left out: it imports on first use."""
    paths = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(
            ".__init__"
        ): path
        for path in PACKAGE.rglob("*.py")
    }
    del paths["platebook"]
    return {name: set(imported_modules(path)) & set(paths) - {name} for name, path in paths.items()}


def test_no_modules_import_each_other(imports):
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports) > 100


def test_the_converged_solvers_import_no_historic_method(imports):
    solvers = (f"platebook.mechanics.{folder}" for folder in ("floors", "plates", "readout"))
    for solver in solvers:
        used = {module for name in imports if name.startswith(solver) for module in imports[name]}
        assert used and not [module for module in used if ".historic" in module]


def test_no_two_source_files_share_a_name():
    paths = (p for top in ("pipeline", "tests", "benchmarks") for p in (ROOT / top).rglob("*.py"))
    names = Counter(path.name for path in paths if not path.name.startswith("__"))
    assert [name for name, count in names.items() if count > 1] == []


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

"""A bare `snakemake`, in a copy of the checkout."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from support import ONE_CASE, ROOT, published_files


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "a checkout é"
    for name in ("pipeline", "templates", "profiles", "reference", "examples"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "Snakefile", folder)
    (folder / "config.yaml").write_text(ONE_CASE)
    return folder


def snakemake(folder, *arguments, status=0):
    bare = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    line = [sys.executable, "-m", "snakemake", *arguments]
    done = subprocess.run(line, cwd=folder, env=bare, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def rules_due(folder):
    return set(re.findall(r"^(?:local)?rule (\w+):", snakemake(folder, "-n"), re.MULTILINE)) - {
        "all"
    }


def test_only_what_depends_on_an_edit_is_rebuilt(checkout):
    assert "index.html" in snakemake(checkout)
    snakemake(checkout, "--forcerun", "release")
    assert "Nothing to be done" in snakemake(checkout)
    rendering = {"pages", "front", "workbooks", "lookup", "release"}
    edits = [
        ("config.yaml", "# a comment", set()),
        ("config.yaml", "title: Another", rendering),
        ("templates/table.html", "<!-- -->", {"pages", "front", "release"}),
        ("pipeline/platebook/publish/excel/book.py", "#", {"workbooks", "lookup", "release"}),
        ("pipeline/platebook/mechanics/axis.py", "#", rendering | {"solve"}),
        ("results/data/design-CSSS-nu0.2.csv", "", {"release"}),
    ]
    for name, addition, due in edits:
        before = (checkout / name).read_bytes()
        (checkout / name).write_bytes(before + addition.encode())
        assert rules_due(checkout) == due, name
        (checkout / name).write_bytes(before)


def test_a_configfile_replaces_the_shipped_config(checkout):
    shutil.copy(ROOT / "config.yaml", checkout)
    (checkout / "mine.yaml").write_text(ONE_CASE)
    snakemake(checkout, "--cores", "1", "--configfile", "mine.yaml")
    data = {name for name in published_files(checkout / "results") if name.startswith("data/")}
    ids = ("converged-CSSS-r1-nu0.2-n5", "grid-CSSS-r1-nu0.2", "design-CSSS-nu0.2")
    assert data == {f"data/{id}.csv" for id in ids}


def test_a_bad_config_exits_2_before_any_work(checkout):
    (checkout / "config.yaml").write_text(ONE_CASE.replace("CSSS", "FFSF"))
    printed = snakemake(checkout, status=2)
    assert "config.yaml, line 1: edges: FFSF is unstable" in printed and "Traceback" not in printed
    assert not (checkout / "results").exists()


def test_a_failure_names_the_case_and_its_log(checkout):
    with (checkout / "pipeline/platebook/mechanics/values.py").open("a") as file:
        file.write("ACCURACY['moment'] = 0\n")
    printed = snakemake(checkout, status=1)
    log = re.search("failed: .*CSSS-r1-nu0.2: .* did not converge.*\n  Log: (.*)", printed)[1]
    assert "Traceback" in (checkout / log).read_text()

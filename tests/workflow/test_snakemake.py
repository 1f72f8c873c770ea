"""A bare `snakemake`, in a copy of the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from support import ONE_CASE, ROOT, published_files

BARE = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "a checkout é"
    for name in ("pipeline", "templates", "profiles", "reference", "examples"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "Snakefile", folder)
    (folder / "config.yaml").write_text(ONE_CASE)
    return folder


def snakemake(folder, *arguments, status=0):
    line = [sys.executable, "-m", "snakemake", *arguments]
    done = subprocess.run(line, cwd=folder, env=BARE, capture_output=True, encoding="utf-8")
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def rules_due(folder):
    return set(re.findall(r"^(?:local)?rule (\w+):", snakemake(folder, "-n"), re.MULTILINE)) - {
        "all"
    }


def test_only_what_depends_on_an_edit_is_rebuilt(checkout):
    assert "index.html" in snakemake(checkout, "results/handbook/index.html")
    snakemake(checkout, "--forcerun", "release")
    assert "Nothing to be done" in snakemake(checkout)
    rendering = {"pages", "front", "workbooks", "lookup", "release"}
    edits = [
        ("config.yaml", "# a comment", set()),
        ("config.yaml", "title: Another", rendering),
        ("templates/table.html", "<!-- -->", {"pages", "front", "release"}),
        ("pipeline/platebook/publish/sketches.py", "#", rendering),
        ("pipeline/platebook/publish/excel/book.py", "#", {"workbooks", "lookup", "release"}),
        ("pipeline/platebook/mechanics/arrays.py", "#", rendering | {"solve"}),
        ("results/data/design-CSSS-nu0.2.csv", "", {"release"}),
    ]
    for name, addition, due in edits:
        before = (checkout / name).read_bytes()
        (checkout / name).write_bytes(before + addition.encode())
        assert rules_due(checkout) == due, name
        (checkout / name).write_bytes(before)


def test_a_new_poisson_ratio_solves_and_renders_only_its_own(checkout):
    def build(ratios, *arguments):
        design = f"design: {{poisson_ratios: {ratios}, loads: uniform}}"
        (checkout / "config.yaml").write_text(ONE_CASE + design)
        printed = snakemake(checkout, *arguments)
        logs = checkout.glob("results/.build/logs/ahead/*")
        solved = [log.read_text().splitlines()[-1].partition(",")[0] for log in logs]
        return solved, set(re.findall(r"name=(design-[^,]*)", printed))

    assert build([0, 0.2]) == (["2 solved"], {"design-nu0", "design-nu0.2"})
    assert build([0, 0.2, 0.3]) == (["1 solved"], {"design-nu0.3"})
    assert not rules_due(checkout)
    assert build([0, 0.2, 0.3], "-R", "solve", "--until", "solve")[0] == ["3 solved"]


def test_snakemakes_own_habits(checkout):
    """A config file, --config, -F, --report and --delete-all-output, on one build."""
    shutil.copy(ROOT / "config.yaml", checkout)
    (checkout / "mine.yaml").write_text(ONE_CASE)
    out, mine = checkout / "results", ("--configfile", "mine.yaml", "--config", "edition=1.10")
    snakemake(checkout, "--cores", "1", *mine)
    files = published_files(out)
    ids = ("converged-CSSS-r1-nu0.2-n5", "grid-CSSS-r1-nu0.2", "design-CSSS-nu0.2")
    ids += ("carry-over-CSSS-nu0.2",)
    assert {name for name in files if name.startswith("data/")} == {f"data/{i}.csv" for i in ids}
    assert json.loads(files["manifest.json"])["edition"] == "1.10"
    assert "Missing metadata" not in snakemake(checkout, "--report", "report.html", *mine)

    logs = {path: path.read_bytes() for path in out.glob(".build/logs/solve/*")}
    for path in logs:
        path.unlink()
    snakemake(checkout, "-F", "--until", "solve", *mine)
    assert logs and all(path.read_bytes() == log for path, log in logs.items())  # as many solved

    (out / "data/mine.csv").write_text("mine")
    (out / "workbooks/lookup.xlsx").write_text("my inputs")
    snakemake(checkout, "--delete-all-output", *mine)
    assert set(published_files(out)) == {"data/mine.csv", "workbooks/lookup.xlsx"}
    assert not [path for end in ("pickle", "zip", "done") for path in out.rglob(f"*.{end}")]


def test_the_only_lint_is_that_rules_have_no_conda_environment(checkout):
    found = re.findall(r"^ +\* (.*)", snakemake(checkout, "--lint", status=1), re.MULTILINE)
    assert found and all("conda environment" in lint for lint in found)


def test_a_bad_config_exits_2_before_any_work(checkout):
    (checkout / "config.yaml").write_text(ONE_CASE.replace("CSSS", "FFSF"))
    printed = snakemake(checkout, status=2)
    assert "config.yaml, line 1: edges: FFSF is unstable" in printed and "Traceback" not in printed
    assert not (checkout / "results").exists()


def test_a_failure_names_the_case_and_its_log(checkout):
    with (checkout / "pipeline/platebook/structure/quantities.py").open("a") as file:
        file.write("ACCURACY['moment'] = 1e-30\n")
    printed = snakemake(checkout, status=1)
    log = re.search("failed: .*CSSS-r.*-nu0.2: .* did not converge.*\n  Log: (.*)", printed)[1]
    assert "Traceback" in (checkout / log).read_text("utf-8")


def test_a_failure_ends_the_build_when_nobody_is_reading(checkout):
    with (checkout / "pipeline/platebook/workflow/solving.py").open("a") as file:
        file.write("import os, time\nwhile not os.path.exists('go'): time.sleep(0.01)\n1 / 0\n")
    line, pipe = [sys.executable, "-m", "snakemake", "--cores", "1"], subprocess.PIPE
    build = subprocess.Popen(line, cwd=checkout, env=BARE, stdout=pipe, stderr=subprocess.STDOUT)
    try:
        next(text for text in build.stdout if b"rule solve" in text)
        build.stdout.close()
        (checkout / "go").touch()
        assert build.wait(300) == 1
    finally:
        (checkout / "go").touch()
        build.kill()

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each of hundreds of jobs compiles the package

import pytest
from filelock import FileLock

from platebook.cli import main
from support import DATA, FORMAT1, platebook


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"tiny", "handbook"} & set(item.fixturenames):
            item.add_marker("built")


def built_once(tmp_path_factory, name, config):
    """Parallel test processes share one build. Tests must not change it."""
    base = tmp_path_factory.getbasetemp()
    out = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / name
    with FileLock(f"{out}.lock"):
        if not (out / "platebook-release.zip").exists():
            platebook("build", config, "--out", out)
    return out


@pytest.fixture(scope="session")
def tiny(tmp_path_factory):
    return built_once(tmp_path_factory, "tiny", FORMAT1 / "config.yaml")


@pytest.fixture(scope="session")
def handbook(tmp_path_factory):
    """A release with every kind of page and sheet."""
    return built_once(tmp_path_factory, "handbook", DATA / "handbook.yaml")


@pytest.fixture
def cli(capsys):
    """Run the command in this process. Return what it printed, or its complaint."""

    def run(*arguments, status=0):
        try:
            code = main(list(map(str, arguments)))
        except SystemExit as end:
            code = end.code
        printed = capsys.readouterr()
        assert code == status, printed
        return printed.err if status == 2 else printed.out

    return run

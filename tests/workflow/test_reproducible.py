"""The same config gives the same bytes, however and wherever it is built."""

import os
import shlex
import site
import subprocess
import sys
import sysconfig
import venv
from zipfile import ZipFile

import pytest

from platebook.publish.release.compare import release_changes
from platebook.publish.release.reader import Release
from support import FORMAT1, ROOT, environment, platebook, published_files


def test_a_wheel_in_an_odd_place_gives_the_same_bytes(tiny, tmp_path):
    home = tmp_path / "R&D env é"
    venv.create(home, symlinks=os.name != "nt")
    packages = home / sysconfig.get_path("purelib", vars={"base": "."})
    (packages / "libraries.pth").write_text("\n".join(site.getsitepackages()), "utf-8")
    wheel = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(wheel, cwd=ROOT, check=True, capture_output=True)
    ZipFile(next(tmp_path.glob("*.whl"))).extractall(packages)

    odd = environment(PYTHONPATH="", TZ="Pacific/Chatham", LC_ALL="C", PYTHONHASHSEED="7")
    out = tmp_path / "résultats {x} $HOME 'a' [1]"
    line = [
        home / ("Scripts/python.exe" if os.name == "nt" else "bin/python"),
        "-m",
        "platebook",
        "build",
        FORMAT1 / "config.yaml",
    ]
    subprocess.run([*line, "--out", out, "--cores", "1"], cwd=home, env=odd, check=True)
    assert published_files(out) == published_files(tiny)


@pytest.mark.skipif(os.name == "nt", reason="the submit script needs sh")
def test_a_cluster_gives_the_same_bytes(tiny, tmp_path):
    """The Slurm profile's groups and resources, with a submit script in place of Slurm."""
    submit = tmp_path / "submit.sh"
    submit.write_text('echo job >> "$0.jobs"\nsh "$1" > "$0.$$.log" 2>&1 &\necho $!\n')
    options = ["--profile", ROOT / "profiles/slurm", "--executor", "cluster-generic"]
    options += ["--cluster-generic-submit-cmd", f"sh {shlex.quote(str(submit))}"]
    options += ["--seconds-between-status-checks", 1]
    platebook("build", FORMAT1 / "config.yaml", "--out", tmp_path / "out", "--", *options)
    assert published_files(tmp_path / "out") == published_files(tiny)
    assert 1 < len((tmp_path / "submit.sh.jobs").read_text().split()) < 10


def test_a_fresh_build_agrees_with_the_kept_release_to_its_last_digit(tiny):
    changes = release_changes(Release(FORMAT1 / "release.zip"), Release(tiny))
    (corrected,) = [c for c in changes if not c.last_digit and c.kind != "added"]
    # It gave a shear stress for a panel in which a line load ends, where that is infinite.
    assert corrected.table == "floor-floor-stresses" and corrected.withdrawn


def test_format_1_is_still_read(cli):
    printed = cli("verify", FORMAT1 / "release.zip", "--recompute", "--sample", "all")
    assert "Do not use them:\nchanged floor-floor-stresses" in printed and "OK" in printed
    assert "Tiny floor" in cli("floor", FORMAT1 / "floor.yaml")

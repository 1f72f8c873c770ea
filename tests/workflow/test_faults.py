"""After any interruption, the same command finishes the job."""

import os
import resource
import shutil
import signal
import subprocess
import time
from itertools import count
from pathlib import Path
from zipfile import ZipFile

import pytest

from platebook.publish.release.reader import Release
from platebook.publish.release.writer import write_release
from support import FORMAT1, ONE_CASE, command, environment, platebook, published_files

ZIP = "platebook-release.zip"


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_build_is_finished_and_a_second_one_is_refused_meanwhile(tiny, tmp_path, stop):
    arguments = "build", FORMAT1 / "config.yaml", "--out", tmp_path
    build = subprocess.Popen(
        command(*arguments),
        env=environment(),
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        while not list(tmp_path.glob(".build/workbooks/.*.partial")):
            assert build.poll() is None
            time.sleep(0.005)
        os.killpg(build.pid, signal.SIGSTOP)
        assert "in use by another build" in platebook(*arguments, status=2).stderr
    finally:
        os.killpg(build.pid, stop)
        os.killpg(build.pid, signal.SIGCONT)
    assert build.wait() != 0
    platebook(*arguments)
    assert published_files(tmp_path) == published_files(tiny)
    assert not list(tmp_path.rglob("*.partial"))


def test_a_failed_write_keeps_the_last_release(tiny, tmp_path):
    """A limit on the size of files stands in for a full disk."""
    out = tmp_path / "out"
    (tmp_path / "config.yaml").write_text(ONE_CASE)
    platebook("build", "--out", out, cwd=tmp_path)
    before = published_files(out)

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, [(tiny / ZIP).stat().st_size - 1000] * 2)

    arguments = "build", FORMAT1 / "config.yaml", "--out", out
    assert "File too large" in platebook(*arguments, preexec_fn=limit, status=1).stderr
    assert published_files(out) == before
    platebook(*arguments)
    assert published_files(out) == published_files(tiny)


def test_a_release_that_is_cut_off_at_any_step_is_mended_by_the_next(tmp_path, monkeypatch):
    def release(out, *names):
        with ZipFile(tmp_path / "part.zip", "w") as part:
            for name in names:
                part.writestr(f"data/{name}", "".join(names))
        list(write_release(out, [tmp_path / "part.zip"], {"edition": "1"}, "".join(names), 1))

    release(tmp_path / "clean", "a", "d")
    replace = Path.replace
    for allowed in count():
        out, steps = tmp_path / "out", iter(range(allowed))
        shutil.rmtree(out, ignore_errors=True)
        release(out, "a", "b")
        with monkeypatch.context() as patch:
            patch.setattr(Path, "replace", lambda *paths, s=steps: (next(s), replace(*paths))[1])
            try:
                release(out, "a", "c")
                break
            except (
                RuntimeError,
                StopIteration,
            ):  # a generator makes one of the other
                assert not list(Release(out / ZIP).faults())
        release(out, "a", "d")
        assert published_files(out) == published_files(tmp_path / "clean")
    assert allowed > 5

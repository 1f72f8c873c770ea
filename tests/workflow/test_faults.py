"""After any interruption, the same command finishes the job."""

import os
import shutil
import signal
import subprocess
import time
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from zipfile import ZipFile

import psutil
import pytest

from platebook.publish.release.reader import Release
from platebook.publish.release.writer import write_release
from platebook.publish.report_files import write_report
from support import FORMAT1, command, environment, platebook, published_files, small_workbook

ZIP = "platebook-release.zip"


def frozen(process):
    """Suspend a process and all that it has started, and return them."""
    with suppress(psutil.NoSuchProcess):
        process.suspend()
        return [process, *(one for child in process.children() for one in frozen(child))]
    return []


@pytest.mark.parametrize("how", ["interrupt", "kill"])
def test_a_stopped_build_is_finished_and_a_second_one_is_refused_meanwhile(tiny, tmp_path, how):
    if how == "interrupt" and os.name == "nt":
        pytest.skip("Windows sends Ctrl-C to the whole console, tests included")
    arguments = "build", FORMAT1 / "config.yaml", "--out", tmp_path
    ignored = signal.signal(signal.SIGINT, signal.default_int_handler)  # or the child inherits it
    build = subprocess.Popen(command(*arguments), env=environment())
    signal.signal(signal.SIGINT, ignored)
    while not list(tmp_path.glob(".build/workbooks/.*.partial")):
        assert build.poll() is None
        time.sleep(0.005)
    family = frozen(psutil.Process(build.pid))
    try:
        assert "in use by another build" in platebook(*arguments, status=2).stderr
    finally:
        for process in family:
            with suppress(psutil.NoSuchProcess):
                process.kill() if how == "kill" else process.send_signal(signal.SIGINT)
                process.resume()
    assert build.wait() != 0
    platebook(*arguments)
    assert published_files(tmp_path) == published_files(tiny)
    assert not list(tmp_path.rglob("*.partial"))


def release(out, *names):
    with ZipFile(part := out.parent / "part.zip", "w") as archive:
        for name in names:
            archive.writestr(f"data/{name}", "".join(names))
    return list(write_release(out, [part], {"edition": "1"}, "".join(names), 1))


@pytest.mark.parametrize("room", range(5))
def test_a_full_disk_keeps_the_last_release(tmp_path, monkeypatch, room):
    """The new zip, the journal and each new file are written in turn."""
    out, writes, opened = tmp_path / "out", count(), Path.open

    def filling(path, mode="r", *more, **named):
        file = opened(path, mode, *more, **named)
        if "w" in mode and next(writes) >= room:
            file.close()
            raise OSError("No space left on device")
        return file

    release(out, "a", "b")
    before = published_files(out)
    with monkeypatch.context() as patch, pytest.raises(OSError, match="No space"):
        patch.setattr(Path, "open", filling)
        release(out, "a", "c")
    assert published_files(out) == before and not list(out.rglob("*.partial"))


@contextmanager
def held_open(held, monkeypatch):
    """On Windows an open file can be neither moved nor replaced. Elsewhere, pretend so."""
    replace = Path.replace

    def resisting(*paths):
        if held in paths:
            raise PermissionError(13, "Access is denied")
        return replace(*paths)

    with held.open("rb"), monkeypatch.context() as patch:
        if os.name != "nt":
            patch.setattr(Path, "replace", resisting)
        yield


@pytest.mark.parametrize("name", ["data/a", "data/gone", "data/z", "SHA256SUMS", ZIP])
def test_a_file_that_is_open_in_excel_is_named_and_the_release_stays_whole(
    tmp_path, monkeypatch, name
):
    out = tmp_path / "out"
    release(out, "a", "gone", "z")
    before = published_files(out)
    with held_open(out / name, monkeypatch), pytest.raises(OSError, match="close it") as refusal:
        release(out, "a", "new", "z")
    assert str(out / name) in str(refusal.value) and published_files(out) == before
    assert release(out, "a", "new", "z") == release(tmp_path / "clean", "a", "new", "z") == []
    assert published_files(out) == published_files(tmp_path / "clean")


def test_a_report_that_is_open_in_excel_keeps_its_page(tmp_path, monkeypatch):
    book = small_workbook("Mine")
    write_report(tmp_path, "slab", b"first", book)
    before = published_files(tmp_path)
    with held_open(tmp_path / "slab.xlsx", monkeypatch), pytest.raises(OSError, match="close it"):
        write_report(tmp_path, "slab", b"second", book)
    assert published_files(tmp_path) == before


def test_a_release_that_is_cut_off_at_any_step_is_mended_by_the_next(tmp_path, monkeypatch):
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

import json
import re
import shutil
from hashlib import sha256
from io import BytesIO
from zipfile import ZipFile

import pytest

from platebook.publish.archive import read_zip, write_zip
from platebook.publish.release.writer import write_release
from support import ONE_CASE, platebook, published_files

ZIP, DATA = "platebook-release.zip", "data/converged-CSSF-r1-nu0.2-n3.csv"


@pytest.fixture
def copy(tiny, tmp_path):
    return shutil.copytree(tiny, tmp_path / "copy", ignore=shutil.ignore_patterns(".build", ZIP))


def forge(folder, name, old, new):
    """Change a file, and its checksum to match."""
    before = (folder / name).read_bytes()
    after = re.sub(old, new, before, count=1)
    assert after != before
    (folder / name).write_bytes(after)
    sums = (folder / "SHA256SUMS").read_text()
    (folder / "SHA256SUMS").write_text(
        sums.replace(*(sha256(d).hexdigest() for d in (before, after)))
    )


def test_the_zip_is_the_folder_and_the_manifest_describes_it(tiny, cli):
    files, archive = published_files(tiny), ZipFile(tiny / ZIP)
    del files[ZIP]
    assert {name: archive.read(name) for name in archive.namelist()} == files
    manifest = json.loads(files["manifest.json"])
    assert (manifest["format_version"], manifest["edition"]) == (1, "1.0")
    assert manifest["config"]["design"]["poisson_ratios"] == [0.2]
    assert {"platebook", "numpy", "scipy"} <= set(manifest["versions"])
    errors = [t["error"] for t in manifest["tables"] if t["id"].startswith(("conv", "grid", "des"))]
    assert min(errors) > 0 and max(errors) <= 2e-3
    assert "OK" in cli("verify", tiny) and "same tables" in cli("diff", tiny, tiny / ZIP)


def test_a_copied_member_has_the_bytes_of_one_that_is_compressed_again(tmp_path):
    members = [("é.csv", b"1,2\n" * 999), ("empty", b""), ("a.xlsx", bytes(range(256)) * 9)]
    with (tmp_path / "part.zip").open("wb") as file:
        write_zip(file, members)
    first, second, last = read_zip(tmp_path / "part.zip")
    assert [member[:2] for member in (first, second, last)] == members
    write_zip(copy := BytesIO(), [first[::2], second[:2], last[::2]])
    assert copy.getvalue() == (tmp_path / "part.zip").read_bytes()


def test_verify_names_changed_and_missing_files(copy, cli):
    (copy / DATA).write_text("other")
    (copy / "handbook/index.html").unlink()
    printed = cli("verify", copy, status=1)
    assert f"{DATA} does not match" in printed and "index.html is missing" in printed


def test_recompute_and_diff_find_a_wrong_number_with_a_right_checksum(tiny, copy, cli):
    forge(copy, DATA, rb",K,T1,T1,[\d.]+", b",K,T1,T1,99.5")
    assert "OK" in cli("verify", copy)
    change = r"changed converged-CSSF-r1-nu0.2-n3-K: largest change .* at row T1, column T1"
    assert re.search(change, cli("verify", copy, "--recompute", status=1))
    assert re.search(change, cli("diff", tiny, copy, status=1))


def test_diff_lists_what_is_new_apart_from_what_has_changed(tmp_path, cli):
    def release(name, **files):
        head = "table,row,column,value,multiplier\n"
        with ZipFile(tmp_path / "part.zip", "w") as part:
            for file, rows in files.items():
                part.writestr(f"data/{file}.csv", head + "".join(f"{r},\n" for r in rows.split()))
        list(write_release(tmp_path / name, [tmp_path / "part.zip"], {"edition": "1"}, name, 1))
        return tmp_path / name

    old = release(
        "old", a="wide,1,w,0.5 both,1,w,0.50 moved,1,w,7 fine,1,w,0.12 cut,1,w,1 cut,2,w,1"
    )
    new = release(
        "new",
        a="wide,1,w,0.5 wide,1,V,2 both,1,w,0.75 both,2,w,1 fine,1,w,0.123 cut,1,w,1",
        b="moved,1,w,7 fresh,1,w,1",
    )
    *groups, tally = cli("diff", old, new, status=1).split("\n\n")
    assert [group.splitlines()[1:] for group in groups] == [
        ["added   fresh"],
        ["gained  wide: column V", "gained  both: row 2"],
        ["changed fine: largest change 0.003, from 0.12 to 0.123 at row 1, column w"],
        [
            "changed both: largest change 0.25, from 0.50 to 0.75 at row 1, column w",
            "changed cut: lost row 2",
        ],
    ]
    assert tally.startswith("Tables: 1 added, 0 removed, 3 changed.")


def test_a_later_format_and_a_name_outside_the_release_are_refused(copy, cli):
    forge(copy, "manifest.json", rb'"format_version": 1', b'"format_version": 2')
    assert "install a later one" in cli("verify", copy, status=2)
    (copy / "SHA256SUMS").write_text(f"{'0' * 64}  ../elsewhere\n")
    assert "inside the release" in cli("verify", copy, status=2)


def test_cases_come_and_go_and_the_users_files_stay(tmp_path, cli):
    config, out = tmp_path / "config.yaml", tmp_path / "out"
    config.write_text(ONE_CASE)
    platebook("build", config, "--out", out)
    first = published_files(out)
    shutil.copy(out / ZIP, tmp_path / "first.zip")
    mine = {"notes.txt": b"1", "data/mine.csv": b"2", "handbook/mine/a.html": b"3"}
    for name, data in mine.items():
        (out / name).parent.mkdir(exist_ok=True)
        (out / name).write_bytes(data)
    untouched = (out / "data/grid-CSSS-r1-nu0.2.csv").stat().st_mtime_ns

    config.write_text(ONE_CASE.replace("aspect_ratios: 1", "aspect_ratios: [1, 2]"))
    platebook("build", config, "--out", out)
    log = next(out.glob(".build/logs/solve/plates_*")).read_text()
    assert "3 solved," in log  # the new plate's coefficients, and its grids under two loads
    assert (out / "data/grid-CSSS-r1-nu0.2.csv").stat().st_mtime_ns == untouched
    assert "added   grid-CSSS-r2-nu0.2-uniform-w" in cli(
        "diff", tmp_path / "first.zip", out, status=1
    )
    assert "removed grid-CSSS-r2" in cli("diff", out, tmp_path / "first.zip", status=1)

    shutil.rmtree(out / ".build")  # the checksums alone then say which files are ours
    (out / "workbooks/lookup.xlsx").write_bytes(b"my inputs")
    config.write_text(ONE_CASE)
    assert "lookup.xlsx had been changed" in platebook("build", config, "--out", out).stderr
    assert published_files(out) == first | mine
    assert next(out.glob(".build/replaced/*/workbooks/lookup.xlsx")).read_bytes() == b"my inputs"


def test_a_file_of_the_users_is_never_replaced(tmp_path):
    (tmp_path / "config.yaml").write_text(ONE_CASE)
    (tmp_path / "manifest.json").write_text("mine")
    assert "did not write this" in platebook("build", "--out", ".", cwd=tmp_path, status=1).stderr
    assert (tmp_path / "manifest.json").read_text() == "mine"

"""`platebook verify` and `platebook diff`."""

import os
from argparse import Namespace
from collections import Counter
from pathlib import Path

from platebook import __version__
from platebook.cli.options import AddParser, command, option


def add_commands(add: AddParser) -> None:
    about = "Check a release against its checksums. Exit 1 if it fails."
    parser = command(add, "verify", verify, about, "results --recompute")
    parser.add_argument("release", type=Path, help="a folder or a zip")
    parser.add_argument("--recompute", action="store_true", help="solve a sample of it again")
    parser.add_argument("--sample", default="12", help="cases to solve, or all; default: 12")

    about = "List the tables that differ between two releases. Exit 1 if any do."
    parser = command(add, "diff", diff, about, "old.zip results")
    parser.add_argument("old", type=Path, help="a folder or a zip")
    parser.add_argument("new", type=Path, help="a folder or a zip")


def verify(options: Namespace) -> int:
    from platebook.publish.release.manifest import MANIFEST, ZIP
    from platebook.publish.release.reader import Release

    sample = option(options, "sample")
    count = None if sample.is_word("all") else sample.whole(1, 1_000_000)
    release = Release(options.release)
    faults = list(release.faults())
    if not any(MANIFEST in fault for fault in faults):
        print(f"Edition {release.manifest['edition']}: checked {len(release.sums):,} files.")
    if os.path.isfile(options.release / ZIP):
        faults += release.zip_faults()
    if options.recompute and not faults:
        from platebook.workflow.recompute import recomputed

        tables, changes = recomputed(release, count)
        print(f"Solved {tables:,} tables again.")
        if added := sum(change.kind == "added" for change in changes):
            print(f"{added:,} of them are new, or have new rows or columns. That is no fault.")
        made_by = release.manifest.get("versions", {}).get("platebook")
        withdrawn = [c for c in changes if c.withdrawn and made_by != __version__]
        if withdrawn:
            advice = "finds no finite value for some numbers here. Do not use them:"
            print(f"platebook {__version__} {advice}", *withdrawn, sep="\n")
        differing = (c for c in changes if c.kind != "added" and not c.last_digit)
        faults += (str(change) for change in differing if change not in withdrawn)
        if faults and made_by != __version__:
            faults.append(
                f"The files are whole, but platebook {made_by} made them and this is {__version__},"
                " which may have corrected these values."
            )
    print(*faults, "FAILED" if faults else "OK", sep="\n")
    return int(bool(faults))


def diff(options: Namespace) -> int:
    from platebook.publish.release.compare import GROUPS, release_changes
    from platebook.publish.release.reader import Release

    changes = list(release_changes(Release(options.old), Release(options.new)))
    for group, heading in GROUPS.items():
        if found := [change for change in changes if change.group == group]:
            print(f"{heading}:", *found, "", sep="\n")
    counts = Counter(change.group for change in changes)
    slight, gained = counts["rounded"], counts["gained"]
    tally = (
        f"Tables: {counts['added']:,} added, {counts['removed']:,} removed,"
        f" {counts['changed'] + slight:,} changed."
        + f" Of those changed, {slight:,} moved only in the last digit." * bool(slight)
        + f" New rows or columns in {gained:,}." * bool(gained)
    )
    print(tally if counts else "The two releases have the same tables.")
    return int(bool(counts))

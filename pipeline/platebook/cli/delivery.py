"""Hand a report over: on the terminal or as JSON, and as a page and a workbook."""

import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from platebook.publish.data import record_units, records
from platebook.publish.terminal import as_text
from platebook.structure.quantities import DIMENSIONS
from platebook.structure.units import SYSTEMS
from platebook.tables.measured import in_units
from platebook.tables.model import Section, Text


def deliver(options: Namespace, section: Section, facts: dict[str, Any], units: str) -> None:
    """The section and the JSON's `facts` are in the system's own `units`, if there are any."""
    shown = in_units(section, units)
    written = _write(shown, options.out, options.file.stem) if options.out else ""
    if options.json:
        print(json.dumps(facts | _results(section, units), indent=1, allow_nan=False))
    else:
        print(as_text(shown.title, shown.parts, shorten=True))
    if written:
        print(written, file=sys.stderr if options.json else sys.stdout)


def _results(section: Section, units: str) -> dict[str, Any]:
    tables = in_units(section, units, own=True).tables
    warnings = [part.text for part in section.parts if isinstance(part, Text) and part.warning]
    results: dict[str, Any] = {"warnings": warnings}
    columns: dict[str, dict[str, str]] = {}
    if units:
        own = {kind: SYSTEMS[units].own(kind) for kind in DIMENSIONS}
        results |= {"units": {"system": units} | own, "column_units": columns}
    for table in tables:  # those of one quantity, such as each case's, make one list
        is_of_floor = table.subject.load and not table.subject.edges
        named = {"loading": table.subject.load} if is_of_floor else {}
        results.setdefault(table.quantity, []).extend(named | row for row in records(table))
        columns.setdefault(table.quantity, {}).update(record_units(table))
    return results


def _write(section: Section, out: Path, name: str) -> str:
    from platebook.publish.excel.sheets import workbook
    from platebook.publish.pages.render import report_page
    from platebook.publish.report_files import write_report
    from platebook.publish.site import Site

    book = workbook([section], Site("platebook"), section.title)
    return "\nWrote {} and {}".format(*write_report(out, name, report_page(section), book))

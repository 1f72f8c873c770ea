"""The floor that `platebook init` writes, as a worked example of a whole design analysis."""

from dataclasses import replace

from platebook.inputs.document import load
from platebook.inputs.floor_file import read_floor
from platebook.paths import SHIPPED
from platebook.tables.floor_report import floor_section
from platebook.tables.model import Heading, Section, Solver, Text, Working

_LEAD = (
    "An office floor stands on columns round a stair well, and carries dead load and a live load"
    " that may be on any of its panels. This page is the report that “platebook floor floor.yaml"
    " --out report” writes for the file that “platebook init” gives you.",
    "Take the deflection from SLS, and the rest from ULS. The strips give the bars for each column"
    " and middle strip, and the Wood-Armer plots show where twisting asks for more. Each column’s"
    " reaction and two moments are what its punching check needs. The slab is elastic and"
    " uncracked, so its long-term deflection will be several times that shown.",
)


def flat_slab_sections(solve: Solver) -> list[Section]:
    path = SHIPPED / "examples" / "floor.yaml"
    section = floor_section("example-flat-slab", read_floor(load(path, "floor")))
    lines = (line.partition("#")[0].rstrip() for line in path.read_text("utf-8").splitlines())
    listing = Working(tuple(line.replace("  ", "\u00a0" * 4) for line in lines if line))
    parts = (*map(Text, _LEAD), *section.parts, Heading("The floor file", folded=True), listing)
    return [replace(section, title="A flat slab with an opening, for design", parts=parts)]

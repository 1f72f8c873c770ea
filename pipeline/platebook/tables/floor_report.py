"""A floor's report: warnings, governing values and input, then each loading's results in full."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from platebook import __version__
from platebook.mechanics.floors.analysis import Analysis, Loading
from platebook.mechanics.floors.comparison import FLOOR_ACCURACY, error_words
from platebook.mechanics.floors.survey import read_all
from platebook.mechanics.methods import analyse
from platebook.structure.floor import Cell, Floor
from platebook.structure.units import SYSTEMS
from platebook.structure.validity import floor_warnings
from platebook.tables import floor_figures as figures
from platebook.tables import floor_slab_tables as slab
from platebook.tables import floor_support_tables as supports
from platebook.tables.floor_elements import element_tables
from platebook.tables.floor_governing import governing
from platebook.tables.floor_input import input_parts
from platebook.tables.floor_loading import Reported, error_list, slugs
from platebook.tables.measured import in_units
from platebook.tables.model import Heading, Part, Section, Solver, Table, Text

MOST_LEADING = 3  # loadings whose own governing values all come first
MOST_DRAWN = 8  # loadings that get figures

_SIGNS = (
    "x runs right and y down from the top left. Load and w are positive downward, moments sagging,"
    " and reactions upward. Mx bends the slab along x."
)


def floor_sections(solve: Solver, name: str, floor: Floor) -> list[Section]:
    return [floor_section(f"floor-{name}", floor)]


def floor_section(id: str, floor: Floor) -> Section:
    """Return the report as a handbook shows it."""
    section = FloorReport(id, analyse(floor, "converged")).section()
    return in_units(section, floor.units)


class _Read(NamedTuple):
    shown: Reported
    loading: Loading
    kind: str  # Case or Combination, or nothing if the floor has neither
    in_full: bool


class FloorReport:
    def __init__(self, id: str, analysis: Analysis) -> None:
        self.id, self.analysis, self.floor = id, analysis, analysis.floor
        self._all = list(self._read())
        self._full = [each.shown for each in self._all if each.in_full]
        self.errors: dict[str, float] = {}
        for each in self._all:
            for kind, error in each.shown.readings.errors.items():
                self.errors[kind] = max(error, self.errors.get(kind, 0))

    def _read(self) -> Iterator[_Read]:
        """A case that a combination covers gets only its reactions and its values at points."""
        floor, analysis = self.floor, self.analysis
        combined = {case for factors in floor.combinations.values() for case in factors}
        wanted = [(name, "Combination", True) for name in floor.combinations]
        wanted += [(name, "Case", name not in combined) for name in floor.cases]
        names = [n + " (case)" * (k == "Case" and n in floor.combinations) for n, k, _ in wanted]
        solve = {"Combination": analysis.combination, "Case": analysis.case}
        for (key, kind, in_full), name, slug in zip(wanted, names, slugs(names), strict=True):
            loading = solve[kind](key)
            yield _Read(self._reported(loading, in_full, name, slug), loading, kind, in_full)
        if not floor.cases:
            yield _Read(self._reported(analysis.whole, True), analysis.whole, "", True)

    def _reported(self, loading: Loading, peaks: bool, name: str = "", slug: str = "") -> Reported:
        readings, analysis = read_all(loading, peaks=peaks), self.analysis
        about = analysis.method, readings, analysis.shears
        return Reported(self.id, self.floor, *about, name, slug, bool(loading.shares))

    def facts(self, section: Section) -> dict[str, Any]:
        """What the JSON holds beside the tables. The totals are of the cases, unfactored."""
        cases = (each.shown.readings for each in self._all if each.kind != "Combination")
        keys = {"deflection": "w", "moment": "moments"}
        errors = {keys.get(kind, kind.replace(" ", "_")): e for kind, e in self.errors.items()}
        return {
            "title": self.floor.title,
            "version": __version__,
            "method": self.analysis.method,
            "resolution": self.analysis.resolution,
            "total_load": self.floor.total_load,
            "total_reaction": sum(readings.total_reaction for readings in cases),
            "error_estimate": errors or None,
            "notes": {
                "floor": list(self._preamble()),
                **{table.id: list(table.notes) for table in section.tables if table.notes},
            },
        }

    @property
    def warnings(self) -> list[str]:
        deflections: dict[Cell, float] = {}
        for shown in self._full:
            for cell, ranges in shown.readings.panels.items():
                deflections[cell] = max(abs(ranges["w"].worst.value), deflections.get(cell, 0))
        is_converged = self.analysis.method == "converged"
        own = self._inaccuracy() if is_converged else self.analysis.notes
        return [*floor_warnings(self.floor, deflections), *own]

    def _inaccuracy(self) -> list[str]:
        """One warning, of the worst of each kind under any loading."""
        basis = self._full[0].readings.basis
        if not self.errors:
            return [f"These results may miss their accuracy. {error_words({}, basis)}"]
        missed = [
            f"{error_list({kind: self.errors[kind]})} (the aim is {100 * aim:g}%)"
            for kind, aim in FLOOR_ACCURACY.items()
            if self.errors.get(kind, 0) > aim
        ]
        said = f"These results may miss their accuracy. Estimated error: {'; '.join(missed)}."
        return [said] if missed else []

    def section(self, figures: bool = True) -> Section:
        parts: list[Part] = [
            *(Text(warning, warning=True) for warning in self.warnings),
            *map(Text, self._preamble()),
            Heading("Governing values"),
            *self._governing(),
            *input_parts(self.id, self.floor),
        ]
        for k, each in enumerate(self._all):
            if not each.in_full:
                parts += _in_brief(each.shown)
            else:
                parts += self._in_full(each, figures and k < MOST_DRAWN)
        return Section(self.id, f"Floor: {self.floor.title}", self.id[:31], tuple(parts))

    def _preamble(self) -> Iterator[str]:
        floor, analysis = self.floor, self.analysis
        units = "Units are those of the input."
        if system := SYSTEMS.get(floor.units):
            units = f"Forces are in {system.force} and lengths in {system.length}, unless marked."
        yield f"platebook {__version__}. Method: {analysis.method}, {analysis.resolution}. {units}"
        others = {k: e for k, e in self.errors.items() if e and k not in ("deflection", "moment")}
        more = f" Likewise {error_list(others)}." if others else ""
        yield error_words(self.errors, self._full[0].readings.basis) + more
        yield _SIGNS
        yield from analysis.notes if analysis.method == "converged" else ()
        if any(shown.is_envelope for shown in self._full):
            yield (
                "A combination with a patterned case is an envelope over every pattern of loaded"
                " panels. Its other cases act everywhere."
            )
        for each in self._all:
            if each.kind == "Case" and each.in_full and floor.combinations:
                yield f"The case {each.shown.name} is in no combination."
        if not floor.combinations and any(case.patterned for case in floor.cases.values()):
            yield "A case alone has every panel loaded. Its pattern acts only in a combination."
        if len(self._full) > MOST_DRAWN:
            yield f"Only the first {MOST_DRAWN} loadings are drawn."

    def _governing(self) -> list[Table]:
        if len(self._full) <= MOST_LEADING:
            return [governing(shown) for shown in self._full]
        return [governing(replace(self._full[0], name="", slug=""), self._full)]

    def _in_full(self, read: _Read, drawn: bool) -> Iterator[Part]:
        shown, readings = read.shown, read.shown.readings
        yield Heading(shown.titled("Slab"))
        yield from [governing(shown)] if len(self._full) > MOST_LEADING else []
        yield from [figures.contours(shown, read.loading)] if drawn else []
        yield from (*slab.points(shown), slab.moments(shown), slab.design_moments(shown))
        yield from () if shown.name else _further(shown)
        yield Heading(shown.titled("Supports"))
        yield from (supports.equilibrium(shown), supports.reactions(shown))
        yield from (*supports.faces(shown), *supports.means(shown), *supports.line_moments(shown))
        if readings.beams:
            yield Heading(shown.titled("Beams"))
            yield supports.beams(shown)
            yield from figures.beam_charts(shown) if drawn else ()
        if readings.cuts:
            yield Heading(shown.titled("Strips"))
            yield from (*supports.strips(shown), supports.statics(shown))
            if drawn:
                yield Heading(shown.titled("Strip diagrams"), folded=True)
                yield from figures.strip_charts(shown, read.loading)
        if shown.name:
            yield Heading(shown.titled("Shears and stresses"), folded=True)
            yield from _further(shown)
        if self.analysis.deformation and not shown.name:
            yield Heading("Elements and joints")
            yield from element_tables(self.analysis.deformation, shown)


def _further(shown: Reported) -> Iterator[Table]:
    yield from (slab.extremes(shown), *slab.stresses(shown), *slab.patterns(shown))


def _in_brief(shown: Reported) -> Iterator[Part]:
    yield Heading(f"Case {shown.name}, unfactored", folded=True)
    yield from (supports.equilibrium(shown), supports.reactions(shown), *slab.points(shown))

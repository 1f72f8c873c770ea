"""Read every number that a report gives, and measure each kind against the checking solution."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from math import isnan

import numpy as np

from platebook.mechanics.floors.analysis import Loading
from platebook.mechanics.floors.comparison import negligible
from platebook.mechanics.floors.crossings import is_bare, is_strong
from platebook.mechanics.floors.floor_solution import BeamForces, Diagram
from platebook.mechanics.floors.panel_peaks import (
    PanelPeaks,
    column_faces,
    line_moments,
    panel_peaks,
    read_again,
)
from platebook.mechanics.floors.point_readings import ROUGH, means_at, range_at
from platebook.mechanics.floors.readings import (
    BeamReadings,
    Envelope,
    Range,
    Readings,
    SupportForces,
)
from platebook.mechanics.floors.strips import strip_cuts
from platebook.mechanics.readout.envelopes import extremes
from platebook.structure.floor import Cell, Stretch
from platebook.structure.quantities import QUANTITIES, ROWS

BEAM_END = (
    "The beam ends where the slab is singular, and its shear and torque have no bound there. They"
    " are read no nearer than 1/20 of its length."
)

_KINDS = {name: quantity.kind.replace("reaction", "shear") for name, quantity in QUANTITIES.items()}


def read_all(loading: Loading, peaks: bool = True) -> Readings:
    """Without `peaks`, which take most of the time, `panels` and `lines` are empty."""
    found = {cell: panel_peaks(loading, cell) for cell in loading.floor.panels if peaks}
    readings, analysis = _read(loading, found), loading.analysis
    numbers = dict(_numbers(readings, found))
    scales = negligible(loading.floor, float(np.abs(loading.mix).sum(axis=1) @ analysis.sets.sizes))
    for (kind, _), value in numbers.items():
        scales[kind] = max(scales[kind], abs(value))
    scales["averaged moment"] = max(scales["averaged moment"], scales["moment"])
    errors: dict[str, float] = {}
    if other := loading.check:
        again = {cell: read_again(other, cell, each) for cell, each in found.items()}
        theirs = dict(_numbers(_read(other, again), again))
        for key in numbers.keys() & theirs.keys():
            error = abs(numbers[key] - theirs[key]) / scales[key[0]]
            errors[key[0]] = max(errors.get(key[0], 0.0), error)
        errors = {"deflection": 0.0, "moment": 0.0} | errors if peaks else errors
    errors = dict(sorted(errors.items()))
    return replace(readings, scales=scales, errors=errors, basis=analysis.check.basis)


def _read(loading: Loading, peaks: Mapping[Cell, PanelPeaks]) -> Readings:
    floor, analysis, summed = loading.floor, loading.analysis, loading.mix.sum(axis=1)
    supports = loading.responses.supports
    return Readings(
        points=[range_at(loading, x, y) for x, y in floor.report_at],
        panels={cell: each.ranges() for cell, each in peaks.items()},
        lines=line_moments(loading, peaks),
        means={crossing: means_at(loading, crossing) for crossing in analysis.singular},
        supports=[support_forces(loading, k) for k in range(len(supports))],
        faces={
            at: column_faces(loading, at) for at, column in floor.columns.items() if column.size
        },
        beams={stretch: _beam(loading, stretch) for stretch in loading.responses.beams},
        cuts=strip_cuts(loading),
        total_load=loading.total_load,
        total_reaction=float(sum(support.forces[0] for support in supports) @ summed),
        scales={},
        errors={},
        basis="",
    )


def support_forces(loading: Loading, index: int) -> SupportForces:
    place, kind, forces, note = loading.responses.supports[index]
    force, moment_x, moment_y = map(loading.range, forces @ loading.mix)
    return SupportForces(place, kind, force, moment_x, moment_y, note)


def _beam(loading: Loading, stretch: Stretch) -> BeamReadings:
    diagrams, peaks, forces = {}, {}, loading.responses.beams[stretch]
    effects = [Diagram(s, values @ loading.mix) for s, values in forces]

    def at(diagram: Diagram, k: int) -> Range:
        place = list(loading.floor.place(stretch.start))
        place[stretch.axis] += float(diagram.s[k])
        return loading.range(diagram.values[k], place[0], place[1])

    for name, diagram in zip(BeamForces._fields, effects, strict=True):
        high, low = extremes(diagram.values)
        diagrams[name] = Envelope(diagram.s, high, low)
        peaks[name] = Range(at(diagram, int(high.argmax())).max, at(diagram, int(low.argmin())).min)
    for end in (stretch.start, stretch.end) if loading.analysis.method == "converged" else ():
        if not is_bare(loading.floor, stretch) and is_strong(loading.floor, end):
            for name in ("shear", "torque"):
                peaks[name] = Range(*(peak._replace(note=BEAM_END) for peak in peaks[name]))
    return BeamReadings(diagrams, peaks, at(effects[0], 0), at(effects[0], -1))


def _numbers(
    readings: Readings, peaks: Mapping[Cell, PanelPeaks]
) -> Iterator[tuple[tuple[str, Hashable], float]]:
    """Yield each finite number under its kind, and a key that the other solution's shares."""
    ranges: dict[str, dict[Hashable, Range]] = defaultdict(dict)
    plain: list[tuple[str, Hashable, float]] = []
    for k, point in enumerate(readings.points):
        for end, values in enumerate(point):
            names = ["w"] if ROUGH in values.note else ROWS
            plain += [(_KINDS[name], (k, end, name), getattr(values, name)) for name in names]
    for cell, each in peaks.items():
        plain += [(_KINDS[ROWS[s.quantity]], (cell, s), r.value) for s, r in each.found.items()]
    ranges["moment"] |= {stretch: line.middle for stretch, line in readings.lines.items()}
    for at, means in readings.means.items():
        ranges["averaged moment"] |= {(at, 0): means.Mx, (at, 1): means.My}
    ranges["moment"] |= {
        (at, n): r for at, faces in readings.faces.items() for n, r in faces.items()
    }
    for support in readings.supports:
        ranges["force"][support.place] = support.force
        ranges["column moment"][support.place, 0] = support.moment_x
        ranges["column moment"][support.place, 1] = support.moment_y
    for stretch, beam in readings.beams.items():
        moments = beam.start, beam.end, beam.peaks["moment"], beam.peaks["torque"]
        ranges["beam moment"] |= {(stretch, k): each for k, each in enumerate(moments)}
        ranges["beam shear"][stretch] = beam.peaks["shear"]
    for cut in readings.cuts:
        ranges["strip moment"] |= {(*cut[:2], strip.name): strip.moment for strip in cut.strips}
    for kind, found in ranges.items():
        plain += [(kind, (key, k), ends[k].value) for key, ends in found.items() for k in (0, 1)]
    return (((kind, key), value) for kind, key, value in plain if not isnan(value))

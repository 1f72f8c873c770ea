"""The tables that only the concentrated deformation method has: its elements and joints."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from platebook.mechanics.floors.deformation import Deformation
from platebook.tables.digits import significant, whole_at_least
from platebook.tables.floor_loading import Reported
from platebook.tables.model import Column, Table

_PLACE = [Column(axis, dimension="length") for axis in "xy"]


def element_tables(solved: Deformation, shown: Reported) -> Iterator[Table]:
    place, moment = shown.decimals("place") + 1, shown.decimals("moment")
    make: Callable[..., Table] = partial(shown.plain, **shown.accuracy(["deflection", "moment"]))
    centres, breaks = solved.centres, solved.breaks
    at = np.argwhere(np.isfinite(solved.u[..., 0]).T)[:, ::-1]
    values = np.array([[centres[0][i], centres[1][j], *solved.u[i, j]] for i, j in at])
    slope = significant(values[:, 3:], 6).item()
    yield make(
        "elements",
        "Displacements at the centres of the elements",
        "element",
        [f"({i + 1}, {j + 1})" for i, j in at],
        [
            *_PLACE,
            Column("w", dimension="deflection"),
            *(Column(f"slope_{k}", f"∂w/∂{k}") for k in "xy"),
        ],
        values,
        [place] * 2 + [significant(values[:, 2], 6).item(), slope, slope],
    )
    labels, rows = [], []
    for axis, forces in enumerate(solved.joints):
        for joint, strip in np.ndindex(forces.shape[2:]):
            at_joint = (breaks[axis][joint], centres[1 - axis][strip])[:: 1 - 2 * axis]
            faces = {"before": forces[:, 0, joint, strip], "after": forces[:, 1, joint, strip]}
            if (faces["before"] == faces["after"]).all():
                faces = {"both": faces["after"]}
            for face in (face for face in faces if faces[face].any()):
                labels.append((f"{'xy'[axis]} {joint}, {strip + 1}", face))
                rows.append([*at_joint, *faces[face]])
    if not rows:
        return
    yield make(
        "joints",
        "Forces in the joints, per unit length",
        ("joint", "face"),
        labels,
        [
            *_PLACE,
            *(Column(key, dimension="moment per length") for key in ("moment", "torque")),
            Column("shear", dimension="force per length"),
        ],
        rows,
        [place] * 2
        + [moment] * 2
        + [whole_at_least(significant([row[4] for row in rows], 5)).item()],
        notes=(
            "Joint “x 2, 1” lies across x, after the second element of the first strip. Its"
            " faces differ only over a wall. Joints that carry nothing are left out.",
        ),
    )

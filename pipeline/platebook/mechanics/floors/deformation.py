"""What a solution by rigid elements holds beyond its fields."""

from dataclasses import dataclass

from platebook.mechanics.arrays import Array


@dataclass(frozen=True)
class Deformation:
    breaks: list[Array]  # between the elements, along x and along y
    u: Array  # [x, y, (w, dw/dx, dw/dy)] at the elements' centres, NaN in openings
    # For the joints across x, then y: [(moment, torque, shear), (before, after), joint, strip],
    # per unit length. The two faces of a joint differ over a wall.
    joints: tuple[Array, Array]

    @property
    def centres(self) -> list[Array]:
        return [(s[1:] + s[:-1]) / 2 for s in self.breaks]

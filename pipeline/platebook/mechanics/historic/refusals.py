"""What a floor file can say, and none of the three historic methods can model."""

from platebook.mechanics.floors.floor_solution import refusal
from platebook.structure.floor import Floor, cell_name

_INSTEAD = "; use the converged method"


def refuse_modern(floor: Floor, method: str) -> None:
    if floor.cases:
        what = f"load cases or combinations ({next(iter(floor.cases))}); give one set of `loads`"
        raise refusal(floor, method, f"{what}, or use the converged method")
    for stretch in sorted(floor.guides):
        raise refusal(floor, method, f"a guided line ({stretch.name}){_INSTEAD}")
    for crossing, column in floor.columns.items():
        if column.size or column.kx or column.ky:
            what = "columns with a size" if column.size else "rotational springs"
            raise refusal(floor, method, f"{what} (column {cell_name(crossing)}){_INSTEAD}")

"""Every kind of table that a handbook can hold, declared once and in the order of the menu.

A maker is named, not imported, so that planning a build loads no solver.
"""

from dataclasses import dataclass

from platebook.structure.volumes import (
    WALL_CALCULATOR,
    Cutter,
    by_design_pattern,
    deck_volumes,
    floor_volumes,
    plate_volumes,
    tank_volumes,
    wall_calculator_volumes,
    wall_volumes,
    wheel_volumes,
    whole,
)


@dataclass(frozen=True)
class Kind:
    """With a `lead`, its page is a plain list of its sections. Otherwise a template, or its only
    section, has the page's name. Volumes of one name are joined into one workbook."""

    menu: str  # its label there; empty if it is listed on another kind's page
    volumes: Cutter
    optional: bool = False  # built only if the config's `chapters` names it
    title: str = ""
    lead: str = ""
    listed_in: str = ""
    problem: str = ""  # the front page offers it under: slab, wall, tank or floor
    offer: str = ""  # what the front page says of it, in a few words


def _chapter(name: str) -> str:
    return f"chapters.{name}.{name}_sections"


KINDS = {
    "design": Kind(
        "Design tables",
        by_design_pattern(
            "design",
            "Design tables",
            "design_tables.design_sections",
            "ahead.design_plates",
            loaded=True,
        ),
    ),
    "walls": Kind(
        "Walls",
        wall_volumes,
        title="Walls",
        lead="Walls under earth, water and surcharge over part or all of their height, and under a"
        " line load along the top. A propped top and a hinged base are simply supported (S).",
        problem="wall",
        offer="under earth or water over part of the height",
    ),
    WALL_CALCULATOR: Kind(
        "Wall calculator",
        wall_calculator_volumes,
        problem="wall",
        offer="for any fill height, and earth, water and surcharge together",
    ),
    "tanks": Kind(
        "Tanks",
        tank_volumes,
        title="Tanks",
        lead="Rectangular tanks, L long, W wide and H high, whose walls are joined at the corners."
        " Unless the tank is square its corners turn, unlike a wall’s clamped sides.",
        problem="tank",
        offer="with joined walls, and their direct tension",
    ),
    "wheels": Kind(
        "Wheels",
        wheel_volumes,
        title="Wheel loads",
        lead="Moments and deflection under a central patch of any length and width, in the manner"
        " of Pigeaud’s curves.",
        problem="slab",
        offer="and other patches at the centre",
    ),
    "stiffness": Kind("", plate_volumes),
    "continuous": Kind(
        "Continuous slab",
        whole(
            "continuous",
            "Continuous slab",
            "continuous_tables.continuous_sections",
            writer="continuous_book.continuous_workbook",
        ),
        optional=True,
    ),
    "frequencies": Kind(
        "Vibration",
        by_design_pattern(
            "frequencies", "Natural frequencies", "frequency_tables.frequency_sections"
        ),
        optional=True,
        title="Natural frequencies",
        lead="The lowest six modes of each plate, for floor vibration and machine panels.",
        problem="slab",
        offer="and mode shapes",
    ),
    "examples": Kind(
        "Examples",
        whole("examples", "Worked examples", _chapter("examples")),
        optional=True,
        title="Worked examples",
        lead="A moment distribution, and the examples of the slope-deflection thesis, all worked"
        " from this handbook’s own tables. The first two need only a pocket calculator.",
        problem="floor",
        offer="to follow with a pocket calculator",
    ),
    "flat-slab": Kind(
        "",
        whole("example-flat-slab", "Worked example: a flat slab", _chapter("flat_slab")),
        optional=True,
        listed_in="examples",
    ),
    "methods": Kind(
        "Other methods",
        whole(
            "methods",
            "Other methods",
            *map(_chapter, ("flexibility", "concentrated", "simplified")),
        ),
        optional=True,
        title="Other methods",
        lead="Engineers use these methods as hand checks. Each chapter measures the method’s error"
        " against the converged model.",
    ),
    "flexibility": Kind("", deck_volumes, listed_in="methods"),
    "floors": Kind(
        "Floors",
        floor_volumes,
        title="Floors",
        lead="Each floor is analysed in the converged model.",
        problem="floor",
        offer="analysed in full",
    ),
    "verification": Kind(
        "Verification",
        whole("checks", "Verification and errata", _chapter("verification")),
        optional=True,
    ),
    "errata": Kind(
        "Errata", whole("checks", "Verification and errata", _chapter("errata")), optional=True
    ),
}

CHAPTERS = tuple(name for name, kind in KINDS.items() if kind.optional)
WRITTEN = ("examples", "methods", "verification", "errata")
"""What `chapters: all` means. It never grows, so that no stored config gains a chapter."""

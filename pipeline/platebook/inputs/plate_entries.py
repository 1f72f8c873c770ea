"""Edges, ratios and slab properties, as every kind of input gives them."""

import re
from collections.abc import Collection
from dataclasses import replace

from platebook.inputs.node import Node
from platebook.structure.floor import Slab
from platebook.structure.plate import SIDES, Plate, in_words, is_stable

ASPECTS = 0.1, 10.0
POISSONS = 0.0, 0.5
MOST_POINTS = 15
MODELS = ("converged", "classic")

SUPPORT_WORDS = {
    "clamped": ("clamped", "fixed", "C"),
    "simple": ("simple", "pinned", "hinged", "simply supported", "S"),
    "free": ("free", "F"),
    "guided": ("guided", "symmetry"),
}
SLAB_KEYS = ("poisson", "thickness", "E", "D", "Ex", "Ey")
_SLAB_DIMENSIONS = {"thickness": "length", "D": "moment"}  # the moduli are stresses


def read_support(node: Node, kinds: Collection[str] = ("clamped", "simple", "free")) -> str:
    """Return one of `kinds`, which are keys of SUPPORT_WORDS, from any word for it."""
    if "free" in kinds and node.is_word("none"):
        return "free"
    if isinstance(node.value, str) and re.fullmatch(
        r"(?i)\s*simply[-_\s]*supported\s*", node.value
    ):
        node = replace(node, value="simply supported")
    return node.lookup({word: kind for kind in kinds for word in SUPPORT_WORDS[kind]})


def is_support(node: Node) -> bool:
    return any(node.is_word(word.lower()) for words in SUPPORT_WORDS.values() for word in words)


def read_edges(node: Node) -> str:
    """Read four letters, four words in the same order, or a mapping of sides to words."""
    text = node.value if isinstance(node.value, str) else ""
    words = re.findall(r"(?i)simply[-_\s]supported|[^-–\s,]+", text)
    if isinstance(node.value, dict):
        fields = node.fields(SIDES, ())
        sides = [fields[side] for side in SIDES]
    elif isinstance(node.value, list):
        sides = node.value
    else:
        sides = [replace(node, value=word) for word in words]
    if len(sides) == 4:
        edges = "".join(read_support(side)[0] for side in sides).upper()
    else:
        edges = "".join(words).upper()
    if not re.fullmatch("[CSF]{4}", edges):
        raise node.expected(
            "four letters for the top, right, bottom and left edges, such as CCSF:"
            " C clamped, S simply supported, F free"
        )
    if not is_stable(edges):
        raise node.error(
            f"{edges} is unstable ({in_words(edges)});"
            " a plate needs one clamped edge or two simply supported ones"
        )
    return edges


def read_aspect(node: Node) -> float:
    low, high = ASPECTS  # with room for the round-off in a quotient such as 0.3 / 3
    allowed = f"an aspect ratio b/a from {low:g} to {high:g}"
    return node.number(low * (1 - 1e-12), high * (1 + 1e-12), allowed)


def read_poisson(node: Node) -> float:
    return node.number(*POISSONS, "a Poisson ratio from {:g} to {:g}".format(*POISSONS))


def read_plate(fields: dict[str, Node]) -> Plate:
    edges = read_edges(fields["edges"])
    return Plate(edges, read_aspect(fields["aspect"]), read_poisson(fields["poisson"]))


def read_slab(node: Node, base: Slab | None = None) -> Slab:
    """Read slab properties. Those that a panel leaves out come from `base`, the floor's slab."""
    fields = node.fields(() if base else ("poisson",), SLAB_KEYS[0 if base else 1 :])
    poisson = base.poisson if base and "poisson" not in fields else read_poisson(fields["poisson"])
    given = {
        key: value.positive(dimension=_SLAB_DIMENSIONS.get(key, "stress"))
        for key, value in fields.items()
        if key != "poisson"
    }
    if "D" in given:
        if len(given) > 1:
            raise node.error("give either D, or thickness and E, but not both")
        return Slab(given["D"], poisson)
    if base and base.thickness is None and not given:
        return Slab(base.D, poisson)
    thickness = given.get("thickness", base and base.thickness)
    along_x = given.get("Ex", given.get("E", base and base.Ex))
    along_y = given.get("Ey", given.get("E", base and base.Ey))
    if not (thickness and along_x and along_y):
        raise node.error("give thickness and E (or Ex and Ey), or give D")
    return Slab(
        along_x * thickness**3 / (12 * (1 - poisson**2)), poisson, thickness, along_x, along_y
    )

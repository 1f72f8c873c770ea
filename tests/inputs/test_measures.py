"""Values with units, against the definitions of the inch and the pound."""

import pytest

from platebook import InputError
from platebook.inputs.document import from_text, from_value, with_units
from platebook.inputs.plate_entries import read_edges, read_support
from platebook.structure.quantities import DIMENSIONS
from platebook.structure.units import SYSTEMS

FOOT, POUND = 0.3048, 0.45359237 * 9.80665 / 1000  # in m and kN


def node(value, units=""):
    return from_value(value, "mine", "key").in_system(units)


@pytest.mark.parametrize(
    ("dimension", "size", "spellings"),
    [
        ("length", 0.18, "180 mm|180mm|18 CM|0.18 metres|1.8e2 mm|0.18"),
        ("length", 20.5 * FOOT, "20'-6\"|20 ft 6 in|20′ 6″|246 in.|20 1/2 ft|20.5'|20.5 feet"),
        ("length", -7.5 * FOOT / 12, '-7 1/2 in|−7-1/2"|-15/2 inches|-0\' 7 1/2"'),
        ("stress", 3e7, "30 GPa|30000 N/mm2|30000 N/mm²|30000 mpa|30 kN/mm^2|3e7 kN m-2"),
        ("stress", 4e6 * POUND * 144 / FOOT**2, "4000 ksi|4e6 PSI|4e6 lb/in2"),
        ("pressure", 150 * POUND / FOOT**2, "150 psf|0.15 ksf|150 lbs/sq ft|0.15 kips/ft**2"),
        ("unit weight", 150 * POUND / FOOT**3, "150 pcf|150 lb/ft³"),
        ("force per length", 2000 * POUND / FOOT, "2 klf|2000 plf|2 k/ft|2 kip per ft"),
        ("moment", 5, "5 kNm|5 kN·m/rad|5 kN-m|5 KN.m|5000 Nm|5e6 Nmm|0.005 MNm"),
        ("beam stiffness", 1000 * POUND * FOOT**2, "1 kip-ft2|144 kip in^2|1 kipft²"),
        ("beam stiffness", 7, "7 kNm2|7e9 Nmm²"),
    ],
)
def test_spellings(dimension, size, spellings):
    for text in spellings.split("|"):
        assert node(text, "kN-m").number(dimension=dimension) == pytest.approx(size, 1e-12), text


@pytest.mark.parametrize("name", SYSTEMS)
def test_every_unit_that_is_shown_reads_back(name):
    system = SYSTEMS[name]
    for dimension in DIMENSIONS:
        symbol, factor = system.shown(dimension)
        if symbol[:1].isalpha():
            assert node(f"{factor} {symbol}", name).number(dimension=dimension) == pytest.approx(1)
    assert node("1 N", name).number(dimension="force") * system.newtons == pytest.approx(1)
    assert node("1 m", name).number(dimension="length") * system.metres == pytest.approx(1)


@pytest.mark.parametrize(
    ("text", "units", "dimension", "message"),
    [
        ("180 kN", "kN-m", "length", "in m or with its own unit.*another kind"),
        ("2400 kg/m3", "kN-m", "unit weight", "a mass, so give the weight"),
        ("180 mmm", "kN-m", "length", "not a known unit"),
        ("2 m 30", "kN-m", "length", "not a known unit"),
        ("20 degC", "kN-m", "length", "unit"),
        ("10³ mm", "kN-m", "length", "found '10³ mm'"),
        ("180 mm", "", "length", "system of units is named"),
        ("0.2 m", "kN-m", "", "without a unit"),
        ("1,500 mm", "kN-m", "length", "1500 if the comma separates thousands, or 1.500 if"),
        ("1.234,5", "", "", "Write 1234.5 if it is a decimal comma"),
        ("160 000", "", "", "without gaps"),
    ],
)
def test_refusals(text, units, dimension, message):
    with pytest.raises(InputError, match=message):
        node(text, units).number(dimension=dimension)


@pytest.mark.parametrize("text", ["kip-ft", "KIP FT", "kips, ft", "[kip, ft]", "ft-kip"])
def test_a_document_hands_its_system_to_every_value(text):
    root = with_units(from_text(f"units: {text}\nat: [[6 in, 2]]", "mine"))
    assert root.entries()["at"].items()[0].point(dimension="length") == (0.5, 2)


def test_two_systems_are_refused():
    with pytest.raises(InputError, match="in N-mm, but --units says kN-m"):
        with_units(node({"units": "N-mm"}, "kN-m"))


def test_support_words():
    assert {read_support(node(w)) for w in ("Pinned", "HINGED", "s", "simply-supported")} == {
        "simple"
    }
    assert read_edges(node("Fixed, simply supported, hinged, free")) == "CSSF"

import pytest

from estimation import spellings
from estimation.errors import UnitError
from estimation.units import bases_agree, convert, parse_measure, parse_unit

LB, GAL, FT3 = 0.45359237, 3.785411784, 28.316846592  # in kg, L and L, by definition


@pytest.mark.parametrize(
    ("typed", "unit", "value"),
    [
        ("1,250 lbs", "kg", 1250 * LB),
        ("2 GAL", "L", 2 * GAL),
        ("2 cu ft", "L", 2 * FT3),
        ("2 ft³", "L", 2 * FT3),
        ("2 ft^3", "L", 2 * FT3),
        ("100 dscfm", "dscf/hr", 6000),
        ("212 °F", "degC", 100),
        ("68 F", "degR", 527.67),
        ("5 lb/1000 gal", "lb/gal", 0.005),
        ("5 lb per 10^6 scf", "lb/scf", 5e-6),
        ("2 tpy", "lb", 4000),
        ("1 ton", "lb", 2000),
        ("1 t", "kg", 1000),
        ("1 Mg", "kg", 1000),
        ("1 mg", "kg", 1e-6),
        ("7000 gr", "lb", 1),
        ("1 oil barrel", "gal", 42),
        ("760 torr", "atm", 1),
        ("1 therm", "Btu", 1e5),
        ("1 vol%", "ppmv", 1e4),
        ("32 g/mol", "lb/lb-mole", 32),
        ("2 E3GAL", "gal", 2000),
        ("2 E6BTU", "MMBtu", 2),
        ("2 E6FT3S", "scf", 2e6),
        ("2 EACH", "wafers", 2),
        ("2 lb/E3GAL", "lb/gal", 0.002),
        ("5 1000 gal", "gal", 5000),
    ],
)
def test_typed_measure_converts(typed, unit, value):
    assert parse_measure(typed).to(unit) == pytest.approx(value, rel=1e-6)


def test_every_listed_spelling_has_a_size():
    names = [*spellings.SPELLINGS, *spellings.CASE_SENSITIVE, *spellings.ABBREVIATIONS]
    assert [name for name in names if not parse_unit(name).scale > 0] == []


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("mt", "metric ton"),
        ("T/yr", "tonne or short ton"),
        ("Mgal", "1000 gal"),
        ("cfm", "acfm or scfm"),
        ("bbl", "42 gal"),
        ("MG", "milligrams"),
        ("ML", "megaliter"),
        ("oz", "fl oz"),
        ("psig", "psia"),
        ("Mscf", "1000 scf"),
        ("gal/month", "whole period"),
        ("yr", "hr or day"),
        ("galons", "gallons"),
    ],
)
def test_ambiguous_or_misspelt_unit_is_refused_with_advice(typed, advice):
    with pytest.raises(UnitError, match=advice):
        parse_unit(typed)


@pytest.mark.parametrize("typed", ["ton", "tons", "tpy", "kg/TON"])
def test_ton_is_ambiguous_in_australia(typed):
    with pytest.raises(UnitError, match="tonne or short ton"):
        parse_unit(typed, "au")


@pytest.mark.parametrize("typed", ["kg**9**9**9", "", "/", "lb/", "lb*gal", "1/0", "lb/F", "lb/" * 500, "print(1)"])
def test_hostile_text_is_no_unit(typed):
    with pytest.raises(UnitError):
        parse_unit(typed)


@pytest.mark.parametrize(("source", "target"), [("lb", "gal"), ("ppmv", "%"), ("kWh", "Btu"), ("lb/yr", "lb/hr")])
def test_unlike_things_do_not_convert(source, target):
    with pytest.raises(UnitError, match="cannot be converted"):
        convert(1, source, target)


@pytest.mark.parametrize(
    ("first", "second", "agree"),
    [
        ("scf", "ft3", True),
        ("each", "wafer", True),
        ("gal", "L", True),
        ("acf", "ft3", False),
        ("Nm3", "scm", False),
        ("scf", "dscf", False),
        ("wafer", "board", False),
        ("lb/1000 gal", "scf", False),
    ],
)
def test_volumes_and_counts_must_be_of_the_same_thing(first, second, agree):
    assert bases_agree(parse_unit(first), parse_unit(second)) is agree

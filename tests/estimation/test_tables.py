import csv
import re
from collections import Counter
from pathlib import Path

import pytest

from estimation.codes import shipped_codes
from estimation.context import AUSTRALIA, US
from estimation.fields.codes import parse_cas
from estimation.substances import find_listed, listed_substances, name_key
from estimation.tables import read_table

ROWS = read_table("substances")
FLAGS = ("volatile", "organic", "us_voc", "npi_voc", "hap", "reacts", "pollutant")


def rows_from(source):
    return [row for row in ROWS if source in row["source"].split("|")]


def test_every_cas_number_passes_its_check_digit():
    for substance in listed_substances():
        for text in (substance.cas, *substance.synonyms):
            if re.fullmatch(r"[0-9-]+", text):
                assert parse_cas(text) == text


def test_no_name_points_at_two_substances():
    names = Counter(
        key
        for substance in listed_substances()
        for key in {name_key(name) for name in (substance.cas, substance.name, *substance.synonyms) if name}
    )
    assert [name for name, count in names.items() if count > 1] == []


def test_no_two_substances_share_an_eis_code():
    codes = Counter(substance.eis_code for substance in listed_substances() if substance.eis_code)
    assert max(codes.values()) == 1


def test_a_numeric_eis_code_of_a_compound_is_its_cas_number():
    for row in ROWS:
        if row["cas"] and row["eis_code"].isdigit() and len(row["eis_code"]) > 4:
            assert row["eis_code"] == row["cas"].replace("-", "")


def test_each_row_is_whole_and_consistent():
    for row in ROWS:
        assert {row[flag] for flag in FLAGS} <= {"yes", "no"}, row["name"]
        assert row["source"], row["name"]
        assert bool(row["formula"]) == bool(row["molecular_weight"]), row["name"]
        if "yes" in (row["us_voc"], row["npi_voc"]):
            assert row["organic"] == row["pollutant"] == "yes", row["name"]
        if row["hap_group"]:
            assert row["hap"] == "yes", row["name"]
            assert find_listed(row["hap_group"]).name == row["hap_group"]


def test_the_hap_list_has_171_compounds_and_17_groups():
    listed = rows_from("HAP")
    assert all(row["hap"] == "yes" for row in listed)
    assert sum(1 for row in listed if row["cas"] and row["eis_code"]) == 171
    assert len({row["hap_group"] for row in listed if not row["cas"]}) == 17
    assert len(listed) == 188


def test_no_exemption_is_a_us_voc():
    exempt = rows_from("EXEMPT")
    # The 62 compounds and 5 classes of 40 CFR 51.100(s)(1), and members of the classes.
    assert len(exempt) > 62 + 5
    assert all(row["us_voc"] == "no" for row in exempt)


def test_the_example_fab_has_its_substances_under_their_own_names():
    with (Path(__file__).parents[1] / "cases" / "example_fab_expected.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if row["cas"]:
                assert find_listed(row["cas"]).name == row["pollutant"]
    assert not find_listed("9016-83-5").is_volatile


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("IPA", "Isopropyl alcohol"),
        ("PGMEA", "Propylene glycol monomethyl ether acetate"),
        ("PGME", "Propylene glycol monomethyl ether"),
        ("NMP", "N-Methyl-2-pyrrolidone"),
        ("TMAH", "Tetramethylammonium hydroxide"),
        ("HMDS", "Hexamethyldisilazane"),
        ("HF", "Hydrogen fluoride"),
        ("HCl", "Hydrogen chloride"),
        ("CO", "Carbon monoxide"),
        ("C4F8", "Octafluorocyclobutane"),
        ("xylene", "Xylenes"),
        ("PM 2.5", "PM2.5"),
    ],
)
def test_what_a_fab_calls_it(typed, name):
    assert find_listed(typed).name == name


@pytest.mark.parametrize("typed", ["DCE", "TMA", "TEA", "DEA", "Trichloroethane", "N,N-Diethylaniline"])
def test_a_name_with_two_meanings_is_not_guessed(typed):
    assert find_listed(typed) is None


@pytest.mark.parametrize(
    "code", ["CO", "NOX", "SO2", "NH3", "PM10-PRI", "PM10-FIL", "PM25-PRI", "PM25-FIL", "PM-CON", "CO2", "CH4", "N2O"]
)
def test_a_pollutant_is_found_by_its_eis_code(code):
    substance = find_listed(code)
    assert substance.eis_code == code
    assert not substance.voc_in
    assert not substance.is_hap


@pytest.mark.parametrize("name", ["Lead", "1-Bromopropane"])
def test_haps_that_epa_types_otherwise(name):
    assert find_listed(name).is_hap


@pytest.mark.parametrize(
    "name", ["MEK", "2-Butoxyethanol", "Caprolactam", "PGME", "PGMEA", "Triethylene glycol", "H2S", "Sulfuric acid"]
)
def test_delisted_and_never_listed_substances_are_not_haps(name):
    assert not find_listed(name).is_hap


@pytest.mark.parametrize(
    ("name", "group"),
    [
        ("Arsine", "Arsenic compounds"),
        ("GaAs", "Arsenic compounds"),
        ("Cobalt", "Cobalt compounds"),
        ("Nickel sulfamate", "Nickel compounds"),
        ("Potassium permanganate", "Manganese compounds"),
        ("KCN", "Cyanide compounds"),
        ("Diethylene glycol monomethyl ether", "Glycol ethers"),
        ("Cellosolve acetate", "Glycol ethers"),
    ],
)
def test_members_of_hap_groups(name, group):
    assert find_listed(name).hap_group == group


@pytest.mark.parametrize(
    "name", ["Arsine", "MEK", "2-Butoxyethanol", "PM", "NF3", "Acetone", "IPA", "NMP", "Silane", "H2SO4", "HNO3"]
)
def test_a_retired_or_absent_eis_code_is_blank(name):
    assert find_listed(name).eis_code == ""


def test_hydrogen_sulfide_is_not_in_date_order():
    assert find_listed("H2S").cas == "7783-06-4"


@pytest.mark.parametrize(
    ("name", "in_us", "in_australia"),
    [
        ("IPA", True, True),
        ("NMP", True, True),
        ("Acetone", False, True),
        ("Dichloromethane", False, True),
        ("Dimethyl carbonate", False, True),
        ("HFE-7100", False, True),
        ("Octamethylcyclotetrasiloxane", False, True),
        ("Tetramethylsilane", True, True),
        ("Ethylene glycol", True, False),
        ("Phenol", True, False),
        ("Glycerol", True, False),
        ("Methane", False, False),
        ("CF4", False, False),
        ("C2F6", False, False),
        ("C3F8", False, False),
        ("c-C4F8", False, False),
        ("Perfluorotributylamine", False, False),
        ("C4F6", True, True),
        ("C5F8", True, True),
        ("CH3F", True, True),
        ("NF3", False, False),
        ("Ammonium carbonate", False, False),
    ],
)
def test_what_is_a_voc_depends_on_the_programme(name, in_us, in_australia):
    substance = find_listed(name)
    assert (substance.is_voc(US), substance.is_voc(AUSTRALIA)) == (in_us, in_australia)


@pytest.mark.parametrize(
    ("name", "weight"),
    [
        # EPA's older pollutant table has 62.07 and 153.13 for these two.
        ("Ethylene oxide", 2 * 12.011 + 4 * 1.008 + 15.999),
        ("3,3'-Dichlorobenzidine", 12 * 12.011 + 10 * 1.008 + 2 * 35.45 + 2 * 14.007),
        ("Xylenes", 8 * 12.011 + 10 * 1.008),
        ("Chlorine", 2 * 35.45),
    ],
)
def test_molecular_weight(name, weight):
    assert find_listed(name).molecular_weight == pytest.approx(weight, abs=0.02)


def test_a_mixture_has_no_molecular_weight():
    assert find_listed("Stoddard solvent").molecular_weight is None


@pytest.mark.parametrize("name", ["Water", "Nitrogen", "Argon", "Helium", "Oxygen", "Hydrogen"])
def test_water_and_carrier_gases_are_not_pollutants(name):
    assert not find_listed(name).is_pollutant


@pytest.mark.parametrize("name", ["Phenol", "p-Cresol", "Naphthalene", "Catechol", "Sulfolane"])
def test_a_solid_that_evaporates_from_a_solvent_blend_stays_in_the_balance(name):
    assert find_listed(name).is_volatile


@pytest.mark.parametrize("name", ["sccs", "control_measures", "naics", "states"])
def test_codes_are_unique_and_described(name):
    codes = shipped_codes(name)
    assert len(codes) == len(read_table(name))
    assert all(code.description for code in codes.values())


def test_sccs():
    sccs = shipped_codes("sccs")
    assert all(re.fullmatch("[0-9]{8}", code) for code in sccs)
    assert sum(code.startswith("313") for code in sccs) == 30
    assert sum(code.startswith("313065") for code in sccs) == 9
    # EIIP Table 6.7-1.
    assert sccs["31306500"].note == "1000 wafers"


@pytest.mark.parametrize(
    "words",
    [
        "boiler natural gas",
        "generator diesel",
        "space heater",
        "degreasing",
        "cooling tower",
        "tank isopropyl",
        "wastewater",
        "electroplating",
        "afterburner",
    ],
)
def test_sccs_are_found_by_words(words):
    descriptions = [code.description.casefold() for code in shipped_codes("sccs").values()]
    assert any(all(word in text for word in words.split()) for text in descriptions)


def test_retired_control_measures_name_a_current_replacement():
    measures = shipped_codes("control_measures")
    assert len(measures) == 214
    for code in "123":
        assert (measures[code].last_year, measures[code].note) == (2005, "141 Wet Scrubber")
    for measure in measures.values():
        assert all(measures[code].last_year is None for code in re.findall("[0-9]+", measure.note))


def test_naics_and_states():
    assert shipped_codes("naics")["334413"].last_year is None
    assert shipped_codes("naics")["334411"].note == "334419"
    assert shipped_codes("states")["AZ"].note == "04"

import csv
import os
from collections import Counter
from itertools import groupby
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from estimation.checks.codes import CodeLists
from estimation.checks.estimated import Estimated
from estimation.engine import estimate
from inventory.errors import ConflictError
from reporting.checks.computed import as_estimated
from reporting.exports.eis import identifier, percentages
from reporting.exports.files import conversions, export
from reporting.exports.site import Site
from tests.estimation.checks.case_makers import stack_test, with_sccs
from tests.estimation.helpers import KG_PER_LB, by_method, control, entered, use
from tests.plants import example_fab
from tests.reporting.confidential.planted import CODE, SECRETS, SOURCE, found_in, planted_fab
from tests.sound_plant import SECOND_SOURCE, STACK, estimated, plant

SHAPE = Path(__file__).with_name("cers_shape.txt")
KG_PER = {"LB": KG_PER_LB, "TON": 2000 * KG_PER_LB}
ODD_NAME = '=Fab <&> "Número" 1,\tof a name that runs past forty characters'
ODD_SOURCE = 'Bay 1, hood "A" & a long name'


def site_of(inventory, codes=None):
    return Site(inventory, codes or CodeLists.shipped())


def cers(inventory, name="cers.xml"):
    root = etree.fromstring(export(site_of(inventory), name))
    for element in root.iter():
        element.tag = etree.QName(element).localname
    return root


def texts(root, path):
    return [element.text for element in root.iterfind(f".//{path}")]


def ff10(inventory):
    lines = export(site_of(inventory), "ff10-point.csv").decode("ascii").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def tangled():
    """Two stacks, fugitives, two SCCs, a bypass, a retired code, odd text, a comparison and a release to water."""
    return plant(
        facility={"name": ODD_NAME},
        source={"capture": 90, "weeks_per_year": 52.14},
        stacks=[STACK | {"stack": "fugitive"}],
        vents=[{"source": "S", "stack": "fugitive", "share": 25}],
        sources=[SECOND_SOURCE | {"source": ODD_SOURCE, "stack": ""}],
        holds={"Toluene": 50, "Methanol": 30, "Acetone": 20},
        usage=[use(period="2025-Q1"), use(period="2025-Q2", scc="31306599"), use(source=ODD_SOURCE)],
        devices=[{"device": "A", "code": "1"}, {"device": "B", "code": "99"}],
        controls=[control(99.99, flow=95), control(50, "Acetone", device="B", stage=2)],
        estimates=[
            stack_test("Toluene", role="comparison", after_controls="yes"),
            entered("7 lb", "Methanol", medium="water"),
            entered("3 lb", "NOx"),
            entered("2 lb", "Arsine"),
        ],
    )


both_plants = pytest.mark.parametrize("make", [example_fab, tangled])


def documents():
    sites = [site_of(as_estimated(estimate(make()))) for make in (example_fab, tangled)]
    names = ("cers.xml", "cers-facility.xml", "cers-point.xml")
    return [etree.fromstring(export(site, name)) for site in sites for name in names]


def shape_of(roots):
    """Each element with each order of children that it has. That and the namespace are about all the schema checks."""
    namespace = "{http://www.exchangenetwork.net/schema/cer/2}"

    def name(element):
        assert element.tag.startswith(namespace)
        return element.tag.removeprefix(namespace)

    def children(parent):
        return " ".join(tag + "+" * (len(list(same)) > 1) for tag, same in groupby(map(name, parent)))

    return sorted({f"{name(one)}: {children(one)}" for root in roots for one in root.iter() if len(one)})


def coded_totals(results):
    """Form F's totals to air in kg, by EIS code."""
    codes = {line.substance.key: line.substance.eis_code for line in results.lines} | {"VOC": "VOC"}
    return {codes[one.key]: one.kg for one in results.totals if one.medium == "air" and codes.get(one.key)}


def test_cers_has_the_shape_that_fitted_the_schema():
    """For a machine without the schema. Change `cers_shape.txt` only while the next test passes."""
    assert shape_of(documents()) == SHAPE.read_text().splitlines()


def test_cers_fits_the_schema():
    if not (folder := os.environ.get("FABLEDGER_CERS_SCHEMA")):
        pytest.skip("Set FABLEDGER_CERS_SCHEMA to the folder of EPA's index.xsd. docs/exports.md says where it is.")
    schema = etree.XMLSchema(file=str(Path(folder) / "index.xsd"))
    for document in documents():
        schema.assertValid(document)


@both_plants
def test_totals_equal_form_f_for_every_pollutant_with_a_code(make):
    results, in_cers, in_ff10 = estimate(make()), Counter(), Counter()
    for one in cers(as_estimated(results)).iter("ReportingPeriodEmissions"):
        kg = float(one.findtext("TotalEmissions")) * KG_PER[one.findtext("EmissionsUnitofMeasureCode")]
        in_cers[one.findtext("PollutantCode")] += kg
    for row in ff10(as_estimated(results)):
        in_ff10[row["poll"]] += float(row["ann_value"]) * KG_PER["TON"]
    assert {"VOC", "108883", "67561"} < set(in_cers)
    assert dict(in_cers) == pytest.approx(coded_totals(results), rel=1e-8)
    assert dict(in_ff10) == pytest.approx(coded_totals(results), rel=1e-8)


@both_plants
def test_cers_keeps_the_rules_that_its_schema_does_not_check(make):
    root = cers(as_estimated(estimate(make())))
    for process in root.iter("UnitEmissionsProcess"):
        shares = list(map(float, texts(process, "AveragePercentEmissions")))
        assert sum(shares) == pytest.approx(100)
        assert min(shares) >= 1
        assert max(Counter(texts(process, "PollutantCode")).values()) == 1
        assert process.findtext(".//CalculationParameterValue")
    for path in root.iter("FacilitySitePath"):
        stages = Counter()
        for step in path.iter("ControlPathDefinition"):
            stages[step.findtext("SequenceNumber")] += float(step.findtext("AveragePercentApportionment"))
        assert list(stages.values()) == pytest.approx([100] * len(stages))
    for percent in texts(root, "PercentControlMeasuresReductionEfficiency"):
        assert 5 <= float(percent) <= 99.9
        assert len(percent.partition(".")[2]) <= 1
    for used, declared in (
        ("ReleasePointApportionmentIdentification", "ReleasePointIdentification"),
        ("ReleasePointApportionmentPathIdentification", "ControlPathIdentification"),
        ("ControlPathDefinitionControlIdentification", "SiteControlIdentification"),
    ):
        assert sorted(set(texts(root, f"{used}/Identifier"))) == sorted(texts(root, f"{declared}/Identifier"))
    assert max(map(len, texts(root, "Identifier"))) <= 20
    assert max(map(int, texts(root, "AverageWeeksPerPeriod"))) <= 52


def test_the_two_submissions_divide_equipment_from_emissions():
    inventory = as_estimated(estimate(example_fab()))
    equipment, emissions = (
        {element.tag for element in cers(inventory, name).iter()} for name in ("cers-facility.xml", "cers-point.xml")
    )
    parts = {"ReleasePoint", "FacilitySitePath", "FacilitySiteControl", "ReleasePointApportionment"}
    assert (parts <= equipment, "ReportingPeriod" in equipment) == (True, False)
    assert (parts & emissions, "ReportingPeriod" in emissions) == (set(), True)


def test_codes_and_units_are_those_of_eis():
    root = cers(estimated(stack={"height": "18.288 m"}, usage=[use(453.59237, "kg")]))
    assert texts(root, "StateAndCountyFIPSCode") == ["04013"]
    assert texts(root, "ReleasePointStackHeightMeasure") == ["60"]
    assert texts(root, "CalculationParameterValue") + texts(root, "CalculationParameterUnitofMeasure") == ["1000", "LB"]
    assert [[part.text for part in one][:4] for one in root.iter("ReportingPeriodEmissions")] == [
        ["108883", "1000", "LB", "3"],
        ["VOC", "0.5", "TON", "3"],
    ]


def test_a_factor_times_the_throughput_gives_the_total():
    by_factor = by_method("emission_factor", {"factor": "0.01 lb/wafer", "activity": "10 wafers/hr"}, "Chlorine")
    root = cers(estimated(usage=[], estimates=[by_factor], controls=[control(50, "Chlorine")]))
    # 0.01 × 10 × (1 − 0.5) = 0.05 lb/hr, for 8,400 hours.
    names = (
        "EmissionFactor",
        "EmissionFactorDenominatorUnitofMeasureCode",
        "CalculationParameterValue",
        "TotalEmissions",
    )
    assert [root.findtext(f".//{name}") for name in names] == ["0.05", "HR", "8400", "420"]


def test_ff10_has_77_columns_by_position():
    inventory = estimated(stack={"velocity": "", "flow": "1884.96 acfm"})
    lines = export(site_of(inventory), "ff10-point.csv").decode().splitlines()
    assert lines[:3] == ["#FORMAT FF10_POINT", "#COUNTRY US", "#YEAR 2025"]
    rows = list(csv.reader(lines[4:]))
    assert [len(row) for row in rows] == [77] * 3
    # 1,884.96 / 60 = 31.416 ft³/s, through π ft².
    expected = {1: "US", 2: "04013", 4: "42", 5: "S", 6: "ST", 12: "31306501", 13: "108883", 14: "0.5", 17: "02"}
    expected |= {18: "60", 19: "2", 20: "68", 21: "31.416", 22: "10", 24: "-111.900000", 25: "33.300000", 52: "8400"}
    assert {number: rows[1][number - 1] for number in expected} == expected
    assert ',"Test Fab",' in lines[5]


def test_ff10_gives_each_release_point_its_own_share():
    inventory = estimated(
        source={"capture": 90},
        stacks=[STACK | {"stack": "ST2"}],
        vents=[{"source": "S", "stack": "ST2", "share": 25}],
        controls=[control(80)],
    )
    # 100 lb escapes the hoods. Of the other 900 lb, 180 lb passes the device.
    rows = {row["rel_point_id"]: row for row in ff10(inventory) if row["poll"] == "VOC"}
    pounds = {point: float(row["ann_value"]) * 2000 for point, row in rows.items()}
    assert pounds == pytest.approx({"FUGITIVE": 100, "ST": 135, "ST2": 45})
    assert [rows[point]["ann_pct_red"] for point in ("FUGITIVE", "ST")] == ["", "80"]


def test_ff10_has_months_only_where_every_line_is_monthly():
    monthly = ff10(estimated(usage=[use(200, period="2025-01"), use(400, period="2025-12")]))[0]
    assert [monthly[f"{month}_value"] for month in ("jan", "feb", "dec")] == ["0.1", "0", "0.2"]
    assert ff10(estimated(usage=[use(period="2025-01"), use(period="2025-Q4")]))[0]["jan_value"] == ""


def test_users_text_stays_text():
    inventory = as_estimated(estimate(tangled()))
    assert cers(inventory).findtext(".//FacilitySiteName") == ODD_NAME
    rows = ff10(inventory)
    assert {row["facility_name"] for row in rows} == {"Fab <&> Numero 1, of a name that runs pa"}
    assert all(None not in row for row in rows)


def test_what_has_no_code_is_listed_and_what_is_converted_is_said():
    site = site_of(as_estimated(estimate(tangled())))
    reasons = {(one.pollutant, one.medium): one.reason for one in site.left_out}
    assert set(reasons) == {("Acetone", "air"), ("Arsine", "air"), ("Methanol", "water")}
    assert "It is a HAP" in reasons["Arsine", "air"]
    said = " ".join(conversions(site))
    for words in ("renamed", "leaves out these devices: B", "141, Wet Scrubber", "lower efficiency", "one split"):
        assert words in said


@pytest.mark.parametrize(
    ("changes", "name", "reason"),
    [
        ({"estimates": [entered("unknown", "Methanol")]}, "cers.xml", "incomplete.*S / direct / Methanol"),
        ({"estimates": [entered("unknown", "Methanol")]}, "ff10-point.csv", "incomplete"),
        ({"programme": "au"}, "cers.xml", "not a US inventory"),
        ({"facility": {"agency_code": ""}}, "cers.xml", "Agency code"),
        ({"facility": {"agency_facility_id": "unknown"}}, "ff10-point.csv", "Facility ID"),
        ({"facility": {"county": "Atlantis"}}, "cers.xml", "county"),
        ({"facility": {"latitude": ""}}, "ff10-point.csv", "latitude"),
        ({"source": {"scc": ""}}, "cers.xml", "SCC.*: S"),
        ({"vents": [{"source": "S", "stack": "ST", "share": 50}], "source": {"stack": ""}}, "cers.xml", "50 %"),
        ({"holds": {"Acetone": 100}}, "cers.xml", "nothing to export"),
    ],
)
def test_an_export_is_refused_with_its_reason(changes, name, reason):
    with pytest.raises(ConflictError, match=reason):
        export(site_of(estimated(**changes)), name)


def test_a_gap_blocks_only_the_export_that_needs_it():
    assert ff10(estimated(facility={"agency_code": ""}))
    assert texts(cers(estimated(facility={"latitude": ""})), "TotalEmissions") == ["1000", "0.5"]


def test_an_scc_that_the_agency_has_retired_is_refused():
    with pytest.raises(ConflictError, match="retired SCC 3-13-065-01"):
        export(site_of(estimated(), with_sccs(2020)["codes"]), "cers.xml")


def with_greenhouse_gases(**nitrous_oxide):
    inventory = estimated(estimates=[entered("2000 lb", "SF6"), entered("2000 lb", "Nitrous oxide")])
    toluene, *gases = sorted(inventory.lines, key=lambda line: line.sheet == "estimates")
    sf6, n2o = (line._replace(subject="ghg", source="", scc="", mark="provisional") for line in gases)
    return Estimated(inventory.plant, [toluene, sf6, n2o._replace(**nitrous_oxide)])


def test_a_provisional_site_wide_gas_is_exported_with_its_mark():
    row = next(row for row in ff10(with_greenhouse_gases()) if row["poll"] == "SF6")
    assert [row[name] for name in ("unit_id", "scc", "ann_value")] == ["SITE", "31306599", "1"]
    assert row["comment"] == "Entered directly; provisional"


def test_a_failed_greenhouse_gas_takes_out_the_greenhouse_gases_and_no_more():
    inventory = with_greenhouse_gases(kg=None)
    assert [row["poll"] for row in ff10(inventory)] == ["108883", "VOC"]
    left_out = {one.pollutant: one.kg for one in site_of(inventory).left_out}
    assert left_out == {"Sulfur hexafluoride": None, "Nitrous oxide": None}
    with pytest.raises(ConflictError, match="incomplete"):
        ff10(with_greenhouse_gases(kg=None, in_voc=True))


def test_a_zero_is_exported_as_a_zero():
    inventory = estimated(usage=[use(0)])
    assert texts(cers(inventory), "TotalEmissions") == ["0", "0"]
    assert [(row["rel_point_id"], row["ann_value"]) for row in ff10(inventory)] == [("ST", "0")] * 2


def test_long_ids_that_start_alike_stay_apart():
    names = ["ST-1", "Photolithography track 1", "Photolithography track 2", "Fugitive", "炉"]
    made = list(map(identifier, names))
    assert (made[0], len({one.upper() for one in [*made, "FUGITIVE"]})) == ("ST-1", 6)


@settings(derandomize=True, max_examples=60)
@given(st.lists(st.floats(1e-6, 1e6), min_size=1, max_size=12))
def test_shares_total_exactly_100(weights):
    shares = percentages(dict(enumerate(weights)), least=1).values()
    assert sum(round(share * 10) for share in shares) == 1000
    assert min(shares) >= 1


def test_a_claimed_usage_is_not_the_throughput():
    claim = {"material": "M", "covers": "usage", "justification": "It is the recipe."}
    root = cers(estimated(confidential_claims=[claim]))
    assert texts(root, "CalculationParameterValue") + texts(root, "CalculationParameterUnitofMeasure") == ["8400", "HR"]


def test_a_description_that_repeats_a_claim_is_left_out_and_such_an_id_is_warned_of():
    inventory = as_estimated(estimate(planted_fab("identity", "composition", "usage")))
    secrets = [secret for some in SECRETS.values() for secret in some]
    assert found_in(export(site_of(inventory), "cers.xml").decode(), secrets) == [CODE]
    assert any(SOURCE in note and "claimed" in note for note in conversions(site_of(inventory)))

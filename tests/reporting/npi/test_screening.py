import pytest

from estimation.npi.listed import shipped_list
from estimation.npi.tables import npi_table
from estimation.substances import find_listed
from reporting.npi.report import _cautions, list_note, not_screened, why_uncertifiable
from reporting.npi.report import npi_table as report_table
from tests.estimation.helpers import by_method, entered
from tests.npi_plants import TREATMENT_PLANT, australian, board_plant_data, data_of, kg_used, screening

VOC = "Total volatile organic compounds"


@pytest.mark.parametrize(
    ("substance", "listed", "threshold"),
    [("Toluene", "Toluene", 10_000), ("IPA", VOC, 25_000), ("Mercuric chloride", "Mercury and compounds", 5)],
)
def test_usage_is_screened_even_where_nothing_is_emitted(substance, listed, threshold):
    for used, outcome in ((threshold, "reported"), (threshold * 0.999, "below")):
        found = screening(australian(holds={substance: 100}, usage=[kg_used(used, reclaimed=used)]))[listed]
        assert (found.outcome, found.kg_to("air_stack", "air_fugitive", "water", "land")) == (outcome, 0)


def test_a_zero_has_its_rows_in_the_report():
    table = report_table(data_of(australian(usage=[kg_used(12_000, reclaimed=12_000)])))
    assert [(row[0], row[4], row[6].value) for row in table.rows] == [("Toluene", "emission", 0)] * 4


def test_voc_is_the_npis_own():
    results = australian(holds={"Acetone": 30, "Dichloromethane": 30, "Ethylene glycol": 40}, usage=[kg_used()])
    assert screening(results)[VOC].usage_kg == pytest.approx(600)


def test_coincidental_production_counts_once():
    made = {"pollutant": "Toluene", "amount": "3 t"}
    emitted = entered("2 t", source="WWT")
    for sheets, usage in (
        ({"other_usage": [made]}, 11_000),
        ({"estimates": [emitted]}, 10_000),
        ({"other_usage": [made], "estimates": [emitted]}, 11_000),
    ):
        results = australian(sources=[TREATMENT_PLANT], usage=[kg_used(8000)], **sheets)
        assert screening(results)["Toluene"].usage_kg == pytest.approx(usage)


def test_what_neutralization_forms_is_screened():
    inputs = {"used": "600 t", "ph": 7, "turns_into": "Hydrogen sulfide", "product_yield": 0.02}
    found = screening(australian(estimates=[by_method("water_balance", inputs, "Sulfuric acid")]))["Hydrogen sulfide"]
    assert (found.usage_kg, found.outcome) == (pytest.approx(12_000), "reported")


def test_a_range_is_screened_at_its_midpoint():
    results = australian(holds={"Toluene": "40-60"}, material={"range_basis": "upper"}, usage=[kg_used(18_000)])
    assert screening(results)["Toluene"].usage_kg == pytest.approx(9000)


def test_usage_counts_where_its_balance_is_only_a_comparison():
    assert screening(australian(usage=[kg_used(12_000, role="comparison")]))["Toluene"].outcome == "reported"


def test_a_compound_is_screened_whole_and_reported_as_its_metal():
    results = australian(holds={"Copper sulfate": 100}, usage=[kg_used(15_961, to_waste=15_961)])
    copper = screening(results)["Copper and compounds"]
    # 100 kg-mole of CuSO4 at 159.61 holds 6,355 kg of copper. It is a transfer, and no emission.
    assert (copper.usage_kg, copper.kg_to("transfer")) == pytest.approx((15_961, 6355))
    assert [part.destination for part in copper.parts] == ["transfer"]


def test_unknown_usage_is_not_below_the_threshold():
    results = australian(usage=[kg_used("unknown", method="record_only")])
    assert screening(results)["Toluene"].outcome == "undecided"
    assert "Toluene may be over its threshold" in why_uncertifiable(data_of(results))


def test_wastewater_with_no_estimate_is_not_a_zero():
    results = australian(usage=[kg_used(12_000, to_wastewater=500)])
    assert "500 kg goes to wastewater" in why_uncertifiable(data_of(results))


def test_a_factor_has_its_rating():
    factor = {"factor": "1 kg/board", "activity": "6000 boards"}
    estimates = [
        by_method("emission_factor", factor, factor_rating="C"),
        by_method("emission_factor", factor, source="WWT"),
    ]
    parts = screening(australian(sources=[TREATMENT_PLANT], estimates=estimates))["Toluene"].parts
    assert [(part.destination, part.rating) for part in parts] == [("air_stack", "C"), ("air_fugitive", "U")]


def test_a_site_factors_by_product_is_screened_and_a_leak_is_not_taken_off_its_figure():
    factors = [
        {"precursor": "Chlorine", "factor": 0.1, "includes_controls": "no"},
        {"precursor": "Chlorine", "pollutant": "HCl", "factor": 0.5, "includes_controls": "no", "rating": "B"},
    ]
    leak = by_method("leak_average", {"equipment": "connector", "weight_percent": 100, "hours": 1000}, "Chlorine")
    usage = [kg_used(30_000, method="site_factor")]
    found = screening(australian(holds={"Chlorine": 100}, usage=usage, site_factors=factors, estimates=[leak]))
    acid, chlorine = found["Hydrochloric acid"], found["Chlorine"]
    assert (acid.usage_kg, acid.outcome, acid.parts[0].rating) == (pytest.approx(15_000), "reported", "B")
    assert (chlorine.kg_to("air_stack"), chlorine.kg_to("air_fugitive")) == pytest.approx((3000, 1.83))


def test_a_loaded_list_adds_to_the_shipped_one_and_changes_it():
    loaded = [
        {"substance": "n-Hexane", "cas": "110-54-3", "category": "1"},
        {"substance": "Copper & compounds", "category": "1, 2b", "includes": "Copper nitrate: 0.339"},
        {"substance": "Total Volatile Organic Compounds", "category": "1a and 2a"},
        {"substance": "Toluene (methylbenzene)", "category": "1", "threshold": "100 kg"},
        {"substance": "Carbon monoxide", "cas": "630-08-0", "category": "2a", "always_report": "yes"},
    ]
    sheets = {"holds": {"Hexane": 49, "Copper nitrate": 50, "Toluene": 1}, "usage": [kg_used(30_000, to_waste=30_000)]}
    results = australian(npi_substances=loaded, **sheets)
    found = screening(results)
    assert {name for name, one in found.items() if one.outcome == "reported"} == {row["substance"] for row in loaded}
    assert found["Copper & compounds"].kg_to("transfer") == pytest.approx(15_000 * 0.339)
    assert "own list of 5" in list_note(data_of(results))
    assert "is partial" in list_note(data_of(australian(**sheets)))


def test_every_shipped_name_is_in_the_substance_table():
    names = {name for row in npi_table("listed") for name in (row["substance"], *row["includes"].split("|")) if name}
    assert [name for name in names if not find_listed(name) or name not in ("VOC", find_listed(name).name)] == []
    assert all(0 < share <= 1 for listed in shipped_list() for share in listed.shares.values())


def test_the_board_plant():
    data = board_plant_data()
    rows = {(row[0], row[5], row[7]): row[6].value for row in report_table(data).rows}
    assert {name for name, _, _ in rows} == {VOC, "Ammonia", "Copper and compounds", "Dichloromethane", "Sulfuric acid"}
    # Example 3's rate over 16 × 5 × 48 hours, at 17.03 g/mol; and 0.8 mg/L × 150 kL/day × 240 days.
    assert rows["Ammonia", "Air, from a stack", "Direct measurement"] == pytest.approx(
        0.326863 * 17.03 / 17 * 3840, rel=1e-5
    )
    assert rows["Copper and compounds", "Water", "Direct measurement"] == pytest.approx(28.8)
    assert rows["Sulfuric acid", "Water", "Mass balance"] == 0
    assert (data.results.findings(), why_uncertifiable(data)) == ([], "")


def test_production_of_an_unknown_substance_is_said_to_be_unscreened():
    results = australian(other_usage=[{"pollutant": "unknown", "amount": "30 t"}])
    assert "name no substance" in " ".join(not_screened(data_of(results)))


def test_the_report_names_what_was_recovered_from_a_spill_and_is_in_no_transfer():
    spill = by_method("spill", {"spilled": "100 kg", "recovered": "40 kg", "vapor_pressure": "0 kPa"})
    (caution,) = _cautions(screening(australian(usage=[kg_used(12_000)], estimates=[spill]))["Toluene"])
    assert "40 kg recovered from spills is in no transfer" in caution.text

"""An Australian inventory has nothing American in its way."""

import pytest

from estimation.context import Context
from estimation.errors import InvalidInputsError
from estimation.records.materials import MATERIALS, SUBSTANCES
from reporting.closure.document import closure
from reporting.npi.report import not_screened
from tests.estimation.helpers import run
from tests.facilities import pdf_pages
from tests.npi_plants import account, australian, data_of, kg_used, screening
from tests.submissions import submitted

AU, US = Context("au", 2025), Context("us", 2025)


def test_a_hap_is_no_class_of_its_own_in_australia():
    sheets = {"holds": {"Toluene": 60, "Mystery": 40}, "usage": [kg_used()]}
    assert "HAP" in [total.key for total in run(**sheets).totals]
    results = australian(**sheets)
    assert [(total.pollutant, total.kg, total.is_hap) for total in results.totals] == [
        ("VOC", 1000, False),
        ("Toluene", 600, False),
        ("Mystery", 400, False),
    ]
    assert [finding.code for finding in results.findings if "HAP" not in finding.message] == ["unclassified_substance"]


def test_only_a_us_inventory_must_say_whether_its_own_substance_is_a_hap():
    own = {"substance": "Toluene", "voc": "yes"}
    assert not australian(holds={"Toluene": 100}, usage=[kg_used()], substances=[own]).findings
    with pytest.raises(InvalidInputsError) as refusal:
        SUBSTANCES.clean(own, US)
    assert list(refusal.value.errors) == ["hap"]


def test_a_limit_on_haps_is_an_error_and_not_quietly_met():
    limit = {"limit": "L", "measure": "total_hap", "allowed": "1 kg", "window": "calendar_year"}
    results = australian(holds={"Toluene": 100}, usage=[kg_used()], limits=[limit])
    assert [(finding.level, finding.field) for finding in results.findings] == [("error", "measure")]


@pytest.mark.parametrize(("context", "stored"), [(AU, "4.4 kPa"), (US, "4.4 psia")])
def test_a_bare_vapor_pressure_is_in_the_programs_unit(context, stored):
    assert MATERIALS.clean({"material": "M", "vapor_pressure": "4.4"}, context)["vapor_pressure"] == stored


def test_equipment_residue_is_a_transfer_that_holds_up_no_report():
    results = australian(
        holds={"Copper": 100},
        usage=[kg_used(20_000, method="photoresist")],
        photoresist_settings=[{"source": "S", "container_medium": "water"}],
    )
    copper, dispensed = screening(results)["Copper and compounds"], 20_000 * 0.994
    assert not copper.gaps
    assert copper.kg_to("incineration_or_landfill") == pytest.approx(dispensed * 0.01)
    assert copper.kg_to("water") == pytest.approx(20_000 * 0.006 + dispensed * 0.99 * 0.07)
    assert account(results, "Copper and compounds").unaccounted == 0


def test_a_closure_that_would_only_repeat_form_f_is_left_out():
    sampled = {"concentration": "1 mg/L", "flow": "1000 kL"}
    estimates = [{"source": "S", "method": "wastewater", "pollutant": "Copper", "inputs": sampled}]
    assert closure(data_of(australian(estimates=estimates))) == []
    assert closure(data_of(australian(holds={"Toluene": 100}, usage=[kg_used()])))


def test_the_pages_and_the_signed_packet_have_no_us_class_or_unit(site, plant, pages):
    site.add(plant, "substances", substance="Own resin", voc="no")
    submission, _ = submitted(site, plant)
    packet = " ".join(pdf_pages(bytes(submission.files.get(path="packet.pdf").content)))
    assert "CLOSURE - Dichloromethane" in packet
    paths = ("", "results/", "checks/", "records/substances/", "forms/e/", "forms/e/?blank=1")
    texts = [packet, *(pages.get(f"/inventories/{plant.pk}/{path}").text for path in paths)]
    assert "To report: " in texts[1]
    for text in texts:
        assert [word for word in ("HAP", "EIIP", "psia", "°F", "Gallons", "lb/") if word in text] == []


def test_a_packet_closes_old_results_with_the_records_that_they_came_from(site, plant, pages):
    site.estimate(plant)
    site.add(plant, "other_usage", pollutant="Styrene", amount="54,321 kg")
    site.add(plant, "estimates", source="WWT-1", method="wastewater", pollutant="Zinc", inputs={"flow": "unknown"})
    packet = " ".join(pdf_pages(pages.get(f"/inventories/{plant.pk}/forms/packet.pdf").content))
    assert ("CLOSURE - Dichloromethane" in packet, "54,32" in packet) == (True, False)


def test_a_northern_latitude_is_refused(plant, api):
    response = api.patch(f"/api/v1/inventories/{plant.pk}/", {"latitude": "27.47"}, format="json")
    assert list(response.json()["errors"]) == ["latitude"]


def test_a_metal_compound_that_our_table_lacks_is_not_dropped_without_a_word():
    sheets = {"holds": {"Zinc ricinoleate": 60, "Lead-free flux": 40}, "usage": [kg_used(20_000, method="record_only")]}
    [warning] = not_screened(data_of(australian(**sheets)))
    assert warning.startswith("Zinc ricinoleate is not in our substance table, so it does not count toward Zinc and")
    zinc = {"substance": "Zinc and compounds", "category": "1", "includes": "Zinc ricinoleate: 0.1"}
    placed = australian(npi_substances=[zinc], **sheets)
    assert (not_screened(data_of(placed)), screening(placed)["Zinc and compounds"].usage_kg) == ([], 12_000)

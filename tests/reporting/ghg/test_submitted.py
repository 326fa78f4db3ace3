"""Site factors, permit limits and greenhouse gases in a signed submission."""

import json

import pytest

from inventory.ghg.models import GasLedger
from tests.estimation.ghg.fabs import MADE_UP_I4, SEMICONDUCTOR, fab, ledger, loaded
from tests.facilities import pdf_pages
from tests.submissions import EXPLANATION, as_user, small_plant, submitted

KG_PER_LB = 0.45359237
STAND_IN = "Table I-20 stands in for Table I-4"
I4 = loaded({"I-4": MADE_UP_I4})
EXPORTS = ("exports/cers.xml", "exports/ff10-point.csv")


def plant(*ledgers, year=2025, allowed="1 ton", **sheets):
    """Its hood emits 60 lb × 0.5 × 0.1 of toluene and 40 lb × 0.01 of isopropyl alcohol: 3.4 lb of VOC."""
    return small_plant(
        year=year,
        facility={"agency_code": "AZDEQ", "agency_facility_id": "F1", "latitude": 33.3, "longitude": -111.8},
        usage=[{"source": "HOOD", "material": "THINNER", "period": year, "used": "100 lb", "method": "site_factor"}],
        site_factors=[
            {"precursor": "Toluene", "factor": 0.5, "includes_controls": "no", "citation": "Hood study"},
            {"precursor": "Isopropyl alcohol", "factor": 0.01, "includes_controls": "yes"},
        ],
        limits=[{"limit": "CAP", "measure": "total_voc", "allowed": allowed, "window": "calendar_year"}],
        ghg_fabs=[fab(source="HOOD", **SEMICONDUCTOR)],
        ghg_ledgers=list(ledgers),
        **sheets,
    )


def frozen(submission, path):
    content = bytes(submission.files.get(path=path).content)
    return " ".join(" ".join(pdf_pages(content)).split()) if path.endswith(".pdf") else json.loads(content)


def totals(submission):
    return {one["key"]: one for one in frozen(submission, "results.json")["totals"]}


def reasons(submission):
    return " ".join(f"{one['report']}. {one['reason']}" for one in submission.not_certified)


def test_all_three_are_in_the_copy_of_record_and_certified(site):
    submission, _ = submitted(site, site.load(plant(ledger("C2F6", etch=1), **I4)))
    assert submission.not_certified == []
    assert {"site_factors", "limits", "ghg_ledgers", "ghg_factors"} <= set(
        frozen(submission, "snapshot.json")["records"]
    )
    assert totals(submission)["VOC"]["kg"] == pytest.approx(3.4 * KG_PER_LB)
    assert totals(submission)["76-16-4"]["kg"] == pytest.approx(600)
    packet = frozen(submission, "packet.pdf")
    # 0.6 t of C2F6 × 11,100 + 0.1 t of CF4 × 6,630
    assert [words for words in ("Hood study", "Limit CAP", "Within the limit", "7,323") if words not in packet] == []
    assert "provisional" not in packet.lower()


def test_a_provisional_report_is_named_with_its_part_of_total_voc(site, pages):
    inventory = site.load(plant(ledger("C4F6", 100, etch=1)))
    submission, _ = submitted(site, inventory)
    assert STAND_IN in reasons(submission)
    assert "Total VOC is provisional or incomplete in its part from C4F6" in reasons(submission)
    assert "Not certified: Greenhouse gas report" in frozen(submission, "packet.pdf")
    # Table I-20 leaves 0.17 of it, which the hood's oxidizer does not touch.
    voc = totals(submission)["VOC"]
    assert (voc["kg"], voc["mark"]) == (pytest.approx(17 + 3.4 * KG_PER_LB), "provisional")
    for path in ("compliance/", "forms/compliance/"):
        assert pages.get(f"/inventories/{inventory.pk}/{path}").text.count(STAND_IN) == 2
    for name in EXPORTS:
        assert "provisional" in pages.get(f"/runs/{submission.run_id}/{name}").text


@pytest.mark.parametrize(("gas", "is_voc"), [("C2F6", False), ("C4F6", True)])
def test_an_incomplete_report_is_named_and_only_a_short_total_voc_is_not_exported(site, pages, gas, is_voc):
    submission, _ = submitted(site, site.load(plant(ledger(gas, closing="unknown", etch=1), **I4)))
    assert "Greenhouse gas report" in reasons(submission)
    assert ("Total VOC" in reasons(submission)) == is_voc
    voc = totals(submission)["VOC"]
    assert (voc["kg"], voc["failed_lines"]) == (pytest.approx(3.4 * KG_PER_LB), int(is_voc))
    statuses = {pages.get(f"/runs/{submission.run_id}/{name}").status_code for name in EXPORTS}
    assert statuses == {409 if is_voc else 200}


@pytest.mark.parametrize(("opening", "afterward"), [(90, "90 kg"), (100, "55 kg")])
def test_a_break_with_last_years_stock_is_not_certified_and_stays_as_it_was_signed(site, opening, afterward):
    earlier = site.load(plant(ledger("C2F6", closing=100, etch=1), **I4))
    inventory = site.load(plant(ledger("C2F6", opening=opening, etch=1), year=2026, **I4))
    submission, reviewer = submitted(site, inventory)
    words, is_broken = "An opening stock is not last year's closing stock", opening != 100
    assert (words in reasons(submission)) == is_broken
    packet = " ".join(pdf_pages(bytes(submission.files.get(path="packet.pdf").content)))
    assert "closing stock, 100 kg" not in packet
    GasLedger.objects.filter(inventory=earlier).update(closing=afterward)
    assert (words in as_user(reviewer).get(f"/api/v1/runs/{submission.run_id}/ghg/").text) == is_broken


def test_an_exceeded_limit_is_submitted_with_its_explanation(site):
    submission, _ = submitted(site, site.load(plant(allowed="3 lb")))
    (finding,) = [one for one in frozen(submission, "findings.json") if one["code"] == "limit_exceeded"]
    assert (finding["level"], finding["explanation"]) == ("warning", EXPLANATION)
    assert "reaches 3.4 lb" in finding["message"]

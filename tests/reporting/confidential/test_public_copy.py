"""What the public copy holds and what it warns of, with no database."""

import json
from dataclasses import replace

import pytest

from estimation.confidential.mentions import Names
from estimation.engine import estimate
from reporting.confidential import document
from reporting.confidential.giveaways import giveaways
from reporting.confidential.public_copy import PublicCopy
from reporting.printed.sources import UNIT_SYSTEMS
from reporting.results import ComputedResults
from tests.plants import example_fab, snapshot
from tests.reporting.confidential.planted import ALSO_SECRET, SECRETS, found_in, planted_fab


def copy_of(plant):
    results = estimate(plant)
    return PublicCopy(results.plant, ComputedResults(results))


def claiming(plant, material, *aspects):
    claims = plant.records.setdefault("confidential_claims", [])
    claims += [{"material": material, "covers": one, "justification": "Secret."} for one in aspects]
    return plant


@pytest.mark.parametrize("aspect", SECRETS)
def test_a_claim_withholds_its_own_fields_and_not_the_others(aspect):
    text = json.dumps(copy_of(planted_fab(aspect)).as_json())
    assert found_in(text, [*SECRETS[aspect], *ALSO_SECRET]) == []
    marks = {"identity": "Zyntherix", "composition": "37.419", "usage": "7391.3"}
    assert found_in(text, marks.values()) == [mark for other, mark in marks.items() if other != aspect]


def test_with_no_claim_records_factors_and_traces_are_published():
    public = copy_of(example_fab()).as_json()
    assert "confidential" not in json.dumps(public)
    assert public["lines_not_shown"] == 0
    assert all(total["uncontrolled_kg"] >= total["kg"] for total in public["totals"])
    chlorine = next(line for line in public["lines"] if line["pollutant"] == "Chlorine")
    assert (chlorine["factor"], chlorine["factor_unit"]) == ("0.002", "lb/wafer")
    assert "30 wafers/hr" in [step["text"] for step in chlorine["trace"]]


def test_only_totals_that_rest_on_a_claim_lose_their_figure_before_controls():
    public = copy_of(claiming(example_fab(), "PR-1", "usage")).as_json()
    withheld = {total["pollutant"] for total in public["totals"] if total["uncontrolled_kg"] is None}
    assert withheld == {"VOC", "HAP", "Propylene glycol monomethyl ether acetate", "Ethyl lactate", "Xylenes"}
    assert {total["source"] for total in public["source_totals"] if total["uncontrolled_is_withheld"]} == {"COAT-1"}
    assert {line["material"] for line in public["lines"] if line["source"] == "COAT-1"} == {"EBR"}


@pytest.mark.parametrize("unknown", ["sheet", "method"])
def test_what_is_added_later_is_left_out_but_still_counts(unknown):
    plant = claiming(example_fab(), "PR-1", "usage")
    plant.records["recipes"] = [{"name": "Newword"}]
    plant.records["sources"][0]["recipe"] = plant.facility["recipe"] = "Newword"
    results = estimate(plant)
    line = next(line for line in results.lines if line.substance.name == "Chlorine")
    line.factor = line.comment = "Newword"
    if unknown == "method":
        line.method = "new_method"
    else:
        line.row.kind = replace(line.row.kind, sheet="recipes")
    computed = ComputedResults(results)
    computed.lines()
    line.row.kind = results.plant.rows("estimates")[0].kind
    public = PublicCopy(results.plant, computed).as_json()
    assert "Newword" not in json.dumps(public)
    total = next(total for total in public["totals"] if total["pollutant"] == "Chlorine")
    # 0.002 lb/wafer × 30 wafers/hr × 8,400 hr, less 53 %.
    assert (total["kg"], total["uncontrolled_kg"]) == (pytest.approx(504 * 0.47 * 0.45359237), None)


def test_a_table_too_long_to_print_is_whole_in_the_workbook(monkeypatch):
    monkeypatch.setattr(document, "MOST_ROWS_PRINTED", 5)
    public = copy_of(example_fab()).as_json()
    printed, workbook = (
        {
            one.title: one.blocks[0]
            for one in document.public_document(public, UNIT_SYSTEMS["us"], is_workbook=flag).sections
        }
        for flag in (False, True)
    )
    assert printed["Usage"].text == "This table has 11 rows. It is in the workbook of this copy."
    assert len(workbook["Usage"].rows) == 11
    assert len(printed["Facility totals"].rows) == len(public["totals"]) > 5


def test_an_incomplete_total_says_so_without_the_reason():
    plant = planted_fab("identity", "usage")
    del plant.records["materials"][-2]["density"]
    public = copy_of(plant).as_json()
    assert public["totals"][0]["incomplete"]
    assert found_in(json.dumps(public), SECRETS["identity"]) == []


@pytest.mark.parametrize(
    ("text", "is_found"),
    [("pr1 track", True), ("PR-1A", True), ("myPr_1", True), ("PR-10", False), ("principal", False), ("IPA2", True),
     ("exZYNTHERIXed", True), ("unknown", False), ("Ätzer 9", True)],
)  # fmt: skip
def test_a_name_is_found_however_it_is_written(text, is_found):
    assert Names(["PR-1", "IPA", "Zyntherix", "unknown", "", "ätzer"]).are_in(text) == is_found


def small(*, name="Resist", components=(("Toluene", 60), ("Methanol", 40)), second=False, **more):
    """One source that uses M and, with `second`, also N, which holds the same."""
    codes = ["M1", "N1"][: 1 + second]
    sheets = {
        "sources": [{"source": "S", "equipment_type": "other"}, {"source": "T", "equipment_type": "other"}],
        "materials": [{"material": code, "name": name * (code == "M1")} for code in codes],
        "components": [
            {"material": code, "substance": one, "weight": share} for code in codes for one, share in components
        ],
        "usage": [{"source": "S", "material": code, "used": "100 kg"} for code in codes],
    }
    return snapshot(**sheets | more)


def by_factor(*factors):
    inputs = ({"factor": f"{factor} kg/kg", "activity": "9 kg"} for factor in factors)
    return [
        {"source": source, "material": material, "pollutant": "Ammonia", "method": "emission_factor", "inputs": one}
        for source, material, one in zip("ST", ("M1", ""), inputs, strict=True)
    ]


def codes_of(plant, *aspects):
    return {finding.code for finding in giveaways(copy_of(claiming(plant, "M1", *aspects)))}


PURE = {"components": [("Toluene", 100)]}
TRADE_NAMED = {"name": "Zyntherix", "components": [("Zyntherix solvent", 100)]}


def described(text):
    return {"name": "Zyntherix Solvent", "sources": [{"source": "S", "equipment_type": "other", "description": text}]}


@pytest.mark.parametrize(
    ("code", "aspects", "trips", "quiet_aspects", "quiet"),
    [
        ("identity_from_components", "identity", {}, "identity composition", {}),
        ("identity_from_emissions", "identity", PURE, "identity", {}),
        ("pollutant_bears_claimed_name", "identity", TRADE_NAMED, "identity", PURE),
        ("identity_from_wording", "identity", described("Zyntherix bath"), "identity", described("Solvent bath")),
        ("identity_on_form_a", "identity", {"facility": {"address": "1 Resist Road"}}, "identity", {}),
        ("components_are_emitted", "composition", {}, "composition", {"components": [("Water", 100)]}),
        ("composition_from_emissions", "composition", {}, "composition usage", {}),
        ("proportions_from_emissions", "composition usage", {}, "composition usage", PURE),
        ("composition_from_name", "composition", {"name": "Thinner 60 %"}, "composition", {}),
        ("usage_from_emissions", "usage", {}, "identity", {}),
        ("usage_from_factor", "usage", {"estimates": by_factor(2, 2)}, "usage", {"estimates": by_factor(2, 3)}),
    ],
)
def test_each_warning_has_a_case_that_trips_it_and_one_that_does_not(code, aspects, trips, quiet_aspects, quiet):
    assert code in codes_of(small(**trips), *aspects.split())
    assert code not in codes_of(small(**quiet), *quiet_aspects.split())


def test_a_method_that_the_copy_does_not_know_is_warned_of():
    plant = claiming(small(estimates=by_factor(2, 3)), "M1", "usage")
    assert "usage_from_method" not in codes_of(plant)
    results = estimate(plant)
    next(line for line in results.lines if line.factor == "2").method = "new_method"
    assert "usage_from_method" in [one.code for one in giveaways(PublicCopy(results.plant, ComputedResults(results)))]


def test_another_material_hides_a_figure_only_if_its_own_part_cannot_be_subtracted():
    assert codes_of(small(second=True), "usage") == {"usage_from_emissions"}
    assert codes_of(claiming(small(second=True), "N1", "usage"), "usage") == set()


def test_a_pollutant_with_a_claimed_trade_name_keeps_its_figure():
    public = copy_of(claiming(small(**TRADE_NAMED), "M1", "identity")).as_json()
    assert [(one["pollutant"], one["kg"]) for one in public["totals"]] == [("VOC", 100), ("Unlisted substance 1", 100)]
    assert "zyntherix" not in json.dumps(public).lower()


def test_an_estimate_elsewhere_that_repeats_a_claimed_figure_is_not_shown():
    usage = [{"source": "S", "material": "M1", "used": "4821.7 kg"}]
    inputs = {"factor": "0.01 kg/kg", "activity": "4,821.7 kg"}
    tank = {"source": "T", "pollutant": "Ammonia", "method": "emission_factor", "inputs": inputs}
    public = copy_of(claiming(small(usage=usage, estimates=[tank]), "M1", "usage")).as_json()
    assert (public["lines"], {one["uncontrolled_kg"] for one in public["totals"]}) == ([], {None})


@pytest.mark.parametrize(("programme", "has_haps"), [("us", True), ("au", False)])
def test_only_a_us_copy_speaks_of_haps(programme, has_haps):
    public = copy_of(small(programme=programme)).as_json()
    assert ("HAP" in repr(document.public_document(public, UNIT_SYSTEMS["metric"]))) == has_haps

from copy import deepcopy

import pytest

from estimation import catalog
from estimation.engine import estimate
from estimation.errors import InvalidInputsError
from estimation.ghg.assessment import assess
from estimation.snapshot import clean_snapshot
from estimation.substances import find_listed
from estimation.tables import read_table
from estimation.what_if import production
from estimation.what_if.scenario import MisfitError, clean_change, describe, try_changes
from estimation.what_if.technologies import ADD_ON, POINT_OF_USE, suggest_technologies
from fabledger.demo.ghg import SHEETS
from tests.plants import example_fab, snapshot

SCHEDULE = {"hours_per_day": 10, "days_per_week": 5, "weeks_per_year": 40}  # 2,000 hours
STACK_TEST = {"concentration": "15.4 ppmvd", "flow": "109020 dscf/hr", "molecular_weight": "20 g/mol"}


def plant(**more):
    """A has 600 kg of toluene under a 90 % oxidizer. B has 200 kg of toluene and 50 kg of IPA, uncontrolled."""
    sheets = {
        "materials": [{"material": key, "name": key} for key in ("TOL", "IPA")],
        "components": [
            {"material": "TOL", "substance": "Toluene", "weight": 100},
            {"material": "IPA", "substance": "Isopropyl alcohol", "weight": 100},
        ],
        "sources": [{"source": key, "equipment_type": "solvent_station", **SCHEDULE} for key in "AB"],
        "devices": [{"device": "TO"}],
        "controls": [{"source": "A", "device": "TO", "pollutant": "VOC", "efficiency": 90, "uptime": 100}],
        "usage": [
            {"source": "A", "material": "TOL", "used": "1,000", "reclaimed": "400 kg", "unit": "kg"},
            {"source": "B", "material": "TOL", "used": 200, "unit": "kg"},
            {"source": "B", "material": "IPA", "used": 50, "unit": "kg"},
        ],
    }
    return snapshot(**{sheet: sheets.get(sheet, []) + more.get(sheet, []) for sheet in sheets | more})


def tried(base, *changes):
    before = deepcopy(base)
    outcome = try_changes(base, [clean_change(change, base.context) for change in changes])
    assert base == before
    return outcome


def kg(results):
    assert not results.incomplete, results.findings
    return {total.pollutant: pytest.approx(total.kg) for total in results.totals}


def swap(**values):
    return {"kind": "swap_material", "material": "TOL", "replacement": "IPA"} | values


def add(**values):
    return {"kind": "add_device", "source": "B", "device": "NEW", "pollutant": "VOC", "efficiency": 80} | values


def improve(**values):
    return {"kind": "improve_device", "device": "TO"} | values


def scale(percent):
    return {"kind": "scale_production", "production": percent}


def estimate_at_b(method, inputs, **more):
    return {"source": "B", "pollutant": "Hydrogen fluoride", "method": method, "inputs": inputs} | more


def test_a_swap_at_one_source_leaves_the_others():
    totals = kg(tried(plant(), swap(source="a")).results)
    assert (totals["Toluene"], totals["Isopropyl alcohol"]) == (200, 600 * 0.1 + 50)


def test_a_swap_everywhere_adds_to_a_replacement_already_in_use():
    totals = kg(tried(plant(), swap(amount=50)).results)
    assert totals == {"VOC": 300 * 0.1 + 100 + 50, "Isopropyl alcohol": 180}


def test_a_replacement_may_be_described_in_the_scenario():
    totals = kg(tried(plant(), swap(replacement="EL", components="Ethyl lactate: 60; Water: 40")).results)
    assert totals["Ethyl lactate"] == (60 + 200) * 0.6
    assert "HAP" not in totals


def test_a_replacement_keeps_the_use_that_chooses_its_site_factor():
    base = plant(
        sources=[{"source": "WIPE", "equipment_type": "other"}],
        usage=[{"source": "WIPE", "material": "TOL", "used": 100, "unit": "kg", "method": "site_factor"}],
        material_uses=[{"material": "TOL", "use": "bottled"}],
        site_factors=[{"precursor": "Isopropyl alcohol", "use": "bottled", "factor": 0.3, "includes_controls": "no"}],
    )
    assert kg(tried(base, swap(source="WIPE")).results)["Isopropyl alcohol"] == 50 + 100 * 0.3


def test_a_new_device_is_a_stage_after_those_there():
    totals = kg(tried(plant(), add(source="A", flow=50)).results)
    assert totals["Toluene"] == 600 * 0.1 * (1 - 0.5 * 0.8) + 200


@pytest.mark.parametrize(
    ("change", "at_a"),
    [
        (improve(efficiency=99), 600 * 0.01),
        (improve(uptime=50), 600 * (1 - 0.9 * 0.5)),
        (improve(pollutant="Toluene", efficiency=95, source="A"), 600 * 0.05),
    ],
)
def test_improving_a_device(change, at_a):
    assert kg(tried(plant(), change).results)["Toluene"] == at_a + 200


def test_a_later_change_builds_on_an_earlier_one():
    changes = add(pollutant="Toluene"), improve(device="NEW", pollutant="IPA", efficiency=50), scale(200)
    assert kg(tried(plant(), *changes).results)["VOC"] == 2 * (60 + 200 * 0.2 + 50 * 0.5)


def test_a_test_of_an_uncontrolled_stack_is_controlled_and_an_outlet_test_says_that_it_is_not():
    # EIIP Example 6.4-3, over 2,000 hours.
    tested = 15.4 * 20 * 109_020 / 385.5e6 * 2000 * 0.45359237
    scrubber = add(pollutant="HF")
    inlet = tried(plant(estimates=[estimate_at_b("source_test", STACK_TEST)]), scrubber)
    assert kg(inlet.results)["Hydrogen fluoride"] == tested * 0.2
    outlet = tried(plant(estimates=[estimate_at_b("source_test", STACK_TEST, after_controls="yes")]), scrubber)
    assert kg(outlet.results)["Hydrogen fluoride"] == tested
    assert outlet.notes == [
        "Change 1 gets no credit for figures that were measured or factored after controls: Hydrogen fluoride at B."
    ]


def test_production_scales_usage_fates_and_activity_and_names_what_it_leaves():
    base = plant(
        estimates=[
            estimate_at_b("emission_factor", {"factor": "0.01 kg/wafer", "activity": "3 wafers/hr"}),
            estimate_at_b("emission_factor", {"factor": "0.5 kg/hr", "activity": "100 hr"}, pollutant="Ammonia"),
            estimate_at_b("source_test", STACK_TEST, pollutant="Chlorine"),
        ]
    )
    outcome = tried(base, scale(150))
    totals = kg(outcome.results)
    assert (totals["Toluene"], totals["Hydrogen fluoride"]) == (260 * 1.5, 0.01 * 3 * 2000 * 1.5)
    assert (totals["Ammonia"], totals["Chlorine"]) == (50, 15.4 * 20 * 109_020 / 385.5e6 * 2000 * 0.45359237)
    assert outcome.notes == [
        "Not scaled with production (emission factor per unit of time): Ammonia at B.",
        "Not scaled with production (source test): Chlorine at B.",
    ]


def test_wafers_scale_and_an_unknown_amount_stays_unknown():
    base = plant(
        technologies=[{"technology": "N28"}],
        production=[{"technology": "N28", "wafers": 5000}],
        usage=[{"source": "A", "material": "IPA", "used": "unknown", "unit": "kg"}],
    )
    results = tried(base, scale(110)).results
    assert results.plant.rows("production")[0].need("wafers") == pytest.approx(5500)
    assert results.incomplete


def test_gas_consumption_scales_and_heat_transfer_fluid_does_not():
    fab = example_fab()
    base = clean_snapshot(
        fab.facility, {name: fab.records.get(name, []) + SHEETS.get(name, []) for name in fab.records | SHEETS}
    )
    outcome = tried(base, scale(70))
    pairs = list(zip(assess(estimate(base).plant).emissions, assess(outcome.results.plant).emissions, strict=True))
    assert len(pairs) > 10
    for before, after in pairs:
        assert after.kg == pytest.approx(before.kg * (1 if before.row.kind.sheet == "ghg_fluids" else 0.7))
    assert "Not scaled with production (heat transfer fluid): Perfluorotripropylamine; HFE-7500." in outcome.notes


def test_every_field_that_is_scaled_exists():
    for sheet, names in production._SCALED_FIELDS.items():
        assert set(names) <= set(catalog.record_types()[sheet].by_name)
    for method, names in production._SCALED_INPUTS.items():
        assert set(names) <= set(catalog.methods()[method].fields)


@pytest.mark.parametrize(
    ("change", "field", "said"),
    [
        (swap(material="GONE"), "material", "no material “GONE”"),
        (swap(source="GONE"), "source", "no source “GONE”"),
        (swap(replacement="GONE"), "replacement", "give the new one's components"),
        (swap(replacement="tol"), "replacement", "that is replaced"),
        (swap(material="IPA", replacement="TOL", source="A"), "material", "A has no usage of IPA"),
        (swap(density="1 kg/L"), "density", "already a material IPA"),
        (swap(replacement="X", components="Methanol: 80; Water: 80"), "components", "160"),
        (swap(material="IPA", replacement="TOL"), "source", "hold only for IPA"),
        (add(source="A", device="to"), "device", "already serves A"),
        (add(pollutant="Tolune"), "pollutant", "No Tolune goes to air at B"),
        (add(pollutant="HAP"), "pollutant", "only class"),
        (improve(), "efficiency", "Give the new efficiency"),
        (improve(source="B", efficiency=99), "device", "does not serve B"),
        (improve(pollutant="Toluene", uptime=99), "efficiency", "does not list Toluene"),
    ],
)
def test_a_change_that_does_not_fit_is_an_error(change, field, said):
    base = plant(estimates=[estimate_at_b("emission_factor", {"factor": "0.01 kg/kg"}, material="IPA")])
    with pytest.raises(MisfitError, match=f"Change 2 does not fit.*{said}") as raised:
        tried(base, scale(100), change)
    assert raised.value.field == field


@pytest.mark.parametrize(
    ("change", "field"),
    [
        (scale(0), "production"),
        (scale("unknown"), "production"),
        (add(efficiency=101), "efficiency"),
        (add(efficiency=""), "efficiency"),
        (add(efficency=5), "efficency"),
        ({"kind": "teleport"}, "kind"),
    ],
)
def test_bad_input_names_its_field(change, field):
    with pytest.raises(InvalidInputsError) as raised:
        clean_change(change, plant().context)
    assert list(raised.value.errors) == [field]


def test_a_change_reads_as_a_sentence():
    context = plant().context
    assert describe(clean_change(add(uptime=98), context), context) == "Add NEW at B: 80 % on VOC, 98 % uptime"


def test_the_tables_have_the_publications_rows():
    assert [len(read_table(name, "estimation.what_if.tables")) for name in ("add_on", "point_of_use")] == [7, 14]


@pytest.mark.parametrize(
    ("equipment", "description", "substances", "add_on", "at_the_tool"),
    [
        ("solvent_station", "", ["Toluene"], 5, []),
        ("solvent_station", "", ["Acetone"], 0, []),
        ("wet_chemical_station", "Wet Chemical Station Hoods", ["HF"], 2, ["Wet scrubber with chemical dosing"]),
        ("gaseous_operation", "Ion Implantation Chambers", ["Arsine"], 0, ["Cold bed"]),
        ("gaseous_operation", "Sputtering Chambers", ["Argon"], 0, []),
    ],
)
def test_suggestions_fit_the_source(equipment, description, substances, add_on, at_the_tool):
    found = suggest_technologies(equipment, description, [find_listed(name) for name in substances], "us")
    assert sum(one.citation == ADD_ON for one in found) == add_on
    assert [one.name for one in found if one.citation == POINT_OF_USE] == at_the_tool

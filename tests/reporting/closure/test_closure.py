import random

import pytest

from estimation.engine import estimate
from reporting.closure.document import closure, closure_table, ledger_of, omissions
from tests.estimation.helpers import by_method, control, entered, run
from tests.npi_plants import TOLUENE_SPILL, TREATMENT_PLANT, account, australian, data_of, kg_used
from tests.plants import example_fab


def monitored(kg, pollutant="Toluene", **inputs):
    """At a treatment plant of its own: 1 mg/L in 1,000 m³ is 1 kg."""
    return by_method("wastewater", {"concentration": f"{kg} mg/L", "flow": "1000 m3"} | inputs, pollutant, source="WWT")


def random_plant(dice):
    """A plant whose every kg of toluene, or of copper sulfate, has a record that says where it went."""
    name = dice.choice(["Toluene", "Copper sulfate"])
    used, percent = dice.uniform(10_000, 1e6), dice.uniform(20, 100)
    fates = ("reclaimed", "to_waste", "to_wastewater", "in_product")
    rows = [
        kg_used(
            used / 2, period=period, **{fate: used * dice.uniform(0, 0.09) for fate in fates if dice.random() < 0.7}
        )
        for period in ("2025-Q1", "2025-Q2")
    ]
    spilled = dice.uniform(1, 500)
    spill = TOLUENE_SPILL | {"spilled": f"{spilled} kg", "recovered": f"{spilled * dice.random()} kg"}
    losses = [
        by_method("spill", spill, name, medium=dice.choice(["land", "water"]), material="M"),
        by_method("washed_containers", {"content": "200 kg", "count": dice.randint(0, 40)}, name, material="M"),
    ]
    treatment = {
        "control_efficiency": dice.uniform(0, 100),
        "biodegraded": dice.uniform(0, 100),
        "sludge_to": dice.choice(["", "land", "landfill"]),
    }
    to_water = [by_method("water_balance", treatment, name, medium=dice.choice(["water", "transfer"]))]
    leak = {"source": "S", "tag": "V", "equipment": "gas_valve", "pollutant": name, "weight_percent": percent}
    results = run(
        programme="us",
        holds={name: percent, "Water": 100 - percent},
        source={"capture": dice.uniform(50, 100), "stack": dice.choice(["ST", ""])},
        usage=rows,
        controls=[control(dice.uniform(0, 100))] * dice.randint(0, 1),
        estimates=dice.sample(losses, dice.randint(0, 2)) + to_water * (name != "Toluene" or dice.random() < 0.5),
        leak_survey=[leak | {"screening_value": dice.uniform(0, 9000)}] * dice.randint(0, 1),
    )
    return results, name, used * percent / 100


def test_the_destinations_add_up_to_the_input():
    dice = random.Random(7)
    for _ in range(150):
        results, name, kg = random_plant(dice)
        assert not results.incomplete, results.findings
        for found in [account(results, name), *([account(results, "Total VOC")] if name == "Toluene" else [])]:
            went = found.destinations
            assert (found.came_in, sum(went.values()), found.unaccounted) == (pytest.approx(kg), pytest.approx(kg), 0)
            assert min(went.values()) > 0
            # And it agrees with Form F.
            for medium in ("water", "land", "landfill", "transfer"):
                on_form_f = sum(total.kg for total in results.totals if total.medium == medium)
                assert went.get(medium, 0) == pytest.approx(on_form_f, abs=1e-6)


def test_every_flow_of_a_controlled_balance():
    usage = [kg_used(reclaimed=100, to_waste=200, to_wastewater=50, in_product=150)]
    # Of the net 500, the hoods miss 20 %, and the device takes 90 % of the other 400.
    assert account(
        run(usage=usage, source={"capture": 80}, controls=[control(90)]), "Toluene"
    ).destinations == pytest.approx(
        {
            "product": 150,
            "recycled": 100,
            "waste": 200,
            "wastewater": 50,
            "controlled": 360,
            "air_stack": 40,
            "air_fugitive": 100,
        }
    )


@pytest.mark.parametrize(("found", "left", "unaccounted"), [(120, {"wastewater": 180}, 0), (350, {}, -50)])
def test_monitored_wastewater_is_the_usage_rows_wastewater(found, left, unaccounted):
    results = run(sources=[TREATMENT_PLANT], usage=[kg_used(to_wastewater=300)], estimates=[monitored(found)])
    toluene = account(results, "Toluene")
    assert toluene.destinations == pytest.approx({"air_stack": 700, "water": found} | left)
    assert toluene.unaccounted == pytest.approx(unaccounted)


def test_a_sludge_estimate_is_what_treatment_removed():
    sludge = by_method("sludge", {"process_loss": "300 kg", "wastewater_loss": "30 kg"}, source="WWT")
    estimates = [monitored(300, control_efficiency=90), sludge]
    results = run(sources=[TREATMENT_PLANT], usage=[kg_used(to_wastewater=300)], estimates=estimates)
    assert account(results, "Toluene").destinations == pytest.approx({"air_stack": 700, "water": 30, "land": 270})


def test_a_scrubbers_catch_that_is_monitored_in_the_wastewater_counts_once():
    results = run(
        holds={"Ammonia": 100},
        sources=[TREATMENT_PLANT],
        usage=[kg_used(to_wastewater=500)],
        controls=[control(90, "Ammonia")],
        estimates=[monitored(500 + 450, "Ammonia")],
    )
    assert account(results, "Ammonia").destinations == pytest.approx({"air_stack": 50, "water": 950})


def test_an_estimated_transfer_is_part_of_the_usage_rows_waste():
    results = run(usage=[kg_used(to_waste=300)], estimates=[entered("200 kg", medium="transfer")])
    assert account(results, "Toluene").destinations == pytest.approx({"air_stack": 700, "waste": 100, "transfer": 200})


def test_a_spill_at_a_source_with_no_usage_is_an_input_of_its_own():
    spill = by_method("spill", {"spilled": "100 kg", "recovered": "40 kg", "vapor_pressure": "0 kPa"})
    toluene = account(run(estimates=[spill]), "Toluene")
    assert (toluene.origins, toluene.destinations) == (
        pytest.approx({"lost_apart": 100}),
        pytest.approx({"recovered": 40, "land": 60}),
    )


@pytest.mark.parametrize("usage", [[], [kg_used(to_waste=400, method="record_only")]])
def test_a_balance_estimate_says_what_came_in_unless_a_usage_row_does(usage):
    inputs = {"material_in": "1000 kg", "material_out": "400 kg", "weight_percent": 100}
    toluene = account(run(usage=usage, estimates=[by_method("material_balance", inputs)]), "Toluene")
    assert (toluene.came_in, toluene.unaccounted) == (pytest.approx(1000), 0)


def test_fluoride_comes_from_the_acid_and_in_australia_shares_its_account():
    sheets = {
        "holds": {"HF": 100},
        "usage": [kg_used(2001, to_wastewater=2001)],
        "estimates": [by_method("water_balance", {"ph": 7}, "HF")],
    }
    assert account(run(**sheets), "Hydrogen fluoride").destinations == pytest.approx({"destroyed": 2001})
    for found in (account(run(**sheets), "Fluoride"), account(australian(**sheets), "Fluoride compounds")):
        assert (found.came_in, found.destinations) == (pytest.approx(1900), pytest.approx({"water": 1900}))


@pytest.mark.parametrize("fates", [{}, {"to_waste": 600, "to_wastewater": 20, "reclaimed": 100, "in_product": 10}])
def test_a_photoresist_closes_by_its_own_lines(fates):
    results = run(holds={"Toluene": 75, "Novolac resin": 25}, usage=[kg_used(method="photoresist", **fates)])
    resin = account(results, "Novolac resin")
    assert (resin.came_in, resin.unaccounted, account(results, "Toluene").unaccounted) == (250, 0, 0)
    assert not resin.destinations.keys() & {"waste", "wastewater"}


def test_what_is_in_no_account_is_named():
    results = run(
        holds={"Toluene": 40},
        materials=[{"material": "FUEL"}],
        usage=[kg_used(method="record_only"), kg_used(material="FUEL", method="record_only")],
        estimates=[entered("5 kg")],
    )
    results.lines[0].subject = "ghg"
    assert account(results, "Toluene").unaccounted == 400
    notes = " ".join(omissions(data_of(results)))
    assert all(words in notes for words in ("left out: FUEL", "undescribed: M", "greenhouse gases"))


def test_an_unknown_amount_makes_the_account_incomplete():
    results = run(usage=[kg_used("unknown", method="record_only")])
    assert "Used is unknown" in account(results, "Toluene").errors[0]
    assert {row[-1] for row in closure_table(data_of(results)).rows} == {"incomplete"}


def test_the_example_fab_closes_for_its_solvents_and_has_a_diagram_for_each_substance():
    data = data_of(estimate(example_fab()))
    accounts = {one.name: one for one in ledger_of(data).accounts}
    assert [accounts[name].unaccounted for name in ("Isopropyl alcohol", "Toluene", "Acetone")] == [0, 0, 0]
    diagrams = [block for section in closure(data) for block in section.blocks if block.kind == "figure"]
    assert len(diagrams) == len(accounts)

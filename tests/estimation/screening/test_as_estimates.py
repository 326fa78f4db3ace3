"""The release models in an inventory."""

import pytest

from estimation import catalog
from estimation.context import Context
from estimation.errors import InvalidInputsError
from estimation.records.estimates import ESTIMATES, estimate_methods
from tests.estimation.helpers import ONE_SHIFT, TOLUENE, by_method, codes, control, failure, run, total, use

DRUMS = {"container": "drum", "containers_per_day": 10, "vapor_pressure": "28 torr"}


def test_release_models_are_estimates_and_exposure_models_are_not():
    ours = {name for name, method in catalog.methods().items() if "OECD" in method.citation}
    releases = {"penetration", "mass_transfer", "loading", "container_residue", "equipment_residue"}
    exposures = {"vapor_inhalation", "small_volume_solids", "particulate_limit", "dermal", "photoresist_scenario"}
    assert ours == releases | exposures
    assert ours & set(estimate_methods()) == releases


def test_loading_takes_the_sources_days_and_controls():
    results = run(source=ONE_SHIFT, estimates=[by_method("loading", DRUMS)], controls=[control(90)])
    # Ten drums of saturated air a day, on 250 days. Toluene is 92.14 g/mol.
    kg = 92.14 * 55 * 3785.4 * 10 * 28 / 760 / (82.05 * 298) / 1000 * 250
    found = total(results, TOLUENE)
    assert (found.uncontrolled_kg, found.kg) == pytest.approx((kg, kg * 0.1), rel=1e-4)
    assert found.uncontrolled_kg_per_hour == pytest.approx(kg / (250 * 0.5), rel=1e-4)
    assert results.findings == []


def test_a_continuous_operation_lasts_as_long_as_its_source_runs():
    inputs = {"activity": "continuous", "diameter": "30 cm", "vapor_pressure": "28 torr"}
    assert run(source=ONE_SHIFT, estimates=[by_method("penetration", inputs)]).lines[0].hours == 8 * 250


def test_more_days_than_the_source_runs_in_the_period_is_pointed_out():
    assert "method_warning" in codes(run(estimates=[by_method("loading", DRUMS | {"days": 89}, period="2025-Q1")]))


def test_a_source_with_no_schedule_gives_no_figure():
    results = run(source={"days_per_week": "unknown"}, estimates=[by_method("loading", DRUMS)])
    assert "Operating days is blank" in failure(results)


def test_a_model_and_a_balance_of_one_release_clash():
    assert "double_counted" in codes(run(usage=[use()], estimates=[by_method("loading", DRUMS)]))


@pytest.mark.parametrize(("chosen", "medium"), [("", "undivided"), ("landfill", "landfill")])
def test_a_residue_goes_to_its_medium_and_not_to_air(chosen, medium):
    inputs = {"container": "drum", "chemical_per_container": "100 kg", "containers": 40}
    results = run(estimates=[by_method("container_residue", inputs, medium=chosen)], controls=[control(90)])
    assert [(one.medium, one.kg) for one in results.totals] == [(medium, pytest.approx(0.03 * 100 * 40))]


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"diameter": "5 cm", "duration": 1, "air_speed": "200 ft/min"}, "inputs.air_speed"),
        ({"diameter": "5 cm"}, "inputs.duration"),
    ],
)
def test_saving_an_estimate_checks_what_no_other_record_could_supply(inputs, field):
    context = Context(year=2025)
    cells = ESTIMATES.clean(by_method("penetration", inputs | {"vapor_pressure": "28 torr"}), context)
    with pytest.raises(InvalidInputsError) as refused:
        ESTIMATES.check(cells, context)
    assert list(refused.value.errors) == [field]


def test_a_residue_that_the_balance_also_sends_to_air_is_pointed_out():
    residue = by_method(
        "container_residue", {"container": "drum", "chemical_per_container": "100 lb", "containers": 10}
    )
    assert "residue_also_evaporated" in codes(run(usage=[use()], estimates=[residue]))
    assert not run(usage=[use() | {"to_waste": 30}], estimates=[residue]).findings

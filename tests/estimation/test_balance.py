"""Rule 3 of the arithmetic, and the compositions and streams behind it."""

import pytest

from tests.estimation.helpers import METHANOL, TOLUENE, codes, failure, lb, run, steps, total, use

DENSE = {"density": "8 lb/gal"}
GAS = [{"material": "M", "substance": "Toluene", "ppmv": 5000}]


def with_waste(waste, waste_holds, **plant):
    return run(
        usage=[use(to_waste=2000, waste_composition="W")],
        materials=[{"material": "W", **waste}],
        components=[{"material": "W", "substance": name, "weight": share} for name, share in waste_holds.items()],
        **plant,
    )


def test_net_is_used_less_every_fate():
    assert lb(run(usage=[use(reclaimed=400, to_waste=200, to_wastewater=100, in_product=50)])) == pytest.approx(250)


@pytest.mark.parametrize("fate", ["", "NA"])
def test_blank_fate_is_none(fate):
    assert lb(run(usage=[use(reclaimed=fate)])) == pytest.approx(1000)


def test_negative_net_is_an_error():
    results = run(material=DENSE, usage=[use(100, "gal", to_waste="801 lb")])
    assert "More leaves" in failure(results)
    assert "negative_net" in codes(results)


def test_net_that_is_only_rounding_is_zero():
    assert lb(run(usage=[use(0.3, reclaimed=0.1, to_waste=0.2)])) == 0


def test_volatile_components_go_to_air_by_weight_and_others_do_not():
    resin = {"material": "M", "substance": "Our resin", "weight": 40, "volatile": "no"}
    results = run(holds={"Toluene": 25, "Water": 35}, components=[resin], usage=[use()])
    assert {one.key: lb(results, one.key) for one in results.totals} == pytest.approx(
        {TOLUENE: 250, "VOC": 250, "HAP": 250}
    )


def test_usage_is_not_multiplied_by_the_number_of_units():
    assert lb(run(source={"units": 4}, usage=[use()])) == pytest.approx(1000)


def test_volumes_and_masses_mix_through_the_density():
    results = run(material=DENSE, usage=[use(100, "gal", to_waste="300 lb")])
    assert lb(results) == pytest.approx(500)
    assert steps(results.lines[0])["Net mass"].text == "used × density − to waste"


def test_trace_shows_a_density_only_where_it_was_used():
    results = run(material=DENSE | {"voc_content": "6 lb/gal"}, holds={"Toluene": 25}, usage=[use(100, "gal")])
    assert ["Density" in steps(line) for line in results.lines] == [True, False]


@pytest.mark.parametrize(
    ("material", "unit", "reason"),
    [({}, "gal", "Density is blank"), (DENSE, "scf", "of a liquid"), ({"density": "0.2 lb/ft3"}, "gal", "of a gas")],
)
def test_volume_needs_a_density_of_its_own_kind(material, unit, reason):
    assert reason in failure(run(material=material, usage=[use(unit=unit)]))


def test_standard_gas_is_weighed_by_its_molecular_weight():
    assert lb(run(material={"molecular_weight": 77.1}, usage=[use(unit="scf")])) == pytest.approx(1000 * 77.1 / 385.5)


@pytest.mark.parametrize("usage", [use(1000, "scf"), use(1000, "ft3"), use(75, "lb")])
def test_gas_component_in_ppmv_is_weighed_by_the_molar_volume(usage):
    results = run(material={"density": "0.075 lb/scf"}, holds={}, components=GAS, usage=[usage])
    assert lb(results) == pytest.approx(1000 * 5000 * 92.14 / 385.5e6, rel=1e-4)


@pytest.mark.parametrize("unit", ["gal", "E3GAL", "acf"])
def test_ppmv_needs_a_standard_gas_volume(unit):
    assert "in scf" in failure(run(holds={}, components=GAS, usage=[use(unit=unit)]))


def test_liquid_voc_content_does_not_describe_a_gas():
    assert "does not fit" in failure(
        run(material={"voc_content": "6 lb/gal"}, holds={}, usage=[use(unit="scf")]), "VOC"
    )


def test_voc_content_above_the_density_fails_total_voc():
    results = run(material=DENSE | {"voc_content": "60 lb/gal"}, holds={"Toluene": 25}, usage=[use()])
    assert "more than its density" in failure(results, "VOC")
    assert lb(results) == pytest.approx(250)


@pytest.mark.parametrize(("share", "basis", "mass"), [("10-30", "", 200), ("10-30", "upper", 300), ("<1", "", 5)])
def test_range_counts_as_its_midpoint_or_upper_end(share, basis, mass):
    assert lb(run(material={"range_basis": basis}, holds={"Toluene": share}, usage=[use()])) == pytest.approx(mass)


def test_components_over_100_percent_fail():
    assert "120 %" in failure(run(holds={"Toluene": 60, "Methanol": 60}, usage=[use()]))


@pytest.mark.parametrize(
    ("holds", "code"),
    [
        ({"Toluene": "50-90", "Methanol": "30-50"}, "ranges_over_100"),
        ({"Toluene": 25}, "composition_incomplete"),
        ({"Toluene": 0}, "composition_incomplete"),
        ({"Toluene": 50, TOLUENE: 50}, "component_repeated"),
    ],
)
def test_doubtful_composition_is_warned_of(holds, code):
    assert codes(run(holds=holds, usage=[use()])) == {code}


def test_nameless_component_fails_both_groups():
    results = run(holds={"": 100}, usage=[use()])
    assert "no name" in failure(results, "VOC")
    assert total(results, "HAP").incomplete


def test_stream_with_its_own_composition_carries_off_only_what_it_holds():
    results = with_waste({}, {"Toluene": 10, "Water": 90}, holds={"Toluene": 60, "Methanol": 40})
    assert (lb(results), lb(results, METHANOL)) == pytest.approx((600 - 200, 400))


def test_stream_is_taken_from_a_stated_voc_content_too():
    results = with_waste(
        {"voc_content": "15 %"}, {"Toluene": 10}, material={"voc_content": "90 %"}, holds={TOLUENE: 60}
    )
    assert (lb(results), lb(results, "VOC")) == pytest.approx((600 - 200, 900 - 300))


def test_stream_is_taken_once_from_a_substance_listed_twice():
    assert lb(with_waste({}, {"Toluene": 10}, holds={"Toluene": 70, TOLUENE: 30})) == pytest.approx(1000 - 200)


def test_stream_cannot_carry_off_more_than_entered():
    assert "More Toluene leaves" in failure(with_waste({}, {"Toluene": 60}))


def test_stream_that_is_not_described_is_not_taken_as_empty():
    assert "W has no components" in failure(with_waste({}, {}))


def test_stream_with_only_a_voc_content_is_warned_of():
    assert "stream_not_speciated" in codes(with_waste({"voc_content": "15 %"}, {}))


def test_record_only_usage_emits_nothing():
    assert run(usage=[use(method="record_only")]).lines == []


def test_balance_on_a_gaseous_operation_is_warned_of():
    assert codes(run(source={"equipment_type": "gaseous_operation"}, usage=[use()])) == {"balance_on_reacting_gas"}

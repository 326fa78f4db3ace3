"""Rule 5 of the arithmetic."""

import pytest

from tests.estimation.helpers import (
    ACETONE,
    HF,
    KG_PER_LB,
    TOLUENE,
    codes,
    control,
    entered,
    failure,
    lb,
    run,
    total,
    use,
)


def test_total_voc_is_each_species_at_its_own_efficiency_plus_the_unspeciated_rest():
    results = run(
        material={"voc_content": "80 %"},
        holds={"Toluene": 25, "Methanol": 30, "Acetone": 20},
        usage=[use()],
        controls=[control(90), control(50, "Methanol")],
    )
    assert lb(results, "VOC") == pytest.approx(250 * 0.1 + 300 * 0.5 + (800 - 550) * 0.1)


def test_species_above_the_stated_content_are_used_with_a_warning():
    results = run(material={"voc_content": "50 %"}, usage=[use()])
    assert (lb(results, "VOC"), codes(results)) == (pytest.approx(1000), {"species_above_voc"})


def test_voc_and_hap_overlap_and_are_never_added_together():
    results = run(holds={"Toluene": 50, "IPA": 30, "HF": 20}, usage=[use()])
    assert (lb(results, "VOC"), lb(results, "HAP")) == pytest.approx((500 + 300, 500 + 200))
    assert {one.key for one in results.totals} == {"VOC", "HAP", TOLUENE, "67-63-0", HF}


@pytest.mark.parametrize(("programme", "voc"), [("us", 500), ("au", 1000)])
def test_acetone_and_dichloromethane_are_exempt_only_in_the_us(programme, voc):
    results = run(programme=programme, holds={"Toluene": 50, "Acetone": 30, "Dichloromethane": 20}, usage=[use()])
    assert lb(results, "VOC") == pytest.approx(voc)


@pytest.mark.parametrize(("programme", "unspeciated"), [("us", 600), ("au", 600 - 300)])
def test_stated_content_holds_acetone_only_in_australia(programme, unspeciated):
    results = run(programme=programme, material={"voc_content": "60 %"}, holds={"Acetone": 30}, usage=[use()])
    assert [line.kg / KG_PER_LB for line in results.lines] == pytest.approx([300, unspeciated])
    assert (lb(results, "VOC"), lb(results, ACETONE)) == pytest.approx((600, 300))


@pytest.mark.parametrize("own", [[], [{"substance": "VOC", "voc": "yes", "hap": "no"}]])
def test_total_voc_test_covers_its_separately_tested_species(own):
    results = run(substances=own, estimates=[entered("100 lb", "VOC"), entered("30 lb")])
    assert (lb(results, "VOC"), lb(results), lb(results, "HAP")) == pytest.approx((100, 30, 30))


def test_species_above_their_total_are_warned_of():
    assert codes(run(estimates=[entered("10 lb", "VOC"), entered("30 lb")])) == {"species_above_total"}


def test_unlisted_substance_is_a_voc_with_a_warning_until_it_is_classified():
    unlisted = run(holds={"Solvent Z9": 100}, usage=[use()])
    assert (lb(unlisted, "VOC"), codes(unlisted)) == (pytest.approx(1000), {"unclassified_substance"})
    own = [{"substance": "solvent z9", "voc": "no", "hap": "yes"}]
    classified = run(holds={"Solvent Z9": 100}, usage=[use()], substances=own)
    assert ([one.key for one in classified.totals], codes(classified)) == (["HAP", "solventz9"], set())


def test_cas_number_decides_over_a_name_with_a_warning():
    results = run(estimates=[entered("5 lb", "Acetone", cas=TOLUENE)])
    assert (lb(results), codes(results)) == (pytest.approx(5), {"name_cas_mismatch"})


def test_media_are_never_added_together():
    results = run(estimates=[entered("5 lb"), entered("70 lb", medium="water")])
    assert (lb(results), lb(results, medium="water"), lb(results, "VOC")) == pytest.approx((5, 70, 5))


def test_hourly_figure_is_the_years_mass_over_the_years_hours():
    results = run(usage=[use(used, period=f"Q{quarter}") for quarter, used in enumerate((100, 200, 300, 240), 1)])
    assert total(results, TOLUENE).kg_per_hour == pytest.approx(840 / 8400 * KG_PER_LB)


def test_hourly_figure_is_missing_without_a_schedule():
    assert total(run(source={"hours_per_day": ""}, usage=[use()]), TOLUENE).kg_per_hour is None


@pytest.mark.parametrize("answer", ["unknown", "Unknown", "NA", "n/a"])
def test_an_answer_is_not_the_name_of_a_substance(answer):
    leak = {"source": "S", "tag": "V", "equipment": "connector", "basis": "average", "weight_percent": 100}
    for sheets in (
        {"holds": {answer: 100}, "usage": [use()]},
        {"estimates": [entered("5 lb", answer)]},
        {"leak_survey": [leak | {"pollutant": answer}]},
    ):
        assert "name or" in failure(run(**sheets), "HAP")
    assert run(estimates=[entered("5 lb", answer, medium="water")]).incomplete


def test_the_symbol_of_sodium_is_a_name():
    assert not run(estimates=[entered("5 lb", "Na", medium="water")]).incomplete


def test_an_unknown_name_does_not_take_the_cas_number_of_another():
    water = {"material": "M", "substance": "unknown", "cas": "7732-18-5", "weight": 50}
    results = run(holds={}, components=[water, water | {"cas": ""}], usage=[use()])
    assert total(results, "VOC").incomplete

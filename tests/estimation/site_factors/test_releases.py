import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from estimation.errors import InvalidInputsError
from estimation.site_factors.examples import example_factors, example_rows
from estimation.site_factors.records import SITE_FACTORS
from estimation.substances import find_listed
from tests.estimation.ghg.fabs import fab, ledger
from tests.estimation.helpers import HF, KG_PER_LB, METHANOL, TOLUENE, codes, control, failure, lb, run, steps, use

CL2, HCL, IPA = "7782-50-5", "7647-01-0", "67-63-0"
QUARTERS = ("2025-Q1", "2025-Q2", "2025-Q3", "2025-Q4")


def used(pounds=1000, **cells):
    return use(pounds, method="site_factor", **cells)


def factor(value, precursor="Toluene", **cells):
    return {"precursor": precursor, "factor": value, "includes_controls": "no", **cells}


def made(technology, *wafers):
    periods = QUARTERS[: len(wafers)]
    return [{"technology": technology, "period": one, "wafers": n} for one, n in zip(periods, wafers, strict=True)]


def per_wafer(technology, pounds, precursor="Toluene"):
    return {"technology": technology, "precursor": precursor, "use_per_wafer": pounds}


def two_technologies(**sheets):
    """A emits a tenth of what it uses and B a half. B uses three times as much on a wafer."""
    defaults = {
        "technologies": [{"technology": "A"}, {"technology": "B"}],
        "site_factors": [factor(0.1, technology="A"), factor(0.5, technology="B")],
        "wafer_use": [per_wafer("A", "1 lb"), per_wafer("B", "3 lb")],
        "production": made("A", 100) + made("B", 100),
        "usage": [used(period="2025-Q1")],
    }
    return run(**defaults | sheets)


def by_period(results):
    return {str(line.period): line.kg / KG_PER_LB for line in results.lines}


def test_the_permits_weighting_example_as_an_inventory():
    table = {
        "A": (5000, 0.0201, 0.0074),
        "B": (750, 0.0137, 0.024),
        "C": (1000, 0.0105, 0.0079),
        "D": (2000, 0.00524, 0.0051),
    }
    results = run(
        holds={"SF6": 100},
        technologies=[{"technology": name} for name in table],
        production=[made(name, row[0])[0] for name, row in table.items()],
        wafer_use=[per_wafer(name, f"{row[1]} lb", "2551-62-4") for name, row in table.items()],
        site_factors=[factor(row[2], "SF6", pollutant="HF", technology=name) for name, row in table.items()],
        usage=[used(140, period="2025-Q1")],
    )
    assert lb(results, HF) == lb(results, "HAP") == pytest.approx(1.1972, rel=1e-4)
    (line,) = results.lines
    assert steps(line)["Share of the use, A"].value == pytest.approx(76, abs=0.5)
    assert (line.method, line.mark, results.findings) == ("site_factor", "", [])


@pytest.mark.parametrize("usage", [[used(250, period=one) for one in QUARTERS], [used()]], ids=["quarterly", "yearly"])
def test_a_factor_revised_in_mid_year_leaves_earlier_periods_as_they_were(usage):
    results = run(usage=usage, site_factors=[factor(0.2), factor(0.1, revision=2, effective_from="2025-07-01")])
    assert by_period(results) == pytest.approx(dict(zip(QUARTERS, (50, 50, 25, 25), strict=True)))
    assert {line.mark for line in results.lines} == {"spread" if len(usage) == 1 else ""}


def test_a_revision_within_a_month_divides_it_by_days():
    revised = factor(0.1, revision=2, effective_from="2025-06-11")
    results = run(usage=[used(300, period="2025-06")], site_factors=[factor(0.2), revised])
    assert lb(results) == pytest.approx(100 * 0.2 + 200 * 0.1)


def test_a_by_product_found_later_adds_nothing_to_earlier_periods():
    factors = [factor(0.72, "Cl2"), factor(0.03, "Cl2", pollutant="HCl", effective_from="2025-10-01")]
    results = run(holds={"Chlorine": 100}, usage=[used(100, period=one) for one in QUARTERS], site_factors=factors)
    assert (lb(results, CL2), lb(results, HCL)) == pytest.approx((288, 3))
    assert "no_site_factor" in codes(results)


def test_an_ended_factor_is_not_used_and_two_at_once_are_an_error():
    ended = run(usage=[used()], site_factors=[factor(0.2, effective_to="2025-06-30")])
    assert lb(ended) == pytest.approx(500 * 0.2 + 500)
    assert "take effect together" in failure(run(usage=[used()], site_factors=[factor(0.2), factor(0.3)]))


@pytest.mark.parametrize(("includes_controls", "pounds"), [("yes", 12), ("no", 12 * 0.04)])
def test_a_controlled_factor_on_a_controlled_source_is_not_controlled_again(includes_controls, pounds):
    factors = [factor(0.012, includes_controls=includes_controls)]
    assert lb(run(usage=[used()], site_factors=factors, controls=[control(96)])) == pytest.approx(pounds)


def test_controls_apply_to_only_those_technologies_whose_factor_lacks_them():
    factors = [factor(0.1, technology="A", includes_controls="yes"), factor(0.5, technology="B")]
    assert lb(two_technologies(site_factors=factors, controls=[control(90)])) == pytest.approx(
        250 * 0.1 + 750 * 0.5 * 0.1
    )


def test_totals_follow_what_the_substance_is():
    factors = [
        factor(0.5, "Methanol"),
        factor(1, "CO"),
        factor(0.1, "SF6", pollutant="HF"),
        factor(0.2, "NF3", pollutant="HF"),
    ]
    results = run(
        holds={"Methanol": 40, "Carbon monoxide": 30, "SF6": 20, "NF3": 10}, usage=[used()], site_factors=factors
    )
    expected = {METHANOL: 200, "630-08-0": 300, HF: 20 + 20, "VOC": 200, "HAP": 240}
    assert {key: lb(results, key) for key in expected} == pytest.approx(expected)


def test_one_chemical_has_factors_by_use():
    factors = [factor(0.934, "IPA", use="bottled"), factor(0.002, "IPA", use="abated")]
    sheets = {"holds": {"IPA": 100}, "usage": [used()], "site_factors": factors}
    uses = [{"material": "M", "use": "abated"}, {"material": "M", "source": "S", "use": "Bottled"}]
    assert lb(run(**sheets, material_uses=uses[:1]), IPA) == pytest.approx(2)
    assert lb(run(**sheets, material_uses=uses), IPA) == pytest.approx(934)
    misspelt = run(**sheets, material_uses=[{"material": "M", "use": "botled"}])
    assert lb(misspelt, IPA) == pytest.approx(1000)
    assert codes(misspelt) == {"use_names_nothing", "factor_of_one"}


def test_a_hap_or_voc_with_no_factor_takes_one_with_a_warning():
    results = run(
        holds={"Toluene": 20, "Chlorine": 10, "Acetone": 10, "Water": 20},
        material={"voc_content": "60 %"},
        usage=[used()],
        controls=[control(90)],
    )
    assert {key: lb(results, key) for key in (TOLUENE, CL2, "VOC")} == pytest.approx(
        {TOLUENE: 200, CL2: 100, "VOC": 600}
    )
    assert sorted(finding.code for finding in results.findings) == ["factor_of_one"] * 3 + ["no_site_factor"]


def test_use_by_volume_takes_the_density_and_no_fate_is_subtracted():
    row = used(100, unit="gal", to_waste=50)
    assert lb(run(material={"density": "7 lb/gal"}, usage=[row], site_factors=[factor(0.1)])) == pytest.approx(70)


def test_not_used_takes_no_share_but_zero_does():
    def pounds(value, wafer_use):
        factors = [factor(0.1, technology="A"), factor(value, technology="B")]
        return two_technologies(site_factors=factors, wafer_use=[per_wafer("A", "1 lb"), *wafer_use])

    assert lb(pounds("-", [])) == pytest.approx(100)
    assert lb(pounds(0, [per_wafer("B", "3 lb")])) == pytest.approx(25)
    assert "Not used is not zero" in failure(pounds("not used", [per_wafer("B", "3 lb")]))


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"production": made("A", 0) + made("B", 0)}, "no technology that uses it has production"),
        ({"production": []}, "no technology that uses it has production"),
        ({"usage": [used(period="2025-Q2")]}, "A has no production for 2025-Q2"),
        ({"production": made("A", 100) + made("B", "unknown")}, "is unknown"),
        ({"production": made("A", 100) + made("B", "")}, "is blank"),
        ({"production": [*made("A", 100), *made("B", 1), {"technology": "B", "wafers": 5}]}, "overlap"),
        ({"wafer_use": [per_wafer("A", "1 lb")]}, "no use per wafer"),
        ({"usage": [used("unknown")]}, "is unknown"),
        ({"site_factors": [factor("unknown")]}, "is unknown"),
        ({"site_factors": [factor(0.1, includes_controls="")]}, "Includes controls is blank"),
        ({"site_factors": [factor(93.4)]}, "more of the chemical than is used"),
        ({"site_factors": [factor(0.1, effective_from="unknown")]}, "is unknown"),
    ],
)
def test_a_gap_fails_the_line_and_is_never_a_zero(sheets, words):
    assert words in failure(two_technologies(**sheets))


def test_no_use_needs_no_production():
    assert lb(two_technologies(usage=[used(0, period="2025-Q3")])) == 0


def test_a_years_use_is_spread_by_production_and_marked():
    results = two_technologies(usage=[used()], production=made("A", 100, 100, 0, 0) + made("B", 0, 100, 0, 500 / 3))
    # Of 1,000 lb expected: A 100; A 100 and B 300; none; B 500.
    assert by_period(results) == pytest.approx(dict(zip(QUARTERS, (10, 160, 0, 250), strict=True)))
    assert {line.mark for line in results.lines} == {"spread"}


def test_a_months_use_takes_the_mix_of_its_quarter():
    assert by_period(two_technologies(usage=[used(period="2025-02")])) == pytest.approx({"2025-02": 25 + 375})


def test_a_site_wide_factor_serves_a_technology_that_has_none():
    assert lb(two_technologies(site_factors=[factor(0.1, technology="A"), factor(0.2)])) == pytest.approx(25 + 150)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.integers(1, 9000), min_size=8, max_size=8), st.dates())
def test_allocation_neither_makes_nor_loses_any_use(wafers, day):
    revised = factor(1, technology="A", revision=2, effective_from=f"2025-{day.month}-{min(day.day, 28)}")
    factors = [factor(1, technology="A"), factor(1, technology="B"), revised]
    production = made("A", *wafers[:4]) + made("B", *wafers[4:])
    assert lb(two_technologies(usage=[used()], production=production, site_factors=factors)) == pytest.approx(1000)


def test_a_factor_follows_its_tool_test_or_is_checked_against_it():
    exhaust = {"concentration": "100 ppmvd", "flow": "250 dscfm", "duration": "12 min", "wafers": 5}
    sheets = {
        "holds": {"Chlorine": 100},
        "usage": [used()],
        "tool_tests": [{"test": "T", "precursor": "Cl2", "pollutant": "HCl", "control_efficiency": 69}],
        "tool_test_runs": [{"test": "T", "step": "Etch", "used": "0.1 lb", **exhaust}],
    }
    linked = factor("", "Cl2", pollutant="HCl", test="T", includes_controls="yes")
    # 100 × 36.46 × 15,000 / 385,500,000 × 0.2 / 5 / 0.1 = 0.056747, with the substance table's molecular weight.
    assert lb(run(**sheets, site_factors=[linked]), HCL) == pytest.approx(56.747 * 0.31, rel=1e-4)
    typed = run(**sheets, site_factors=[linked | {"factor": 0.03}])
    assert (lb(typed, HCL), "factor_differs_from_test" in codes(typed)) == (pytest.approx(30), True)
    assert "another chemical" in failure(run(**sheets, site_factors=[linked | {"pollutant": ""}]), CL2)


@pytest.mark.parametrize(
    ("cells", "field"),
    [
        (factor(""), "factor"),
        (factor(93.4), "factor"),
        (factor("-"), "technology"),
        (factor(0.1, includes_controls=""), "includes_controls"),
        (factor(0.1, revision=2), "effective_from"),
        (factor(0.1, effective_from="2025-07-01", effective_to="2025-06-30"), "effective_to"),
        (factor(0.1, pollutant="VOC"), "pollutant"),
        (factor(0.1, rating="F"), "rating"),
    ],
)
def test_a_bad_factor_is_refused_at_its_field(cells, field):
    context = run().plant.context
    with pytest.raises(InvalidInputsError) as refused:
        SITE_FACTORS.check(SITE_FACTORS.clean(cells, context), context)
    assert list(refused.value.errors) == [field]


def test_the_example_library_names_known_substances_and_lists_each_pathway_once():
    pathways = [(row["precursor"], row["pollutant"], row["use"]) for row in example_rows()]
    assert len(set(pathways)) == len(pathways)
    assert {name for pathway in pathways for name in pathway[:2] if name and not find_listed(name)} == {
        "11AVD",
        "Cascade",
    }


@pytest.mark.parametrize(("column", "pounds"), [("A", 5.4), ("G", 1.6), ("H", 1.1)])
def test_an_example_factor_includes_controls_and_is_marked_as_another_sites(column, pounds):
    results = run(
        holds={"Ethyl lactate": 100},
        technologies=[{"technology": "A"}],
        production=[{"technology": "A", "wafers": 10}],
        site_factors=list(example_factors(column=column, technology="A")),
        usage=[used()],
        controls=[control(97)],
    )
    assert (lb(results, "VOC"), codes(results)) == (pytest.approx(pounds), {"factor_from_other_site"})


def test_a_by_product_is_never_lost_without_a_warning():
    factors = [factor(0.72, "Cl2"), factor(0.03, "Clorine", pollutant="HCl")]
    assert codes(run(holds={"Chlorine": 100}, usage=[used()], site_factors=factors)) == {"factor_names_nothing"}
    by_use = [factor(0.0605, "NaBr", pollutant="Bromoform", use="CUB")]
    (finding,) = run(holds={"NaBr": 100}, usage=[used()], site_factors=by_use).findings
    assert "name its use (CUB)" in finding.message


def test_a_gas_ledger_drives_a_by_product_and_its_own_gas_is_not_counted_twice():
    results = run(
        holds={"C5F8": 100},
        ghg_fabs=[fab(source="S")],
        ghg_ledgers=[ledger("c-C5F8", 1000, etch=1, material="M", usage_method="site_factor")],
        technologies=[{"technology": "A"}],
        production=made("A", 100, 100, 100, 200),
        site_factors=[factor(0.0334, "C5F8", pollutant="HF", technology="A")],
    )
    lines = [line for line in results.lines if line.method == "site_factor"]
    assert [line.kg for line in lines] == pytest.approx([6.68, 6.68, 6.68, 13.36])
    assert {(line.substance.key, line.mark) for line in lines} == {(HF, "spread")}
    assert not {"double_counted", "factor_of_one"} & codes(results)


def test_a_tested_by_product_that_is_not_in_the_library_gets_a_warning():
    sheets = {
        "holds": {"Chlorine": 100},
        "usage": [used()],
        "tool_tests": [{"test": "T", "precursor": "Cl2", "pollutant": "HCl"}],
    }
    own = factor(0.1, "Cl2")
    assert "tool_test_not_in_library" in codes(run(**sheets, site_factors=[own]))
    assert "tool_test_not_in_library" not in codes(run(**sheets, site_factors=[own, own | {"pollutant": "HCl"}]))
    assert "tool_test_not_in_library" not in codes(run(**sheets | {"holds": {"Toluene": 100}}))

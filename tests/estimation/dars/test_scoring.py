import pytest

from estimation.context import CALCULATOR
from estimation.dars.defaults import SCORE_NAMES
from estimation.dars.records import DARS_ADJUSTMENTS
from estimation.dars.scoring import Rating, Scores
from estimation.errors import InvalidInputsError
from tests.estimation.checks.case_makers import stack_test
from tests.estimation.helpers import by_method, entered, use
from tests.sound_plant import estimated

BALANCE = (0.81 + 1 + 1 + 1) / 4
ENGINEERING = ((0.9 + 0.25 + 0.9 + 0.81) / 4, (1 + 0.49 + 1 + 1) / 4)


def adjustment(**cells):
    return {"reason": "Metered", **cells}


def roll_up(scores, total_id):
    return next(one for one in scores.roll_ups() if one.id == total_id)


def by_factor(pounds, pollutant):
    return by_method("emission_factor", {"factor": "1 lb/wafer", "activity": f"{pounds} wafers"}, pollutant)


@pytest.mark.parametrize(
    ("technique", "low", "high"),
    [
        # Tables 6.6-2 and 6.6-3 as printed. The composites of 6.6-1 and 6.6-4 do not follow from their rows.
        ("Source test", 0.78, 0.93),
        ("Emission factor", 0.83, 0.90),
        ("Material balance", BALANCE, BALANCE),
        ("Engineering calculation", *ENGINEERING),
    ],
)
def test_default_composites(technique, low, high):
    assert Rating(technique, ()).composite == pytest.approx((low, high), abs=0.00501)


def test_an_attribute_is_factor_times_activity():
    # Table 6.6-2.
    assert Rating("Source test", ()).attribute_score("measurement") == pytest.approx((0.63, 0.9))
    assert Rating("Source test", ()).attribute_score("temporal") == pytest.approx((0.49, 0.81))


def test_scores_roll_up_by_emissions():
    scores = Scores(estimated(estimates=[by_factor(3000, "Methanol")]))
    assert roll_up(scores, "air:VOC").score == pytest.approx(
        (0.25 * BALANCE + 0.75 * 0.825, 0.25 * BALANCE + 0.75 * 0.9)
    )
    assert roll_up(scores, "air:108-88-3").score == pytest.approx((BALANCE, BALANCE))


def test_a_smaller_estimate_with_worse_data_ranks_first():
    # 400 × (1 − 0.825) = 70, against 1,000 × (1 − 0.9525) = 47.5.
    ranked = Scores(estimated(estimates=[by_factor(400, "Methanol")])).ranked("all")
    assert [one.rating.technique for one in ranked] == ["Emission factor", "Material balance"]
    assert [one.shortfall for one in ranked] == pytest.approx([70 / 1400, 47.5 / 1400])


def test_a_figure_entered_directly_has_no_score_and_is_not_averaged_in_as_zero():
    scores = Scores(estimated(estimates=[entered("250 lb", "Methanol")]))
    total = roll_up(scores, "air:VOC")
    assert (*total.score, total.scored_share) == pytest.approx((BALANCE, BALANCE, 0.8))
    assert scores.ranked("air:VOC")[0].rating.composite is None
    assert roll_up(scores, "air:67-56-1").score is None


def test_comparisons_and_failed_lines_have_no_weight():
    scores = Scores(estimated(estimates=[stack_test("Toluene", role="comparison"), entered("unknown", "Methanol")]))
    assert [one.rating.technique for one in scores.ranked("air:VOC")] == ["Material balance"]
    assert roll_up(scores, "air:VOC").incomplete


def test_an_adjustment_replaces_only_its_own_scores_and_lines():
    scores = Scores(
        estimated(
            usage=[use(period="2025-01"), use(period="2025-04")],
            dars_adjustments=[adjustment(source="S", period="2025-Q1", measurement_activity=0.5)],
        )
    )
    january, april = (one.rating for one in scores.ranked("all"))
    assert (january.composite.low, april.composite.low) == pytest.approx(((0.9 * 0.5 + 3) / 4, BALANCE))
    assert (january.reasons, april.reasons) == (["Metered"], [])


def test_the_more_specific_adjustment_stands_and_between_equals_the_lower():
    def spatial(*rows):
        return Scores(estimated(dars_adjustments=list(rows))).ranked("all")[0].rating.score("spatial", "factor").low

    broad = adjustment(source="S", spatial_factor=0.5)
    assert spatial(broad, adjustment(source="S", material="M", spatial_factor=0.8)) == 0.8
    assert spatial(adjustment(pollutant="VOC", spatial_factor=0.8), broad) == 0.5


@pytest.mark.parametrize(
    ("cells", "field"),
    [
        ({"spatial_factor": 1}, "reason"),
        (adjustment(spatial_factor=1.1), "spatial_factor"),
        (adjustment(), "measurement"),
    ],
)
def test_an_adjustment_needs_a_reason_and_a_score_in_range(cells, field):
    with pytest.raises(InvalidInputsError, match=field):
        DARS_ADJUSTMENTS.check(DARS_ADJUSTMENTS.clean(cells, CALCULATOR), CALCULATOR)


def test_a_technique_with_no_table_is_scored_once_all_eight_scores_are_given():
    def composite(names):
        inventory = estimated(dars_adjustments=[adjustment(technique="other", **dict.fromkeys(names, 0.5))])
        return Scores(inventory).rating(inventory.lines[0]._replace(technique="A new technique")).composite

    assert composite(SCORE_NAMES[1:]) is None
    assert composite(SCORE_NAMES) == (0.25, 0.25)

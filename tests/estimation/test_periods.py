import pytest

from estimation.context import Context
from estimation.errors import InputError
from estimation.periods import parse_period, period_text, periods_of, reporting_year

US, AU = Context("us", 2025), Context("au", 2025)


@pytest.mark.parametrize(
    ("typed", "context", "period"),
    [
        ("Annual", US, "2025"),
        ("Q2", US, "2025-Q2"),
        ("q2 2025", US, "2025-Q2"),
        ("2Q25", US, "2025-Q2"),
        ("Jan-25", US, "2025-01"),
        ("12/2025", US, "2025-12"),
        ("Sept", US, "2025-09"),
        ("2024–25", AU, "2025"),
        ("July", AU, "2024-07"),
        ("June", AU, "2025-06"),
        ("2024-Q3", AU, "2024-Q3"),
    ],
)
def test_period_is_read_in_the_inventorys_year(typed, context, period):
    assert str(parse_period(typed, context)) == period


@pytest.mark.parametrize(
    ("typed", "context"), [("2024", US), ("2024-Q4", US), ("2025-13", US), ("Q5", US), ("2025-07", AU), ("Q1", AU)]
)
def test_period_outside_the_year_or_unclear_is_refused(typed, context):
    with pytest.raises(InputError, match="is not a period"):
        parse_period(typed, context)


def test_australian_year_runs_from_july_to_june():
    assert reporting_year(AU) == (2024 * 12 + 6, 12)


def test_label_that_could_be_a_year_or_a_month_is_refused():
    with pytest.raises(InputError, match="2012 or Dec 2011"):
        parse_period("2011-12", Context("au", 2012))


@pytest.mark.parametrize("context", [US, AU, Context("au", 2012), Context("au", 2007), Context("au", 2003)])
def test_every_stored_period_reads_back_as_itself(context):
    periods = periods_of(context)
    assert len(periods) == 1 + 4 + 12
    assert [parse_period(period_text(period, context), context) for period in periods] == periods


def test_neighbouring_periods_do_not_overlap():
    first, second, march = (parse_period(text, US) for text in ("Q1", "Q2", "March"))
    assert (first.overlaps(second), first.covers(march), march.covers(first)) == (False, True, False)

import pytest

from estimation.limits.checks import check_limits
from reporting.checks.computed import as_estimated
from tests.estimation.helpers import run
from tests.estimation.limits.test_compliance import limit, quarterly


def found(*pounds, previous=None, **sheets):
    results = run(**{"limits": [limit()], "usage": quarterly(*pounds)} | sheets)
    return list(check_limits(as_estimated(results), previous))


def of_year(year, *pounds):
    return as_estimated(run(year=year, usage=quarterly(*pounds, year=year)))


def test_an_exceeded_limit_is_one_warning_that_names_its_windows():
    ((finding, *_),) = found(400, 400, 201, 50, limits=[limit(window="calendar_year")])
    assert finding[:5] == ("warning", "limit_exceeded", "limits", "L", "allowed")
    assert "1,000 lb is exceeded in the windows ending with 2025-Q3, 2025-Q4" in finding.message
    assert "reaches 1,051 lb" in finding.message


def test_a_total_equal_to_its_limit_is_no_finding():
    assert found(250, 250, 250, 250) == []


@pytest.mark.parametrize(("year", "count"), [(2024, 1), (2023, 0)])
def test_the_results_of_the_year_before_count_with_nothing_brought_in(year, count):
    # The window ending with Q1 holds 300 + 300 + 300 + 101.
    assert len(found(101, 0, 0, 0, previous=of_year(year, 0, 300, 300, 300))) == count


def test_figures_held_for_last_year_count_even_where_its_results_are_lower():
    held = [{"limit": "L", "earlier_period": "2024-Q4", "emitted": "900 lb"}]
    assert len(found(101, 0, 0, 0, earlier_emissions=held, previous=of_year(2024, 0, 0, 0, 0))) == 1


def test_a_further_window_is_a_new_finding():
    assert found(0, 0, 0, 1001)[0].about != found(0, 0, 1001, 0)[0].about


def test_a_limit_that_cannot_be_read_says_so():
    assert [one.finding.code for one in found(1, limits=[limit("unknown")])] == ["limit_unreadable"]

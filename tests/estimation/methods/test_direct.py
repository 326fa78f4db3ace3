import pytest

from tests.estimation.helpers import outputs, refusal


def test_entered_mass_is_for_the_period_whatever_the_hours():
    assert outputs("direct", emissions="0.4 tpy", justification="Monitor", hours=10) == {"annual": pytest.approx(800)}


def test_entered_rate_is_multiplied_by_the_hours():
    assert outputs("direct", emissions="2 lb/hr", justification="Monitor", hours=10) == {"rate": 2, "annual": 20}


@pytest.mark.parametrize("justification", ["", "NA"])
def test_entered_figure_needs_its_justification(justification):
    assert list(refusal("direct", emissions="2 lb", justification=justification)) == ["justification"]

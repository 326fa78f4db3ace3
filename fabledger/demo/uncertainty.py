"""A finished uncertainty analysis of the example fab."""

from estimation.uncertainty.outcome import RESPONSES
from fabledger.demo import ESTIMATED, Demo
from inventory.models import Role
from reporting.runs.services import latest_results
from reporting.uncertainty.services import USUAL_DRAWS

POSITION = ESTIMATED + 30


def load(demo: Demo) -> None:
    run = latest_results(demo.inventories["example_fab"])
    assert run is not None
    user = demo.users[Role.PREPARER]
    run.analyses.create(requested_by=user, draws=USUAL_DRAWS, seed=1, method=RESPONSES).perform_here()

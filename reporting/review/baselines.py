"""The submitted versions that one can be compared with."""

from estimation.errors import InvalidInputsError
from inventory.models import User
from reporting.last_year import version_to_compare
from reporting.submissions.models import Submission
from reporting.submissions.services import submissions_visible_to

BASELINES = {"version": "Previous version", "year": "Previous year"}


def baselines_of(submission: Submission, user: User) -> dict[str, Submission | None]:
    visible = submissions_visible_to(user).filter(facility=submission.facility_id)
    return {
        "version": visible.filter(inventory=submission.inventory_id, number__lt=submission.number).first(),
        "year": version_to_compare(visible.filter(year=submission.year - 1, programme=submission.programme)),
    }


def baseline_for(submission: Submission, user: User, against: str | None) -> tuple[str, Submission | None]:
    """With nothing asked for, the previous version, or for a first version the previous year."""
    name = against or ("version" if submission.number > 1 else "year")
    if name not in BASELINES:
        raise InvalidInputsError({"against": [f"Use one of: {', '.join(BASELINES)}."]})
    return name, baselines_of(submission, user)[name]

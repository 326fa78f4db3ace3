"""Leads a reviewer from a submitted version to its scores and exports."""

from typing import Any

from django.http import HttpRequest

from estimation.context import US
from reporting.submissions.models import Submission


def _exports(request: HttpRequest, submission: Submission) -> dict[str, Any]:
    return {"has_exports": submission.programme == US}


SUBMISSION_PANELS = (("exports/panel.html", _exports),)

from typing import Any

from django.http import HttpRequest

from reporting.confidential.decisions import claims_of
from reporting.submissions.models import Submission


def _claims(request: HttpRequest, submission: Submission) -> dict[str, Any]:
    return {"confidential_claims": claims_of(submission.run, submission)}


SUBMISSION_PANELS = (("confidential/panel.html", _claims),)

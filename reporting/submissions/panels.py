"""The last step of the overview."""

from django.urls import reverse

from inventory.models import Inventory
from reporting.overview.steps import Step
from reporting.review.due_dates import due_date_of
from reporting.review.models import Thread
from reporting.submissions.models import Status
from reporting.submissions.services import standing_version


def submission_step(inventory: Inventory) -> Step:
    agency, standing = inventory.facility.agency, standing_version(inventory)
    title = "Certify and submit"
    if agency is None and standing is None:
        url = reverse("facility-agency", args=[inventory.facility_id])
        return Step(title, "optional", "If an agency takes reports here, ask to join it.", [], "Choose an agency", url)
    threads = Thread.objects.filter(submission__inventory=inventory, is_resolved=False).count()
    gaps = [f"Open comments from the agency: {threads:,}."] * bool(threads)
    if standing is None:
        due_on = due_date_of(inventory)
        summary = f"A draft, for {agency}." + (f" Due on {due_on}." if due_on else "")
    else:
        summary = f"Version {standing.number}: {standing.get_status_display().lower()}."
        gaps += ["Read the reasons and start an amendment."] * (standing.status == Status.RETURNED)
    is_done = standing is not None and not gaps
    url = reverse("submit", args=[inventory.pk])
    return Step(title, "done" if is_done else "missing", summary, gaps, "Open the submission", url, needs_a_draft=False)


OVERVIEW_STEPS = (submission_step,)

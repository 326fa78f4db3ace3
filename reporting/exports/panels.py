"""Leads a reviewer from a submitted version to its exports."""

SUBMISSION_PANELS = (("exports/panel.html", lambda request, submission: {}),)

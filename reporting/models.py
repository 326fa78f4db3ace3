"""The models of this app, which live with their subjects."""

from reporting.runs.models import ResultFinding, ResultLine, ResultTotal, Run

__all__ = ["ResultFinding", "ResultLine", "ResultTotal", "Run"]

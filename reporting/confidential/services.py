"""The public copy of an inventory's latest run, or of a submitted version. Pages and the API both come through here."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from django.http import HttpResponse

from estimation.confidential.claims import Claim
from estimation.lines import Line
from estimation.plant import Finding, Plant
from estimation.records.facility import context_of
from estimation.trace import Step
from inventory.downloads import download
from inventory.errors import ConflictError
from inventory.models import Inventory
from reporting.confidential.decisions import ClaimState, claims_of
from reporting.confidential.document import MOST_TRACES, public_document
from reporting.confidential.giveaways import giveaways
from reporting.confidential.public_copy import PublicCopy
from reporting.kept.lazy import read_as
from reporting.kept.lists import kept_lists
from reporting.printed.files import document_file
from reporting.printed.sources import units_for
from reporting.runs.models import Run
from reporting.runs.reading import StoredResults
from reporting.runs.services import latest_results
from reporting.submissions.models import Submission


class Edition(NamedTuple):
    """What a public copy is made from. `version` is None for a preview."""

    run: Run
    claims: list[ClaimState]
    version: int | None

    @property
    def rejected(self) -> list[Claim]:
        return [one.claim for one in self.claims if one.is_rejected]

    def copy(self) -> PublicCopy:
        return PublicCopy(Plant(self.run.snapshot()), StoredResults(self.run), self.rejected, self._traces)

    def as_json(self, *, most_traces: float = math.inf) -> dict[str, Any]:
        return self.copy().as_json(self.version, most_traces=most_traces)

    def warnings(self) -> Sequence[Finding]:
        """Where the copy gives a claim away."""
        if not self.claims:
            return []
        lists = kept_lists(self.run, ["giveaways", self.rejected], lambda: {"all": giveaways(self.copy())})
        return read_as(lists["all"], lambda items: [Finding(*item) for item in items])

    def _traces(self, lines: list[Line]) -> Iterator[list[Step]]:
        return map(StoredResults(self.run).tracer(), lines)


def preview_of(inventory: Inventory) -> Edition:
    """Refused for a stale run, which would publish whatever has been claimed since."""
    run = latest_results(inventory)
    if run is None:
        raise ConflictError("There are no results yet. Estimate the inventory to preview its public copy.")
    if run.is_stale:
        raise ConflictError("The records or claims have changed. Estimate again to preview the public copy.")
    return Edition(run, claims_of(run), None)


def edition_of(submission: Submission) -> Edition:
    return Edition(submission.run, claims_of(submission.run, submission), submission.number)


def public_file(edition: Edition, extension: str, query: Mapping[str, str]) -> HttpResponse:
    context = context_of(edition.run.form_a)
    units = units_for(query.get("units"), context)
    data = edition.as_json(most_traces=math.inf if extension == "json" else MOST_TRACES)
    which = "preview" if edition.version is None else f"version {edition.version}"
    name = f"{data['facility']['name']} {context.year} public copy, {which}"
    if extension == "json":
        return download(json.dumps(data, ensure_ascii=False), f"{name}.json", "application/json")
    return document_file(public_document(data, units, is_workbook=extension == "xlsx"), name, extension)

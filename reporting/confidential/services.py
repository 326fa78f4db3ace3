"""The public copy of an inventory's latest run, or of a submitted version. Pages and the API both come through here."""

import json
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django.http import HttpResponse

from estimation.plant import Plant
from estimation.records.facility import context_of
from estimation.trace import Step
from inventory.downloads import download
from inventory.errors import ConflictError
from inventory.models import Inventory
from reporting.confidential.decisions import ClaimState, claims_of
from reporting.confidential.document import public_document
from reporting.confidential.public_copy import PublicCopy
from reporting.printed.files import document_file
from reporting.printed.sources import units_for
from reporting.results import Line
from reporting.runs.models import Run
from reporting.runs.reading import StoredResults
from reporting.runs.services import latest_results
from reporting.submissions.models import Submission


class Edition(NamedTuple):
    """What a public copy is made from. `version` is None for a preview."""

    run: Run
    claims: list[ClaimState]
    version: int | None

    def copy(self) -> PublicCopy:
        rejected = {one.claim for one in self.claims if one.is_rejected}
        return PublicCopy(Plant(self.run.snapshot()), StoredResults(self.run), rejected, self._traces)

    def as_json(self) -> dict[str, Any]:
        return self.copy().as_json(self.version)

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
    units, data = units_for(query.get("units"), context), edition.as_json()
    which = "preview" if edition.version is None else f"version {edition.version}"
    name = f"{data['facility']['name']} {context.year} public copy, {which}"
    if extension == "json":
        return download(json.dumps(data, ensure_ascii=False), f"{name}.json", "application/json")
    return document_file(public_document(data, units, is_workbook=extension == "xlsx"), name, extension)

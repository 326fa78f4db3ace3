"""The files that a signature freezes. They are written once and never made again, so later code cannot alter them."""

import gc
import hashlib
import io
import json
import re
import zipfile
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import msgspec
from django.db import connection
from django.db.models import BinaryField, F, Func, Subquery, TextField, Value
from django.http import HttpResponse

from estimation.lines import Line
from inventory.downloads import download
from inventory.models import Attachment
from reporting.documents.blocks import Block, Cell, Column, Fields, Paragraph, Section, Table
from reporting.documents.pdf import to_pdf
from reporting.printed.registry import PACKET, build_document
from reporting.runs.reading import StoredResults
from reporting.runs.services import run_data
from reporting.submissions.models import Submission, SubmissionFile

MANIFEST = "SHA256SUMS"
PACKET_PDF = "packet.pdf"
FINDINGS = "findings.json"
_CERTIFIED = (
    "facility_name",
    "year",
    "programme",
    "number",
    "statement",
    "certifier_name",
    "certifier_title",
    "certifier_email",
    "note",
    "not_certified",
)


def attachments_of(submission: Submission) -> dict[str, Attachment]:
    """The inventory's present ones, by their paths in the copy."""
    papers = submission.inventory.attachments.select_related("material").defer("content")
    return {_path_of(number, paper): paper for number, paper in enumerate(papers, start=1)}


def files_of(
    submission: Submission,
    findings: Sequence[Mapping[str, Any]],
    progress: Callable[[float], None] = lambda share: None,
) -> dict[str, bytes]:
    """The slow part of a new submission's copy. It reads only the finished run, so the inventory need not be held."""
    packet = _packet(submission, findings, lambda share: progress(0.05 + 0.85 * share))
    gc.collect()  # What the packet was made from is in cycles, and the results need the room.
    return {
        PACKET_PDF: packet,
        "snapshot.json": _json(submission.run.input.snapshot),
        **_results(submission),
        FINDINGS: _json(findings),
    }


def save_with_copy(submission: Submission, made: Mapping[str, bytes]) -> None:
    """Save a new submission with its files, manifest, digest and tallies. The caller holds the inventory still."""
    attached = attachments_of(submission)
    files = {PACKET_PDF: made[PACKET_PDF], "certification.json": _json(_certification(submission, attached)), **made}
    hashes = {path: _sha256(content) for path, content in files.items()}
    hashes |= {path: paper.sha256 for path, paper in attached.items()}
    submission.manifest = "".join(f"{sha256}  {path}\n" for path, sha256 in hashes.items())
    submission.digest = _sha256(submission.manifest.encode())
    submission.save()
    with connection.cursor() as cursor:
        cursor.execute("SELECT tally_submission(%s)", [submission.pk])
        # An INSERT would hold several copies of a file, each in hexadecimal.
        columns = "submission_id, path, size, sha256, content"
        with cursor.copy(f"COPY {SubmissionFile._meta.db_table} ({columns}) FROM STDIN (FORMAT BINARY)") as copy:
            copy.set_types(["bigint", "text", "bigint", "text", "bytea"])
            for path, content in files.items():
                copy.write_row((submission.pk, path, len(content), hashes[path], content))
    for path, paper in attached.items():
        # Copied inside the database, since a fab's data sheets together may not fit in memory.
        stored = Subquery(Attachment.objects.filter(pk=paper.pk).values("content"))
        submission.files.create(path=path, size=paper.size, sha256=paper.sha256, content=stored)


def faults_in(submission: Submission) -> list[str]:
    """Hash every stored file afresh. Nothing is at fault if the copy is the one that the digest was made of."""
    hashed = Func(F("content"), function="sha256", output_field=BinaryField())
    as_text = Func(hashed, Value("hex"), function="encode", output_field=TextField())
    found = dict(submission.files.annotate(now=as_text).values_list("path", "now"))
    listed = {line[66:]: line[:64] for line in submission.manifest.split("\n") if line}
    faults = ["The manifest does not match the digest."] * (_sha256(submission.manifest.encode()) != submission.digest)
    faults += [f"{path} is missing." for path in listed if path not in found]
    return faults + [f"{path} does not match the manifest." for path in found if found[path] != listed.get(path)]


def zip_download(submission: Submission) -> HttpResponse:
    buffer, signed = io.BytesIO(), submission.submitted_at.timetuple()[:6]
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(zipfile.ZipInfo(MANIFEST, signed), submission.manifest)
        for file in submission.files.iterator(chunk_size=1):
            archive.writestr(zipfile.ZipInfo(file.path, signed), bytes(file.content), zipfile.ZIP_DEFLATED)
    name = f"{submission.facility_name} {submission.year} version {submission.number}.zip"
    return download(buffer.getvalue(), name, "application/zip")


def frozen_findings(submission: Submission) -> list[dict[str, Any]]:
    """With the explanations as they were when it was signed."""
    findings: list[dict[str, Any]] = json.loads(bytes(submission.files.get(path=FINDINGS).content))
    return findings


def file_download(file: SubmissionFile) -> HttpResponse:
    return download(bytes(file.content), file.path.rpartition("/")[2])


def _certification(submission: Submission, attached: Mapping[str, Attachment]) -> dict[str, Any]:
    earlier = submission.inventory.submissions.first()
    return {name: getattr(submission, name) for name in _CERTIFIED} | {
        "agency": {"name": submission.agency.name, "code": submission.agency.code},
        "submitted_at": submission.submitted_at.isoformat(),
        "amends_digest": earlier.digest if earlier else None,
        "attachments": [
            {"path": path, "name": paper.name, "material": paper.material.key if paper.material else None}
            for path, paper in attached.items()
        ],
    }


def _results(submission: Submission) -> dict[str, bytes]:
    stored = StoredResults(submission.run)
    results = {
        "totals": [total.as_json() for total in stored.totals()],
        "source_totals": [total.as_json() for total in stored.source_totals()],
        "lines": list(stored.line_rows.values(*Line._fields, "trace_blocks")),
    }
    traces = {number: [step.as_json() for step in block] for number, block in enumerate(stored.blocks())}
    return {"results.json": _json(results), "traces.json": _json(traces)}


def _packet(submission: Submission, findings: Sequence[Mapping[str, Any]], progress: Callable[[float], None]) -> bytes:
    document = build_document(PACKET, run_data(submission.run, {}))
    document.header += f", version {submission.number}"
    document.sections.insert(0, _certification_page(submission, findings))
    return to_pdf(document, progress)


def _certification_page(submission: Submission, findings: Sequence[Mapping[str, Any]]) -> Section:
    signature = [
        ("Submitted to", submission.agency.name),
        ("Version", str(submission.number)),
        ("Signed by", submission.certifier_name),
        ("Title", submission.certifier_title),
        ("Account", submission.certifier_email),
        ("Signed at", f"{submission.submitted_at:%Y-%m-%d %H:%M} UTC"),
    ]
    blocks: list[Block] = [Paragraph(submission.statement), Fields(signature)]
    blocks += [
        Paragraph(f"Not certified: {one['report']}. {one['reason']}", "warning") for one in submission.not_certified
    ]
    if submission.note:
        blocks.append(Paragraph(submission.note, title="Note to the agency"))
    if findings:
        columns = [Column("Record", 2), Column("Finding", 4), Column("The facility's explanation", 4)]
        rows: list[Sequence[Cell | str]] = [
            [Cell(one["record"], one["level"]), one["message"], one["explanation"]] for one in findings
        ]
        blocks.append(Table(columns, rows, "Findings"))
    return Section("Certification", blocks)


def _path_of(number: int, paper: Attachment) -> str:
    """Safe to unpack on any system, and one line of the manifest."""
    return f"attachments/{number:03}-{re.sub(r'[^A-Za-z0-9.-]+', '_', paper.name)[-100:]}"


def _json(content: object) -> bytes:
    """Straight to UTF-8. A large fab's results would take several times their size as Python text."""
    return msgspec.json.encode(content) + b"\n"


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()

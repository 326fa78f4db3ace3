"""Checks on results that are fresh from the engine, for the command line. Nothing here needs a database."""

import textwrap

from estimation.checks.estimated import Estimated
from estimation.checks.findings import EXPORT, NOTHING, Checked
from estimation.engine import Results
from reporting.results import ComputedResults

SCOPE_NOTES = {EXPORT: "Holds up only an export", NOTHING: "Greenhouse gases: does not hold up the rest"}


def as_estimated(results: Results) -> Estimated:
    return Estimated(results.plant, ComputedResults(results).lines())


def findings_text(findings: list[Checked]) -> str:
    lines = []
    for one in findings:
        place = ", ".join(filter(None, (one.sheet, one.record, one.field)))
        note = f" ({SCOPE_NOTES[one.holds_up]}.)" if one.holds_up in SCOPE_NOTES else ""
        lines.append(f"{one.level:<8} {one.code}  {place}")
        lines += textwrap.wrap(one.message + note, 100, initial_indent=" " * 9, subsequent_indent=" " * 9)
    errors = sum(one.level == "error" for one in findings)
    lines += [""] * bool(findings) + [f"Errors: {errors:,}. Warnings: {len(findings) - errors:,}."]
    return "\n".join("".join(letter if letter.isprintable() else " " for letter in line) for line in lines)

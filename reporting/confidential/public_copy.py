"""The public copy as plain data. Its page, PDF and workbook are made from this alone, so none can say more."""

import math
from collections.abc import Callable, Collection, Iterable
from functools import cached_property
from typing import Any

from estimation import catalog
from estimation.confidential.claims import CLAIMS, Claim, claims_in
from estimation.confidential.secrets import WITHHELD, Secrets
from estimation.fields import Cells, Text
from estimation.lines import Line
from estimation.plant import Plant
from estimation.totals import Total
from estimation.trace import Step
from reporting.confidential import allowed
from reporting.confidential.lines import ScreenedLines
from reporting.confidential.records import public_records
from reporting.results import ResultSet

FORMAT = "fabledger-public-copy"
STANDING, REJECTED = "standing", "rejected"

_WORDED = ("label", "text", "unit", "source")

Traces = Callable[[list[Line]], Iterable[list[Step]]]


class PublicCopy:
    """`traces` reads those of many lines at once, where `results` would read each by itself."""

    def __init__(
        self, plant: Plant, results: ResultSet, rejected: Collection[Claim] = (), traces: Traces | None = None
    ) -> None:
        self.plant, self.results = plant, results
        self._claims = {
            claim: REJECTED if claim in rejected else STANDING
            for claim in claims_in(plant.snapshot.records.get(CLAIMS.sheet, ()))
        }
        standing = (claim for claim, status in self._claims.items() if status == STANDING)
        self.secrets = Secrets(plant, standing, {total.key for total in results.totals()})
        self.lines = ScreenedLines(self.secrets, results)
        self._traces = traces or (lambda lines: map(results.trace, lines))
        # Stand-in names are numbered as they are first asked for, so the order of asking is fixed here.
        self.records = public_records(self.secrets)
        self.totals = [self._total(total) for total in results.totals()]

    @property
    def facility(self) -> Cells:
        cells = self.plant.snapshot.facility
        return {name: cells[name] for name in allowed.FORM_A if name in cells}

    def as_json(self, version: int | None = None, *, most_traces: float = math.inf) -> dict[str, Any]:
        """`version` is that of the submission, or None for a preview. Of more than `most_traces` lines none has one."""
        shown = self.lines.shown
        traces = self._traces(shown) if len(shown) <= most_traces else ([] for _ in shown)
        return {
            "format": FORMAT,
            "version": version,
            "facility": self.facility,
            "claims": [
                {
                    "material": self.secrets.public_id("materials", claim.material),
                    "covers": claim.covers,
                    "status": status,
                }
                for claim, status in self._claims.items()
            ],
            "totals": self.totals,
            "source_totals": [self._total(total) for total in self.results.source_totals()],
            "records": self.records,
            "lines": [self._line(line, steps) for line, steps in zip(shown, traces, strict=True)],
            "lines_not_shown": len(self.lines.all) - len(shown),
        }

    @cached_property
    def _guarded(self) -> set[tuple[str | None, str, str]]:
        return self.lines.guarded_totals()

    def _total(self, total: Total) -> dict[str, Any]:
        has_figure = total.has_figure
        is_guarded = (total.source, total.medium, total.key) in self._guarded
        return {
            "source": total.source and self.secrets.public_id("sources", total.source),
            "pollutant": self.secrets.pollutant(total.key, total.pollutant),
            "cas": total.cas,
            "medium": total.medium,
            "is_voc": total.is_voc,
            "is_hap": total.is_hap,
            "techniques": total.techniques,
            "kg": total.kg if has_figure else None,
            "fugitive_kg": total.fugitive_kg if has_figure else None,
            "kg_per_hour": total.kg_per_hour if has_figure else None,
            "uncontrolled_kg": total.uncontrolled_kg if has_figure and not is_guarded else None,
            "uncontrolled_is_withheld": is_guarded,
            "has_after_controls": total.has_after_controls,
            "incomplete": total.incomplete,
            "mark": total.mark,
        }

    def _line(self, line: Line, steps: list[Step]) -> dict[str, Any]:
        secrets = self.secrets
        remarks = {field.label for field in catalog.methods()[line.method].inputs if isinstance(field, Text)}
        pollutant = secrets.pollutant(line.key, line.pollutant)

        def worded(text: str) -> str:
            return WITHHELD if secrets.are_named_in(text.replace(pollutant, " ")) else text

        return {
            "source": secrets.public_id("sources", line.source),
            "material": secrets.public_id("materials", line.material),
            "period": line.period,
            "pollutant": pollutant,
            "cas": line.cas,
            "medium": line.medium,
            "technique": line.technique,
            "kg": line.kg,
            "factor": line.factor,
            "factor_unit": secrets.unless_named(line.factor_unit),
            "trace": [
                {name: worded(part) if name in _WORDED else part for name, part in step.as_json().items()}
                for step in steps
                if step.kind in allowed.TRACE_STEPS and step.label not in remarks
            ],
        }

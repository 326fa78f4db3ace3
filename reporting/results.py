"""Results as reports read them, the same whether fresh from the engine or stored by a run."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import asdict
from functools import cached_property
from typing import Any, NamedTuple

from estimation.engine import Results
from estimation.periods import period_text
from estimation.plant import Finding
from estimation.releases import Release
from estimation.totals import Total
from estimation.trace import Step


class Line(NamedTuple):
    """A release, flattened. `sheet` and `record` name the record that it came from; `key` is its substance's."""

    number: int
    sheet: str
    record: str
    source: str
    material: str
    scc: str
    period: str
    months: int
    key: str
    pollutant: str
    cas: str
    medium: str
    method: str
    technique: str
    role: str
    subject: str
    mark: str
    kg: float | None
    uncontrolled_kg: float | None
    fugitive_kg: float | None
    hours: float | None
    after_controls: bool
    in_voc: bool
    in_hap: bool
    factor: str
    factor_unit: str
    comment: str
    error: str

    def per_hour(self, kg: float | None) -> float | None:
        return kg / self.hours if kg is not None and self.hours else None


def flatten(number: int, release: Release) -> Line:
    row, substance = release.row, release.substance
    return Line(
        number=number,
        sheet=row.kind.sheet,
        record=row.label,
        source=release.source,
        material=release.material,
        scc=release.scc,
        period=period_text(release.period, row.context),
        months=release.period.months,
        key=substance.key,
        pollutant=substance.name,
        cas=substance.cas,
        medium=release.medium,
        method=release.method,
        technique=release.technique,
        role=release.role,
        subject=release.subject,
        mark=release.mark,
        kg=release.kg,
        uncontrolled_kg=release.uncontrolled_kg,
        fugitive_kg=release.fugitive_kg,
        hours=release.hours,
        after_controls=release.before_controls_is_lower_bound,
        in_voc=release.in_voc,
        in_hap=release.in_hap,
        factor=release.factor,
        factor_unit=release.factor_unit,
        comment=release.comment,
        error=release.error,
    )


class ResultSet(ABC):
    @abstractmethod
    def totals(self) -> list[Total]:
        """For the facility."""

    @abstractmethod
    def source_totals(self, sources: Collection[str] | None = None) -> list[Total]: ...

    @abstractmethod
    def lines(self, **equal: object) -> list[Line]:
        """Those whose fields have these values, as in `lines(subject="ghg")`."""

    @abstractmethod
    def failed_lines(self) -> list[Line]: ...

    @abstractmethod
    def trace(self, line: Line) -> list[Step]: ...

    @abstractmethod
    def findings(self) -> Sequence[Finding]: ...


class ComputedResults(ResultSet):
    def __init__(self, results: Results) -> None:
        self.results = results

    @cached_property
    def _lines(self) -> list[Line]:
        return [flatten(number, release) for number, release in enumerate(self.results.lines, start=1)]

    def totals(self) -> list[Total]:
        return self.results.totals

    def source_totals(self, sources: Collection[str] | None = None) -> list[Total]:
        return [total for total in self.results.source_totals if sources is None or total.source in sources]

    def lines(self, **equal: object) -> list[Line]:
        return [line for line in self._lines if all(getattr(line, name) == value for name, value in equal.items())]

    def failed_lines(self) -> list[Line]:
        return [line for line in self._lines if line.error]

    def trace(self, line: Line) -> list[Step]:
        return [step for block in self.results.lines[line.number - 1].trace for step in block]

    def findings(self) -> Sequence[Finding]:
        return self.results.findings


def totals_as_json(results: Results) -> dict[str, Any]:
    def shown(total: Total) -> dict[str, Any]:
        return asdict(total) | {"incomplete": total.incomplete}

    return {
        "facility": results.plant.facility.text("name"),
        "year": results.plant.context.year,
        "incomplete": results.incomplete,
        "totals": [shown(total) for total in results.totals],
        "source_totals": [shown(total) for total in results.source_totals],
        "findings": [finding._asdict() for finding in results.findings],
    }

"""Results as reports read them, the same whether fresh from the engine or stored by a run."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any

from estimation.engine import Results
from estimation.lines import Line, flatten
from estimation.plant import Finding
from estimation.totals import Total
from estimation.trace import Step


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
    return {
        "facility": results.plant.facility.text("name"),
        "year": results.plant.context.year,
        "incomplete": results.incomplete,
        "totals": [total.as_json() for total in results.totals],
        "source_totals": [total.as_json() for total in results.source_totals],
        "findings": [finding._asdict() for finding in results.findings],
    }

"""Which result lines rest on a claimed material, and which may be shown one by one."""

from collections import defaultdict

from estimation import catalog
from estimation.confidential.secrets import WITHHELD, Secrets, streams_of
from estimation.fields import Text
from estimation.lines import Line
from estimation.records.common import COMPARISON
from estimation.records.declaration import Row
from reporting.confidential import allowed
from reporting.results import ResultSet


class ScreenedLines:
    """The lines that count toward a total."""

    def __init__(self, secrets: Secrets, results: ResultSet) -> None:
        self.secrets = secrets
        plant = secrets.plant
        self.all = [line for line in results.lines() if line.role != COMPARISON]
        self._typed = {(sheet, row.label): row for sheet in allowed.TRACED_METHODS for row in plant.rows(sheet)}
        self._at_source: dict[str, set[str]] = defaultdict(set)
        for row in (*plant.usage, *plant.rows("estimates")):
            self._at_source[row.text("source")] |= {row.text("material"), *streams_of(row)} & secrets.materials
        self._repeating = {
            ("estimates", row.label) for row in plant.rows("estimates") if secrets.materials and self._repeats(row)
        }
        self.shown = [line for line in self.all if not (line.error or self._is_guarded(line))]

    def is_traceable(self, line: Line) -> bool:
        return (line.sheet, line.record) in self._typed and line.method in allowed.TRACED_METHODS[line.sheet]

    def named(self, line: Line) -> set[str]:
        """The claimed materials that the line's record names, as its own or as one of its streams."""
        row = self._typed.get((line.sheet, line.record))
        return {line.material, *(streams_of(row) if row else ())} & self.secrets.materials

    def claimed(self, line: Line) -> set[str]:
        """The claimed materials behind a line. An estimate that names no material covers all of its source's."""
        return self.named(line) if line.material else self._at_source[line.source]

    def guarded_totals(self) -> set[tuple[str | None, str, str]]:
        """By source, medium and key, the totals whose figure before controls may rest on a claimed one."""
        if not self.secrets.materials:
            return set()
        return {
            (source, line.medium, key)
            for line in self.all
            if self._is_guarded(line)
            for key in line.total_keys
            for source in (None, line.source)
        }

    def _is_guarded(self, line: Line) -> bool:
        return not self.is_traceable(line) or bool(self.claimed(line)) or (line.sheet, line.record) in self._repeating

    def _repeats(self, estimate: Row) -> bool:
        """Whether an input is a claimed figure, as is a tank's throughput of a material that another source uses."""
        method = catalog.methods().get(estimate.text("method"))
        typed = estimate.cells.get("inputs", {})
        figures = (typed.get(field.name) for field in (method.inputs if method else ()) if not isinstance(field, Text))
        return any(self.secrets.free_text(str(cell)) == WITHHELD for cell in figures if cell)

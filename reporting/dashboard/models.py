from functools import cached_property
from typing import Any

from django.db import models

from estimation.engine import collector_paused
from estimation.ghg.rule import SUBJECT
from estimation.lines import Line
from estimation.media import AIR
from inventory.jobs import Job
from reporting.checks.services import checks_of
from reporting.dashboard.gauges import Gauge, earlier_run, earlier_year, gauges_of
from reporting.dashboard.makeup import Makeup, by_total, makeup_of
from reporting.dashboard.pollutants import CO2E, Pollutant, greenhouse_gases, pollutants_of
from reporting.printed.sources import FormData
from reporting.runs.models import Run
from reporting.runs.services import run_data

_HEAVY_FROM_LINES = 3000


class Digest(Job):
    """What the dashboard shows of one run, worked out once so that no page reads its snapshot or all its lines."""

    run = models.ForeignKey(Run, on_delete=models.CASCADE, related_name="+")
    basis = models.TextField(blank=True, help_text="What it depends on besides the run: last year's results.")
    content = models.JSONField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "basis"], name="one_digest_a_basis")]

    def __str__(self) -> str:
        return f"The digest of run {self.run_id}"

    @property
    def is_heavy(self) -> bool:
        return self.run.line_count >= _HEAVY_FROM_LINES

    @cached_property
    def pollutants(self) -> dict[tuple[str, str], Pollutant]:
        """By key and medium."""
        return {(values[0], values[1]): Pollutant(*values) for values in self.content["pollutants"]}

    @property
    def gauges(self) -> list[Gauge]:
        return [Gauge(*values) for values in self.content["gauges"]]

    @property
    def co2e_by_line(self) -> dict[int, float | None]:
        """In kg, by the line's number."""
        return dict(self.content["co2e"])

    def makeup(self, key: str, medium: str) -> Makeup:
        return Makeup.from_json(self.content["makeups"][list(self.pollutants).index((key, medium))])

    @collector_paused()
    def compute(self) -> dict[str, Any]:
        data = run_data(self.run, {})
        assert data.results is not None
        pollutants, weighed = pollutants_of(data), _weighed_lines(data)
        lines = by_total(data.results.lines()) | {(CO2E, AIR): weighed}
        makeups = [makeup_of(one.key, lines[one.key, one.medium], data.context) for one in pollutants]
        self.report(0.3)
        gauges = gauges_of(data, pollutants, earlier_year(earlier_run(self.run.inventory), data))
        self.report(0.6)
        checks_of(self.run)  # They are kept too, so the page does not have to wait for them.
        co2e = [(line.number, line.kg) for line in weighed]
        return {"pollutants": pollutants, "makeups": makeups, "gauges": gauges, "co2e": co2e}

    def store(self, outcome: dict[str, Any]) -> None:
        self.content = outcome


def _weighed_lines(data: FormData) -> list[Line]:
    """The Subpart I lines, each with its CO2e in place of its mass."""
    assert data.results is not None
    gases = greenhouse_gases(data)
    if gases is None:
        return []
    lines = data.results.lines(subject=SUBJECT)
    tonnes = [None] * len(lines) if gases.has_drifted else [one.co2e_t for one in gases.tally.emissions]
    return [line._replace(kg=None if t is None else t * 1000) for line, t in zip(lines, tonnes, strict=True)]

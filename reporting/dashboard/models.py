from functools import cached_property
from typing import Any

from django.db import models

from estimation.engine import collector_paused
from estimation.ghg.rule import SUBJECT
from estimation.lines import Line
from estimation.media import AIR
from reporting.dashboard.gauges import Gauge, earlier_year, gauges_of
from reporting.dashboard.makeup import Makeup, by_total, makeup_of
from reporting.dashboard.pollutants import CO2E, Pollutant, greenhouse_gases, pollutants_of
from reporting.kept.jobs import KeptJob
from reporting.last_year import basis_of, last_years_results
from reporting.printed.sources import FormData
from reporting.runs.models import Run
from reporting.runs.services import run_data


class Digest(KeptJob):
    """What the dashboard shows of one run, worked out once so that no page reads its snapshot or all its lines."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "basis"], name="one_digest_a_basis")]

    def __str__(self) -> str:
        return f"The digest of run {self.run_id}"

    @classmethod
    def basis_for(cls, run: Run) -> str:
        return basis_of(last_years_results(run.inventory))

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
        self.report(0.5)
        gauges = gauges_of(data, pollutants, earlier_year(last_years_results(self.run.inventory), data))
        co2e = [(line.number, line.kg) for line in weighed]
        return {"pollutants": pollutants, "makeups": makeups, "gauges": gauges, "co2e": co2e}


def _weighed_lines(data: FormData) -> list[Line]:
    """The Subpart I lines, each with its CO2e in place of its mass."""
    assert data.results is not None
    gases = greenhouse_gases(data)
    if gases is None:
        return []
    lines = data.results.lines(subject=SUBJECT)
    tonnes = [None] * len(lines) if gases.has_drifted else [one.co2e_t for one in gases.tally.emissions]
    return [line._replace(kg=None if t is None else t * 1000) for line, t in zip(lines, tonnes, strict=True)]

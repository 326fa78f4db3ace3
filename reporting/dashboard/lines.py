"""The lines behind one mark of a chart."""

from collections.abc import Mapping
from typing import NamedTuple

from django.db.models import F, QuerySet
from django.http import Http404

from estimation.ghg.rule import SUBJECT
from estimation.lines import Line
from estimation.media import AIR
from estimation.periods import Period, parse_period, period_text, periods_of
from estimation.records.facility import context_of
from estimation.site_factors.releases import SPREAD
from reporting.dashboard.charts import name_of
from reporting.dashboard.makeup import material_field, quarters_of, share_in
from reporting.dashboard.models import Digest
from reporting.dashboard.pollutants import CO2E
from reporting.runs.models import ResultLine
from reporting.runs.reading import StoredResults


class Counted(NamedTuple):
    """`kg` is what the line adds to the mark."""

    line: Line
    kg: float | None
    is_spread: bool


class Selection:
    """A total, narrowed to a `quarter`, a `source`, a `material`, a `pollutant` or the `others` of a ranking."""

    def __init__(self, digest: Digest, query: Mapping[str, str]) -> None:
        key, medium = query.get("key", ""), query.get("medium", AIR)
        if (key, medium) not in digest.pollutants:
            raise Http404
        self.total, self.context = digest.pollutants[key, medium], context_of(digest.run.form_a)
        self.co2e = digest.co2e_by_line if key == CO2E else None
        self.quarter: Period | None = None
        self.scope: list[str] = []
        stored = StoredResults(digest.run)
        rows = stored.line_rows.filter(subject=SUBJECT) if key == CO2E else stored.lines_behind(key, medium, None)
        makeup = digest.makeup(key, medium)
        for field, shares in {"source": makeup.sources, material_field(key): makeup.materials}.items():
            if field in query:
                rows = rows.filter(**{field: query[field]})
                self.scope.append(name_of(query[field], field))
            if query.get("others") == field:
                rows = rows.exclude(**{f"{field}__in": [one.name for one in shares if not one.others]})
                self.scope.append(f"the smaller {field}s")
        if "quarter" in query:
            rows = self._in_quarter(rows, query["quarter"])
        self.rows = rows.order_by(F("kg").desc(nulls_first=True), "number")

    def counted(self, line: Line) -> Counted:
        kg = line.kg if self.co2e is None else self.co2e[line.number]
        share = share_in(parse_period(line.period, self.context), self.quarter) if self.quarter else 1
        return Counted(line, None if kg is None else kg * share, share < 1 or line.mark == SPREAD)

    def _in_quarter(self, rows: QuerySet[ResultLine], typed: str) -> QuerySet[ResultLine]:
        quarter = self.quarter = next((one for one in quarters_of(self.context) if str(one) == typed), None)
        if quarter is None:
            raise Http404
        self.scope.append(typed)
        periods = [period_text(one, self.context) for one in periods_of(self.context) if one.overlaps(quarter)]
        return rows.filter(period__in=periods)

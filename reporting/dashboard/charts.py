"""The dashboard's charts. Each is a list of marks, drawn once as SVG and once as a table."""

from typing import NamedTuple

from reporting.dashboard.makeup import Share, material_field
from reporting.dashboard.pollutants import CO2E, in_units, unit_of
from reporting.dashboard.services import Dashboard, EstimatedYear
from reporting.documents.linked_charts import Mark, linked_bars, linked_columns
from reporting.printed.sources import Units

_NAMELESS = {"source": "Whole site", "material": "No material named"}


class Chart(NamedTuple):
    title: str
    heading: str
    marks: list[Mark]
    svg: str

    @property
    def has_spread(self) -> bool:
        return any(mark.spread for mark in self.marks)

    @property
    def has_percent(self) -> bool:
        return any(mark.percent is not None for mark in self.marks)


def name_of(name: str, field: str) -> str:
    return name or _NAMELESS.get(field, "Not named")


def charts_of(dashboard: Dashboard, units: Units) -> list[list[Chart]]:
    """The two trends, then the two rankings."""
    total, current, makeup = dashboard.pollutant, dashboard.current, dashboard.makeup
    if not (total and current and makeup):
        return []
    unit = unit_of(total.key, units)
    kept = {"units": name} if (name := dashboard.query.get("units")) else {}

    def mark(year: EstimatedYear, label: str, kg: float | None, incomplete: bool, said: str, **narrowed: str) -> Mark:
        cautions = ["incomplete"] * incomplete + ["out of date"] * year.run.is_stale + said.split("; ")
        link = year.lines_url(total, **narrowed, **kept)
        return Mark(label, in_units(kg, total.key, units), link, incomplete, tuple(filter(None, cautions)))

    def ranked(shares: list[Share], field: str) -> list[Mark]:
        return [
            mark(
                current,
                f"{one.others:,} others" if one.others else name_of(one.name, field),
                one.kg,
                one.incomplete,
                one.mark,
                **({"others": field} if one.others else {field: one.name}),
            )._replace(percent=one.kg / total.kg * 100 if one.kg is not None and total.kg else None)
            for one in shares
        ]

    def chart(title: str, heading: str, marks: list[Mark], *, is_trend: bool) -> Chart:
        draw = linked_columns if is_trend else linked_bars
        return Chart(title, heading, marks, draw(marks, unit, f"{total.title}: {title.lower()}"))

    years = [
        mark(year, year.inventory.year_label, one.kg, one.incomplete, one.mark)
        if one
        else Mark(year.inventory.year_label, None, year.run.get_absolute_url())
        for year, one in dashboard.trend
    ]
    quarters = [
        mark(year, one.period, one.kg, one.incomplete, one.mark, quarter=one.period)._replace(
            spread=in_units(one.spread_kg, total.key, units) or 0
        )
        for year, one in dashboard.quarters
    ]
    things, thing = ("gases", "Gas") if total.key == CO2E else ("materials", "Material")
    return [
        [chart("By year", "Year", years, is_trend=True), chart("By quarter", "Quarter", quarters, is_trend=True)],
        [
            chart("Largest sources", "Source", ranked(makeup.sources, "source"), is_trend=False),
            chart(f"Largest {things}", thing, ranked(makeup.materials, material_field(total.key)), is_trend=False),
        ],
    ]

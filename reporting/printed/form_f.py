"""Form F: emission results."""

from collections.abc import Collection, Iterable
from itertools import groupby

from estimation.lines import Line
from estimation.media import AIR, MEDIA
from estimation.records.common import COMPARISON
from estimation.substances import HAP, VOC, has_haps
from estimation.totals import Total
from reporting.documents.blocks import Block, Cell, Column, Paragraph, Section, Table, figure
from reporting.printed.sources import FormData

TITLE = "FORM F: EMISSION RESULTS"
WHOLE_SITE = "Whole site"
STALE = "The records have changed since this estimate was made. Estimate again before you rely on these figures."
_MOST_FAILURES_LISTED = 200
_NOTES = (
    "Values are after controls, over the reporting period. {overlap}, so do not add them together. "
    "Hourly figures are averages while running, with all sources running at once. "
    "≥ marks a figure that includes one measured after controls, for which the amount before them is not known."
)


def form_f(data: FormData) -> list[Section]:
    if data.results is None or data.is_blank:
        note: list[Block] = (
            [] if data.is_blank else [Paragraph("This inventory has not been estimated yet.", "warning")]
        )
        return [Section(TITLE, [*note, Table(_columns(data), blank_rows=16)], landscape=True)]
    return [facility_section(data), sources_section(data)]


def facility_section(data: FormData) -> Section:
    assert data.results is not None
    blocks: list[Block] = [Paragraph(STALE, "warning")] if data.is_stale else []
    failed = [line for line in data.results.failed_lines() if line.role != COMPARISON]
    if failed:
        message = f"{len(failed):,} of the lines could not be estimated, so the totals marked incomplete are too low."
        blocks.append(Paragraph(message, "warning"))
    totals = data.results.totals()
    table = Table(_columns(data))
    for medium, group in groupby(totals, key=lambda total: total.medium):
        if any(total.medium != AIR for total in totals):
            table.rows.append([MEDIA[medium]])
        table.rows += [_total_row(data, total) for total in group]
    notes = _NOTES.format(overlap="VOC and HAP overlap" if has_haps(data.context) else "Total VOC includes its species")
    blocks += [table, Paragraph(notes, "small")] if totals else [Paragraph("No record gives any emissions yet.")]
    if failed:
        blocks.append(_failures(data, failed))
    return Section(f"{TITLE} - Facility totals", blocks, landscape=True)


def sources_section(data: FormData, sources: Collection[str] | None = None) -> Section:
    assert data.results is not None
    rows: dict[str, list[list[Cell | str]]] = {}
    for total in data.results.source_totals(sources):
        rows.setdefault(total.source or "", []).append(_total_row(data, total))
    for line in data.results.lines(role=COMPARISON):
        if sources is None or line.source in sources:
            rows.setdefault(line.source, []).append(_comparison_row(data, line))
    table = Table(_columns(data))
    for source, source_rows in sorted(rows.items()):
        table.rows += [[source or WHOLE_SITE], *source_rows]
    return Section(f"{TITLE} - By source", [table], landscape=True)


def form_f_table(data: FormData) -> Table:
    """Every figure in one flat table, for a spreadsheet. `scope` keeps the totals apart from their parts."""
    assert data.results is not None
    units = data.units
    titles = (
        "scope,source,pollutant,cas,medium,method,emissions,units,before_controls,fugitive,hourly,"
        "hourly_before_controls,hourly_units,emission_factor,emission_factor_units,status,comments"
    )
    table = Table([Column(title) for title in titles.split(",")])

    def add(scope: str, one: Total | Line, method: str, hourly: Iterable[float | None], status: Iterable[str]) -> None:
        is_blank = isinstance(one, Total) and not one.has_figure
        after, *others = (None if is_blank else kg for kg in (one.kg, one.uncontrolled_kg, one.fugitive_kg))
        table.rows.append(
            [
                *(scope, one.source or "", one.pollutant, one.cas, one.medium, method),
                _number(units.of(after)),
                units.annual,
                *(_number(units.of(kg)) for kg in others),
                *(_number(None if is_blank else units.of_hourly(kg)) for kg in hourly),
                *(units.hourly, one.factor, one.factor_unit),
                "; ".join(filter(None, (*status, one.mark, "stale" if data.is_stale else ""))),
                one.comment,
            ]
        )

    for total in (*data.results.totals(), *data.results.source_totals()):
        status = ("incomplete" * total.incomplete, "before_controls is a lower bound" * total.has_after_controls)
        hourly = (total.kg_per_hour, total.uncontrolled_kg_per_hour)
        add("facility" if total.source is None else "source", total, total.techniques, hourly, status)
    for line in data.results.lines(role=COMPARISON):
        add(COMPARISON, line, line.technique, map(line.per_hour, (line.kg, line.uncontrolled_kg)), [line.error])
    return table


def total_name(total: Total) -> str:
    return f"Total {total.pollutant}" if total.is_group else total.pollutant


def _number(value: float | None) -> Cell:
    return Cell("", value=value)


def _columns(data: FormData) -> list[Column]:
    hourly = data.units.hourly
    return [
        Column("Pollutant", 3.1),
        Column("Emission Estimation Method", 2.5),
        Column("Emissions Value", 1.35, numeric=True),
        Column("Units of Emissions", 1.3),
        Column("Before Controls", 1.3, numeric=True),
        Column(f"Hourly\n({hourly})", 1.2, numeric=True),
        Column(f"Hourly Before Controls\n({hourly})", 1.6, numeric=True),
        Column("Emission Factor", 1.2, numeric=True),
        Column("Emission Factor Units", 1.35),
        Column("Comments", 2.7),
    ]


def _total_row(data: FormData, total: Total) -> list[Cell | str]:
    units, link, at_least = data.units, data.links.total(total), "≥ " if total.has_after_controls else ""
    has_figure = total.has_figure
    value = figure(units.of(total.kg) if has_figure else None, link=link, strong=True)
    if flag := ", ".join(filter(None, ("incomplete" * total.incomplete, total.mark))):
        value = Cell(value.text, flag, value.value, link, strong=True, alert=True)
    medium = MEDIA[total.medium] if total.source is not None and total.medium != AIR else ""
    classes = [total.cas, VOC * total.is_voc, HAP * total.is_hap, medium]
    fugitive = ""
    if total.fugitive_kg:
        is_all = total.fugitive_kg >= total.kg
        fugitive = "All fugitive" if is_all else f"{figure(units.of(total.fugitive_kg)).text} {units.mass} fugitive"
    return [
        Cell(total_name(total), " · ".join(filter(None, classes)), strong=total.is_group),
        total.techniques,
        value,
        units.annual,
        figure(units.of(total.uncontrolled_kg) if has_figure else None, link=link, prefix=at_least),
        figure(units.of_hourly(total.kg_per_hour) if has_figure else None, link=link),
        figure(units.of_hourly(total.uncontrolled_kg_per_hour) if has_figure else None, link=link, prefix=at_least),
        Cell(total.factor, link=link if total.factor else ""),
        total.factor_unit,
        "; ".join(filter(None, (total.comment, fugitive))),
    ]


def _comparison_row(data: FormData, line: Line) -> list[Cell | str]:
    units, link, at_least = data.units, data.links.line(line), "≥ " if line.after_controls else ""
    return [
        Cell(line.pollutant, f"Comparison for {line.period}, not summed", alert=True),
        line.technique,
        figure(units.of(line.kg), link=link),
        units.annual if line.months == 12 else units.mass,
        figure(units.of(line.uncontrolled_kg), link=link, prefix=at_least),
        figure(units.of_hourly(line.per_hour(line.kg)), link=link),
        figure(units.of_hourly(line.per_hour(line.uncontrolled_kg)), link=link, prefix=at_least),
        line.factor,
        line.factor_unit,
        line.error or line.comment,
    ]


def _failures(data: FormData, failed: list[Line]) -> Table:
    columns = [Column("Record", 2), Column("Pollutant", 2), Column("Why it has no figure", 6)]
    listed = failed[:_MOST_FAILURES_LISTED]
    title = "Lines with no figure" + (f" (the first {len(listed)})" if len(listed) < len(failed) else "")
    return Table(
        columns, [[Cell(line.record, link=data.links.line(line)), line.pollutant, line.error] for line in listed], title
    )

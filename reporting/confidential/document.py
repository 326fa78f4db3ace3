"""The public copy as a document. It is given the public data only, and never the records or the run."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from estimation import catalog
from estimation.confidential.claims import COVERS
from estimation.confidential.secrets import WITHHELD
from estimation.fields import Cells, Percent
from estimation.media import AIR, MEDIA
from estimation.periods import year_label
from estimation.records.facility import FACILITY, context_of
from estimation.substances import HAP, VOC, has_haps
from reporting.cautions import overlap_caution
from reporting.confidential import allowed
from reporting.confidential.public_copy import REJECTED
from reporting.documents.blocks import Block, Cell, Column, Document, Fields, Paragraph, Section, Table, figure
from reporting.printed.form_f import WHOLE_SITE
from reporting.printed.sources import Units

TITLE = "Public copy"
MOST_TRACES = 300
MOST_ROWS_PRINTED = 3000
_WIDE = ("name", "description", "substance", "pollutant", "equipment_type")
_ABOUT = (
    f"A field marked “{WITHHELD}” is claimed as confidential by the facility, or would repeat something that is. "
    "No emission total is withheld. The agency holds the whole inventory."
)
_ABOUT_TOTALS = (
    "Emissions are after controls, over the reporting period, and include the fugitive part. {overlap} "
    "≥ marks a figure that includes one measured after controls."
)

Data = Mapping[str, Any]


def public_document(copy: Data, units: Units, *, is_workbook: bool = False) -> Document:
    tables = [
        _by_source(copy["source_totals"], units),
        *(_records(sheet, records) for sheet, records in copy["records"].items()),
        *_lines(copy, units, has_traces=len(copy["lines"]) <= MOST_TRACES),
    ]
    if not is_workbook:
        for section in tables:  # The facility's totals are printed however many they are.
            section.blocks = list(map(_unless_too_long, section.blocks))
    return _document(copy, [*_head(copy, units), *tables])


def public_part(copy: Data, part: str, rows: Sequence[Any], units: Units) -> Document:
    """Some rows of one of a long copy's tables or, for the part `facility`, what stands before them."""
    if part == "facility":
        return _document(copy, _head(copy, units))
    if part == "lines":
        return _document(copy, _lines({**copy, "lines": rows}, units, has_traces=False))
    return _document(copy, [_by_source(rows, units) if part == "source_totals" else _records(part, rows)])


def _document(copy: Data, sections: list[Section]) -> Document:
    context, version = context_of(copy["facility"]), copy["version"]
    header = f"{TITLE}: {copy['facility']['name']}, reporting year {year_label(context)}"
    marks = ["preview, not submitted" * (version is None)]
    marks += ["some totals incomplete" * any(total["incomplete"] for total in copy["totals"])]
    marks += [f"some totals {mark}" for mark in dict.fromkeys(total["mark"] for total in copy["totals"]) if mark]
    stamp = "; ".join(filter(None, marks)).capitalize()
    return Document(TITLE, header if version is None else f"{header}, version {version}", sections, stamp)


def _head(copy: Data, units: Units) -> list[Section]:
    overlap = overlap_caution(has_haps=has_haps(context_of(copy["facility"])))
    totals: list[Block] = [_totals(copy["totals"], units), Paragraph(_ABOUT_TOTALS.format(overlap=overlap), "small")]
    return [_facility(copy), Section("Facility totals", totals, landscape=True)]


def _by_source(totals: Sequence[Data], units: Units) -> Section:
    return Section("Emissions by source", [_totals(totals, units)], landscape=True, runs_on=True)


def _unless_too_long(block: Block) -> Block:
    if isinstance(block, Table) and len(block.rows) > MOST_ROWS_PRINTED:
        return Paragraph(f"This table has {len(block.rows):,} rows. It is in the workbook of this copy.")
    return block


def _facility(copy: Data) -> Section:
    fields = ((FACILITY.by_name[name], cell) for name, cell in copy["facility"].items())
    blocks: list[Block] = [Fields([(field.label, field.display(cell)) for field, cell in fields])]
    if copy["claims"]:
        rows: list[Sequence[Cell | str]] = [
            [
                claim["material"],
                COVERS.display(claim["covers"]),
                "Rejected by the agency" if claim["status"] == REJECTED else "Withheld",
            ]
            for claim in copy["claims"]
        ]
        columns = [Column("Material"), Column("Claimed"), Column("In this copy")]
        blocks += [Table(columns, rows, "Confidentiality claims"), Paragraph(_ABOUT, "small")]
    else:
        blocks.append(Paragraph("The facility claims nothing as confidential.", "small"))
    return Section("Facility", blocks, landscape=True)


def _totals(totals: Sequence[Data], units: Units) -> Table:
    titles = (f"Emissions\n({units.annual})", f"Fugitive\n({units.annual})", f"Hourly\n({units.hourly})")
    figures = (Column(title, 1.2, numeric=True) for title in (*titles, f"Before Controls\n({units.annual})"))
    table = Table([Column("Pollutant", 3), Column("Released To", 1.2), Column("Method", 2.5), *figures])
    for source, group in groupby(totals, key=lambda total: total["source"]):
        if source is not None:
            table.rows.append([source or WHOLE_SITE])
        table.rows += [_total_row(total, units) for total in group]
    return table


def _total_row(total: Data, units: Units) -> list[Cell | str]:
    is_group, emitted = total["pollutant"] in (VOC, HAP), figure(units.of(total["kg"]), strong=True)
    if flag := ", ".join(filter(None, ("incomplete" * total["incomplete"], total["mark"]))):
        emitted = Cell(emitted.text, flag, emitted.value, strong=True, alert=True)
    classes = " · ".join(filter(None, (total["cas"], VOC * total["is_voc"], HAP * total["is_hap"])))
    before = figure(units.of(total["uncontrolled_kg"]), prefix="≥ " * total["has_after_controls"])
    return [
        Cell("Total " * is_group + total["pollutant"], classes, strong=is_group),
        MEDIA[total["medium"]],
        total["techniques"],
        emitted,
        figure(units.of(total["fugitive_kg"])),
        figure(units.of_hourly(total["kg_per_hour"])),
        WITHHELD if total["uncontrolled_is_withheld"] else before,
    ]


def _records(sheet: str, records: Sequence[Cells]) -> Section:
    kind = catalog.record_types()[sheet]
    fields = [kind.by_name[name] for name in allowed.SHEETS[sheet] if any(name in cells for cells in records)]
    table = Table([Column(field.label, 1.8 if field.name in _WIDE else 1) for field in fields])
    for cells in records:
        texts = ((field, field.display(cells.get(field.name, field.default))) for field in fields)
        table.rows.append([text + " %" * _is_bare_percent(field, text) for field, text in texts])
    return Section(kind.plural, [table], landscape=True, runs_on=True)


def _is_bare_percent(field: object, text: str) -> bool:
    return isinstance(field, Percent) and text[-1:].isdigit()


def _lines(copy: Data, units: Units, *, has_traces: bool) -> list[Section]:
    lines = copy["lines"]
    titles = {"Source": 1, "Material": 1, "Period": 0.8, "Pollutant": 2.5, "Method": 1.6, "Emission Factor": 1.4}
    table = Table([*map(Column, titles, titles.values()), Column(f"Emissions\n({units.mass})", numeric=True)])
    table.rows += [
        [
            *(line["source"], line["material"], line["period"]),
            Cell(line["pollutant"], "" if line["medium"] == AIR else MEDIA[line["medium"]]),
            line["technique"],
            f"{line['factor']} {line['factor_unit']}".strip(),
            figure(units.of(line["kg"])),
        ]
        for line in lines
    ]
    blocks: list[Block] = [table] if lines else []
    if count := copy["lines_not_shown"]:
        blocks.append(
            Paragraph(f"Lines that are not shown one by one: {count:,}. Their figures are in the totals.", "small")
        )
    if not has_traces:
        blocks.append(Paragraph("The JSON form of this copy has the trace of each line.", "small"))
    sections = [Section("Result lines", blocks, landscape=True, runs_on=True)] if blocks else []
    if lines and has_traces:
        sections.append(Section("How each line was made", [_traces(lines)], landscape=True))
    return sections


def _traces(lines: Sequence[Data]) -> Table:
    table = Table(
        [
            Column("Step", 2.5),
            Column("As Typed, or Equation", 3),
            Column("Value", numeric=True),
            Column("Unit"),
            Column("From", 3),
        ]
    )
    for line in lines:
        table.rows.append(
            [" / ".join(filter(None, (line[name] for name in ("source", "material", "period", "pollutant"))))]
        )
        table.rows += [
            [
                step["label"],
                step["text"],
                "" if step["value"] is None else figure(step["value"]),
                step["unit"],
                step["source"],
            ]
            for step in line["trace"]
        ]
    return table

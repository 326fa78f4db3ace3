"""The FF10_POINT flat file of the SMOKE User's Guide. SMOKE reads its 77 columns by position."""

import calendar
import math
import re
import unicodedata
from collections.abc import Iterator

from estimation.checks.findings import is_given
from estimation.lists import grouped
from estimation.units import convert
from reporting.exports import eis
from reporting.exports.eis import plain
from reporting.exports.site import NO_STACK, Emission, Process, Site, StackFigures, release_point_id

_MONTHS = [name.lower() for name in calendar.month_abbr[1:]]
COLUMNS = (
    *("country_cd", "region_cd", "tribal_code", "facility_id", "unit_id", "rel_point_id", "process_id"),
    *("agy_facility_id", "agy_unit_id", "agy_rel_point_id", "agy_process_id", "scc", "poll", "ann_value"),
    *("ann_pct_red", "facility_name", "erptype", "stkhgt", "stkdiam", "stktemp", "stkflow", "stkvel", "naics"),
    *("longitude", "latitude", "ll_datum", "horiz_coll_mthd", "design_capacity", "design_capacity_units"),
    *("reg_codes", "fac_source_type", "unit_type_code", "control_ids", "control_measures", "current_cost"),
    *("cumulative_cost", "projection_factor", "submitter_id", "calc_method", "data_set_id", "facil_category_code"),
    *("oris_facility_code", "oris_boiler_id", "ipm_yn", "calc_year", "date_updated", "fug_height", "fug_width_xdim"),
    *("fug_length_ydim", "fug_angle", "zipcode", "annual_avg_hours_per_year"),
    *(f"{month}_value" for month in _MONTHS),
    *(f"{month}_pctred" for month in _MONTHS),
    "comment",
)
_LONGEST_NAME = 40


def ff10(site: Site) -> bytes:
    name = _plain_text(site.facility.text("name"))[:_LONGEST_NAME].rstrip() or site.facility.text("agency_facility_id")
    head = ["#FORMAT FF10_POINT", "#COUNTRY US", f"#YEAR {site.facility.text('year')}", f"#DESC {name}, from Fabledger"]
    facility = _facility(site) | {"facility_name": name}
    rows = (
        ",".join(_cell(column, cells.get(column, "")) for column in COLUMNS)
        for process in site.processes
        for emission in process.emissions
        for cells in (facility | row for row in _rows(site, process, emission))
    )
    return "\n".join([*head, ",".join(COLUMNS), *rows, ""]).encode("ascii")


def _plain_text(text: str) -> str:
    """ASCII with no quotes, and no first character that a spreadsheet would take for a formula."""
    letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return " ".join(re.sub(r"[\"'!#\x00-\x1f\x7f]", " ", letters).split()).lstrip("=+-@ ")


def _cell(column: str, text: str) -> str:
    return f'"{text}"' if column == "facility_name" or re.search(r"[ ,;]", text) else text


def _tons(kg: float) -> str:
    return plain(convert(kg, "kg", "short ton"))


def _facility(site: Site) -> dict[str, str]:
    facility = site.facility
    assert site.county is not None
    return {
        "country_cd": "US",
        "region_cd": site.county.code,
        "facility_id": facility.text("agency_facility_id"),
        "agy_facility_id": facility.text("agency_facility_id"),
        "naics": facility.text("naics") if is_given(facility, "naics") else "",
        "longitude": f"{facility.need('longitude'):.6f}",
        "latitude": f"{facility.need('latitude'):.6f}",
        "calc_year": facility.text("year"),
        "zipcode": re.sub(r"[^0-9]", "", facility.text("postal_code"))[:5],
    }


def _rows(site: Site, process: Process, emission: Emission) -> Iterator[dict[str, str]]:
    """One for each release point, with that point's share, since the format has no apportionment."""
    hours = site.plant.source_hours(process.source.label, site.plant.year) if process.source else None
    masses = process.by_release_point(emission.lines) or {next(iter(process.usual_points)): 0.0}
    for point, kg in masses.items():
        ids = {"unit_id": process.unit_id, "rel_point_id": release_point_id(point), "process_id": process.scc}
        yield {
            **ids,
            **{f"agy_{column}": value for column, value in ids.items()},
            "scc": process.scc,
            "poll": emission.code,
            "ann_value": _tons(kg),
            "ann_pct_red": "" if point == NO_STACK else plain(_reduction(emission), 6),
            "unit_type_code": eis.unit_type(process.source),
            "calc_method": emission.method_code,
            "annual_avg_hours_per_year": plain(hours),
            "comment": _plain_text(emission.comment),
            **_release_point(site, point),
            **_months(site, process, emission, point),
        }


def _reduction(emission: Emission) -> float | None:
    """Of the captured exhaust, in percent. Unknown where a figure was measured after controls."""
    fugitive = math.fsum(line.fugitive_kg or 0 for line in emission.lines)
    captured = math.fsum(line.uncontrolled_kg or 0 for line in emission.lines) - fugitive
    if captured <= 0 or any(line.after_controls for line in emission.lines):
        return None
    return round((1 - (emission.kg - fugitive) / captured) * 100, 9)


def _release_point(site: Site, point: str) -> dict[str, str]:
    if point == NO_STACK:
        return {"erptype": eis.FUGITIVE_AREA.zfill(2)}
    figures = StackFigures.of(site.plant.record("stacks", point))
    columns = zip(("stkhgt", "stkdiam", "stktemp", "stkvel", "stkflow"), figures, strict=True)
    known = {column: plain(round(value, 9), 6) for column, value in columns if value is not None}
    return known | {"erptype": eis.VERTICAL_STACK.zfill(2)}


def _months(site: Site, process: Process, emission: Emission, point: str) -> dict[str, str]:
    """Only where every line is for a month. Nothing is spread."""
    by_period = grouped(emission.lines, site.inventory.period)
    if any(period.months != 1 for period in by_period):
        return {}
    masses = {period.start % 12: process.by_release_point(lines).get(point, 0) for period, lines in by_period.items()}
    return {f"{month}_value": _tons(masses.get(number, 0)) for number, month in enumerate(_MONTHS)}

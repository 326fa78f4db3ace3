"""An agency's totals over its facilities, with one version standing for each facility-year.

Every row is one pollutant in one medium in one year, so VOC is never added to HAP, nor a transfer to an emission.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from django.contrib.postgres.aggregates import ArrayAgg
from django.db.models import Count, F, Min, Q, Sum, Value

from estimation.codes import shipped_codes
from estimation.fields import Choice, Field, Text
from estimation.fields.codes import scc_with_dashes
from estimation.fields.plain import squash
from estimation.media import MEDIA
from estimation.records.common import COMPARISON
from estimation.substances import HAP, VOC
from inventory.models import Agency
from reporting.review.due_dates import year_of
from reporting.review.queue import YEAR_FILTER, chosen
from reporting.runs.models import ResultLine
from reporting.submissions.models import WAITING, Status, Submission

NOT_GIVEN = "Not given"
GROUPINGS = {
    "pollutant": "Pollutant",
    "county": "County",
    "scc": "SCC",
    "county_scc": "County and SCC",
    "facility": "Facility",
}
FILTERS: tuple[Field, ...] = (
    Choice("by", "Total by", GROUPINGS, default="pollutant"),
    Choice(
        "versions",
        "Versions",
        {"approved": "Approved only", "current": "Approved or waiting"},
        default="approved",
    ),
    YEAR_FILTER,
    Choice("medium", "Medium", MEDIA),
    Text("pollutant", "Pollutant or CAS number", example="VOC"),
)


class AreaTotal(NamedTuple):
    """`county`, `scc` and `facility` are empty unless the totals go by them. `key` is a substance's, VOC or HAP."""

    year: int
    medium: str
    key: str
    pollutant: str
    cas: str
    county: str
    scc: str
    facility: str
    kg: float
    facilities: int
    incomplete: bool
    mark: str


class Area(NamedTuple):
    by: list[str]
    totals: list[AreaTotal]
    counted: int
    # Facility-years that have been submitted, but have no version of the kind asked for.
    left_out: int


def area_totals(agency: Agency, query: Mapping[str, Any]) -> Area:
    filters = chosen(FILTERS, query)
    by = filters.get("by", "pollutant").split("_")
    filed = agency.submissions.filter(**{"year": year_of(filters["year"])} if "year" in filters else {})
    statuses = [Status.APPROVED, *(WAITING if filters.get("versions") == "current" else ())]
    newest = filed.filter(status__in=statuses).order_by("facility_id", "year", "-id").distinct("facility_id", "year")
    versions = {version.run_id: version for version in newest.defer("manifest")}
    counties = _counties(list(versions.values()))

    parts = defaultdict(list)
    for part in _parts(list(versions), filters):
        version = versions[part["run"]]
        county = counties[version.pk] if "county" in by else ""
        scc = (scc_with_dashes(part["scc"]) if part["scc"] else NOT_GIVEN) if "scc" in by else ""
        facility = (version.facility_name, version.facility_id) if "facility" in by else ("", 0)
        parts[version.year, part["medium"], part["total"], county, scc, facility].append(part)
    totals = [
        AreaTotal(
            year=year,
            medium=medium,
            key=key,
            pollutant=key if key in (VOC, HAP) else same[0]["name"],
            cas="" if key in (VOC, HAP) else same[0]["cas_number"],
            county=county,
            scc=scc,
            facility=facility,
            kg=math.fsum(part["mass"] or 0 for part in same),
            facilities=len({part["run"] for part in same}),
            incomplete=any(part["failed"] for part in same),
            mark="; ".join(sorted({mark for part in same for mark in part["marks"] if mark})),
        )
        for (year, medium, key, county, scc, (facility, _)), same in parts.items()
    ]
    if wanted := filters.get("pollutant", "").casefold():
        totals = [total for total in totals if wanted in total.pollutant.casefold() or wanted == total.cas]
    everyone = filed.order_by().values("facility_id", "year").distinct().count()
    return Area(by, sorted(totals, key=_order), len(versions), everyone - len(versions))


def _parts(run_ids: list[int], filters: Mapping[str, str]) -> Iterator[Mapping[str, Any]]:
    """Sums by run, medium and SCC: of each substance, of VOC and of HAP, as `estimation.totals.total_keys` has it."""
    lines = ResultLine.objects.filter(run__in=run_ids).exclude(role=COMPARISON).order_by("run", "medium", "scc")
    if "medium" in filters:
        lines = lines.filter(medium=filters["medium"])
    for among, total in (
        (~Q(key=VOC), F("key")),
        (Q(in_voc=True) | Q(key=VOC), Value(VOC)),
        (Q(in_hap=True), Value(HAP)),
    ):
        yield from (
            lines.filter(among)
            .values("run", "medium", "scc", total=total)
            .annotate(
                mass=Sum("kg"),
                failed=Count("number", filter=Q(kg=None)),
                name=Min("pollutant"),
                cas_number=Min("cas"),
                marks=ArrayAgg("mark", distinct=True),
            )
        )


def _counties(versions: list[Submission]) -> dict[int, str]:
    """One name for "Maricopa, AZ" and "maricopa County, Arizona", and another for a namesake in another state."""
    spellings: dict[tuple[str, str], str] = {}
    names = {}
    for version in versions:
        county = re.sub(r"\s+(county|co\.?)$", "", version.county, flags=re.IGNORECASE)
        state = _state_codes().get(squash(version.state), version.state)
        if squash(county) in ("", "unknown", "na"):
            county = NOT_GIVEN
        name = f"{county}, {state}" if state else county
        names[version.pk] = spellings.setdefault((squash(county), squash(state)), name)
    return names


@cache
def _state_codes() -> dict[str, str]:
    states = shipped_codes("states").values()
    return {squash(name): state.code for state in states for name in (state.code, state.description)}


def _order(total: AreaTotal) -> tuple[object, ...]:
    pollutant = (total.key != VOC, total.key != HAP, total.pollutant.casefold())
    return (-total.year, list(MEDIA).index(total.medium), *pollutant, -total.kg)

"""An agency's totals over its facilities, with one version standing for each facility-year.

Every row is one pollutant in one medium in one year, so VOC is never added to HAP, nor a transfer to an emission.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple

from django.db import connection, transaction

from estimation.codes import shipped_codes
from estimation.fields import Choice, Field, Text
from estimation.fields.codes import scc_with_dashes
from estimation.fields.plain import squash
from estimation.media import MEDIA
from estimation.substances import HAP, VOC
from estimation.totals import known_kg
from inventory.models import Agency
from reporting.kept.lazy import LazyList
from reporting.review.due_dates import year_of
from reporting.review.queue import YEAR_FILTER, chosen
from reporting.submissions.models import WAITING, Status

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
    kg: float | None
    facilities: int
    incomplete: bool
    mark: str


class Area(NamedTuple):
    by: list[str]
    totals: "AreaTotals"
    counted: int
    # Facility-years that have been submitted, but have no version of the kind asked for.
    left_out: int


class _Block(NamedTuple):
    """The totals of one pollutant in one medium in one year, which stand together. `size` is their number."""

    year: int
    medium: str
    key: str
    pollutant: str
    cas: str
    size: int
    rows: list[list[Any]] | None


class _Place(NamedTuple):
    county: str
    facility: str
    facility_id: int


# The tallies of the versions that count. `place` is the number of a version's county or facility.
# DISTINCT changes no row: it tells the planner that the versions are the small side of the join.
_TALLIES = """
    (
        SELECT DISTINCT *
        FROM unnest(%(ids)s::bigint[], %(years)s::int[], %(places)s::int[]) AS listed (id, year, place)
    ) AS version
    JOIN submissions_tally AS tally ON tally.submission_id = version.id AND (scc IS NOT NULL) = %(by_scc)s
        AND (%(medium)s::text IS NULL OR medium = %(medium)s)
"""
_GROUP = "year, medium, key, place, scc"
_NAMES = "min(pollutant) AS pollutant, min(cas) AS cas"
_SUMS = """
    sum(kg) AS kg, count(*) AS facilities, bool_or(incomplete) AS incomplete,
    string_agg(marks, chr(10)) FILTER (WHERE marks <> '') AS marks
"""
_ROW = "place, scc, kg, facilities, incomplete, marks"
_BLOCKS = "SELECT year, medium, key, " + _NAMES + ", count(*), {rows} FROM {totals} GROUP BY year, medium, key"
_BLOCKS_BY_FACILITY = _BLOCKS.format(rows="NULL", totals=_TALLIES)
# MATERIALIZED has the grouping planned by itself, whatever order is then wanted of its few rows.
_TOTALS = "WITH totals AS MATERIALIZED (SELECT {group}, {columns} FROM {tallies} GROUP BY {group}) "
_BLOCKS_BY_COUNTY = _TOTALS.format(group=_GROUP, columns=_NAMES, tallies=_TALLIES)
_BLOCKS_BY_COUNTY += _BLOCKS.format(rows="NULL", totals="totals")
# With no place a block has a row for each SCC at most, and any page would have to read most of the tallies again.
_WHOLE_BLOCKS = _TOTALS.format(group=_GROUP, columns=f"{_NAMES}, {_SUMS}", tallies=_TALLIES)
_WHOLE_BLOCKS += _BLOCKS.format(rows=f"json_agg(json_build_array({_ROW}) ORDER BY kg DESC, scc)", totals="totals")
_OF_BLOCKS = f"{_TALLIES} WHERE key = ANY(%(keys)s) AND year = ANY(%(block_years)s::int[])"
_PAGE = f"""
    {_TOTALS.format(group=_GROUP, columns=_SUMS, tallies=_OF_BLOCKS)}
    SELECT position - 1, {_ROW} FROM totals
    JOIN unnest(%(block_years)s::int[], %(media)s::text[], %(keys)s::text[])
        WITH ORDINALITY AS block (year, medium, key, position) USING (year, medium, key)
    ORDER BY position, kg DESC, place, scc OFFSET %(skip)s LIMIT %(most)s
"""


class AreaTotals(LazyList[AreaTotal]):
    """One query sizes the blocks. A slice then adds up only those that it touches, so no page sorts a whole state."""

    def __init__(self, versions: Sequence[Any], by: Sequence[str], filters: Mapping[str, str]) -> None:
        counties = _counties(versions) if "county" in by else {}
        places = [
            _Place(
                counties.get((one.county, one.state), ""),
                *((one.facility_name, one.facility_id) if "facility" in by else ("", 0)),
            )
            for one in versions
        ]
        self._places = sorted(set(places))
        numbers = {place: number for number, place in enumerate(self._places)}
        self._scope: dict[str, Any] = {
            "ids": [one.id for one in versions],
            "years": [one.year for one in versions],
            "places": [numbers[place] for place in places],
            "by_scc": "scc" in by,
            "medium": filters.get("medium"),
        }
        sql = _BLOCKS_BY_FACILITY if "facility" in by else _BLOCKS_BY_COUNTY if "county" in by else _WHOLE_BLOCKS
        blocks = [_Block(*row) for row in self._rows(sql)]
        wanted = filters.get("pollutant", "").casefold()
        named = (one for one in blocks if wanted in one.pollutant.casefold() or wanted == one.cas)
        self._blocks = sorted(named, key=_order)
        self._starts = [0, *accumulate(block.size for block in self._blocks)]
        super().__init__(self._starts[-1], self._between)

    def _between(self, start: int, stop: int) -> list[AreaTotal]:
        first = bisect_right(self._starts, start) - 1
        blocks = self._blocks[first : bisect_left(self._starts, stop)]
        skip, most = start - self._starts[first], stop - start
        rows: list[tuple[Any, ...]]
        if blocks[0].rows:
            rows = [(at, *row) for at, block in enumerate(blocks) for row in block.rows or ()][skip : skip + most]
        else:
            years, media, keys, *_ = map(list, zip(*blocks, strict=True))
            rows = self._rows(_PAGE, block_years=years, media=media, keys=keys, skip=skip, most=most)
        return [
            AreaTotal(
                **{name: getattr(blocks[position], name) for name in ("year", "medium", "key", "pollutant", "cas")},
                county=self._places[place].county,
                scc="" if scc is None else scc_with_dashes(scc) if scc else NOT_GIVEN,
                facility=self._places[place].facility,
                kg=known_kg(float(kg), is_incomplete=incomplete),
                facilities=facilities,
                incomplete=incomplete,
                mark="; ".join(sorted(set((marks or "").splitlines()))),
            )
            for position, place, scc, kg, facilities, incomplete, marks in rows
        ]

    def _rows(self, sql: str, **more: Any) -> list[tuple[Any, ...]]:
        with transaction.atomic(), connection.cursor() as cursor:
            # The planner takes the groups for many more than they are, and would sort every tally to find them.
            # A sort that cannot be avoided then looks costly enough to be compiled, which takes longer than it saves.
            cursor.execute("SET LOCAL enable_sort = off; SET LOCAL jit = off; SET LOCAL work_mem = '64MB'")
            cursor.execute(sql, self._scope | more)
            return list(cursor.fetchall())


def area_totals(agency: Agency, query: Mapping[str, Any]) -> Area:
    filters = chosen(FILTERS, query)
    by = filters.get("by", "pollutant").split("_")
    filed = agency.submissions.filter(**{"year": year_of(filters["year"])} if "year" in filters else {})
    statuses = [Status.APPROVED, *(WAITING if filters.get("versions") == "current" else ())]
    newest = filed.filter(status__in=statuses).order_by("facility_id", "year", "-id").distinct("facility_id", "year")
    rows: Any = newest.values_list("id", "year", "county", "state", "facility_name", "facility_id", named=True)
    versions = list(rows)
    everyone = filed.order_by().values("facility_id", "year").distinct().count()
    return Area(by, AreaTotals(versions, by, filters), len(versions), everyone - len(versions))


def _counties(versions: Sequence[Any]) -> dict[tuple[str, str], str]:
    """One name for "Maricopa, AZ" and "maricopa County, Arizona", and another for a namesake in another state."""
    spellings: dict[tuple[str, str], str] = {}
    names = {}
    for typed in dict.fromkeys((version.county, version.state) for version in versions):
        county = re.sub(r"\s+(county|co\.?)$", "", typed[0], flags=re.IGNORECASE)
        state = _state_codes().get(squash(typed[1]), typed[1])
        if squash(county) in ("", "unknown", "na"):
            county = NOT_GIVEN
        name = f"{county}, {state}" if state else county
        names[typed] = spellings.setdefault((squash(county), squash(state)), name)
    return names


@cache
def _state_codes() -> dict[str, str]:
    states = shipped_codes("states").values()
    return {squash(name): state.code for state in states for name in (state.code, state.description)}


def _order(block: _Block) -> tuple[object, ...]:
    pollutant = (block.key != VOC, block.key != HAP, block.pollutant.casefold(), block.key)
    return (-block.year, list(MEDIA).index(block.medium), *pollutant)

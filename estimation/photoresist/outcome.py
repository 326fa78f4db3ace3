"""The scenario's figures, arranged by release, medium and exposure for a report."""

import math
from typing import NamedTuple

from estimation.fields import Cells
from estimation.lists import grouped
from estimation.methods.worksheet import Worksheet
from estimation.photoresist.exposure import CONTACTS, Contact
from estimation.photoresist.points import POINTS, WAFER_POINTS, Point
from estimation.photoresist.scenario import RANGE_ENDS, SCENARIO


class Amounts(NamedTuple):
    """In kg."""

    site_day: float
    site_year: float
    all_sites: float


class ReleaseFigures(NamedTuple):
    """`at_least` and `at_most` are with the least and the most staying on the wafer, where that matters."""

    point: Point
    medium: str
    destination: str
    days: float
    amounts: Amounts
    at_least: Amounts | None
    at_most: Amounts | None


class ExposureFigures(NamedTuple):
    contact: Contact
    people: float
    low: float
    high: float
    days: float


class Outcome:
    """Raises `InputError`, naming the input at fault."""

    def __init__(self, inputs: Cells) -> None:
        self.sheet: Worksheet = SCENARIO.run(inputs)
        self.releases = [self._release(point) for point in POINTS]
        self.exposures = [
            ExposureFigures(
                contact, self[contact.workers], *(self[f"{contact.name}_{part}"] for part in ("low", "high", "days"))
            )
            for contact in CONTACTS
        ]
        self.warnings = self.sheet.warnings

    def __getitem__(self, output: str) -> float:
        return self.sheet.results[output].value

    @property
    def by_destination(self) -> dict[str, Amounts]:
        """A site-day is one on which all of that medium's releases happen."""
        return {
            name: Amounts(*map(math.fsum, zip(*(release.amounts for release in group), strict=True)))
            for name, group in grouped(self.releases, lambda release: release.destination).items()
        }

    def _release(self, point: Point) -> ReleaseFigures:
        days, medium = self[f"{point.name}_days"], self.sheet[f"{point.name}_medium"]

        def amounts(part: str) -> Amounts:
            daily = self[f"{point.name}_{part}"]
            return Amounts(daily, daily * days, daily * days * self["sites"])

        least, most = (amounts(f"at_{end}") if point in WAFER_POINTS else None for end in RANGE_ENDS)
        return ReleaseFigures(point, medium, point.medium_field.display(medium), days, amounts("release"), least, most)

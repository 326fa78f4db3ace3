"""What an analysis finds, as plain values that go to JSON and back. Masses are in kilograms."""

from dataclasses import dataclass
from typing import Any

AUTOMATIC, WHOLE_ENGINE, RESPONSES = "automatic", "whole_engine", "responses"
METHODS_OF_DRAWING = {
    AUTOMATIC: "Automatic",
    WHOLE_ENGINE: "A whole estimate for every draw",
    RESPONSES: "Measured responses (fast)",
}
# The largest miss of the fast method that is let through, as a share of half the interval's width.
TOLERANCE = 0.1


class TooLargeError(ValueError):
    """The analysis would take too long or too much memory. The message says what would fit."""


@dataclass
class Note:
    level: str
    code: str
    about: str
    message: str


@dataclass
class Driver:
    """The change in a figure with one input at each end of its own 95 % interval, and the others at their means."""

    input: str
    basis: str
    at_low_kg: float
    at_high_kg: float
    # Its squared swing over the sum of all the inputs' squared swings.
    share: float


@dataclass
class Interval:
    estimate_kg: float
    mean_kg: float
    median_kg: float
    low_kg: float
    high_kg: float
    # The part of the estimate that is in lines that no range moves. None for an estimate of zero.
    exact_share: float | None
    failed_lines: int
    # The largest miss against whole estimates, over half the interval's width. None where every draw was one.
    error: float | None
    drivers: list[Driver]
    # The number of draws in each of equal steps between the two masses.
    histogram: list[int]
    histogram_from_kg: float
    histogram_to_kg: float

    @property
    def is_rough(self) -> bool:
        return (self.error or 0) > TOLERANCE


@dataclass
class TotalOutcome:
    key: str
    pollutant: str
    medium: str
    mark: str
    interval: Interval

    @property
    def id(self) -> str:
        return f"{self.medium}:{self.key}"


@dataclass
class LimitOutcome:
    """`interval` is that of the year's highest window. A limit that cannot be read has only a `caution`."""

    limit: str
    what: str = ""
    allowed_kg: float | None = None
    chance_exceeded: float | None = None
    interval: Interval | None = None
    caution: str = ""

    @property
    def chance_within(self) -> float | None:
        return None if self.chance_exceeded is None else 1 - self.chance_exceeded


@dataclass
class Outcome:
    method: str
    # The whole estimates that the fast method was held against.
    checked_draws: int
    inputs: int
    totals: list[TotalOutcome]
    limits: list[LimitOutcome]
    notes: list[Note]

    @property
    def intervals(self) -> list[Interval]:
        limits = (limit.interval for limit in self.limits if limit.interval)
        return [*(total.interval for total in self.totals), *limits]

    @classmethod
    def from_json(cls, document: dict[str, Any]) -> "Outcome":
        """The reverse of `dataclasses.asdict`."""
        parts: dict[str, Any] = {
            "totals": [TotalOutcome(**_with_interval(one)) for one in document["totals"]],
            "limits": [LimitOutcome(**_with_interval(one)) for one in document["limits"]],
            "notes": [Note(**one) for one in document["notes"]],
        }
        return cls(**document | parts)


def _with_interval(holder: dict[str, Any]) -> dict[str, Any]:
    if not (interval := holder["interval"]):
        return holder
    return holder | {"interval": Interval(**interval | {"drivers": [Driver(**one) for one in interval["drivers"]]})}

"""Timing, and printing a figure beside its target."""

import math
import os
import time
from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")


def timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    outcome = work()
    return time.perf_counter() - start, outcome


def percentile_95(values: Sequence[float]) -> float:
    return sorted(values)[math.ceil(len(values) * 0.95) - 1]


def report(what: str, figure: float, *, at_least: float | None = None, at_most: float | None = None) -> None:
    target = f"at least {at_least}" if at_most is None else f"at most {at_most}"
    is_met = figure >= (at_least or 0) and (at_most is None or figure <= at_most)
    print(f"{what:<72}{figure:9.2f}  {target:<14}{'met' if is_met else 'MISSED'}", flush=True)


def machine() -> str:
    return f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}"

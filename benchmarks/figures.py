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


def report(what: str, figure: float, *, at_least: float | None = None, at_most: float | None = None) -> bool:
    """Whether it meets its target, if it has one."""
    target = f"at most {at_most}" if at_most is not None else f"at least {at_least}" if at_least is not None else ""
    is_met = figure >= (at_least or 0) and (at_most is None or figure <= at_most)
    print(f"{what:<80}{figure:9.2f}  {target:<14}{target and ('met' if is_met else 'MISSED')}".rstrip(), flush=True)
    return is_met


def machine() -> str:
    return f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}"

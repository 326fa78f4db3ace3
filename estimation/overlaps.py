"""Keeps one release from being counted twice."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product

from estimation.errors import InputError
from estimation.media import AIR
from estimation.plant import Plant
from estimation.records.common import COUNTED
from estimation.releases import Release
from estimation.substances import TOTAL_VOC, UNSPECIATED_VOC


def settle_overlaps(plant: Plant, releases: list[Release]) -> None:
    """Fail both lines where two estimate one release, and let a total-VOC figure cover its species."""
    groups: dict[tuple[str, str, str], list[Release]] = defaultdict(list)
    voc_lines: dict[str, list[Release]] = defaultdict(list)
    for line in releases:
        if line.role == COUNTED and not line.additive:
            groups[line.source, line.medium, line.substance.key].append(line)
            if line.in_voc:
                voc_lines[line.source].append(line)
    clashes = [
        pair for group in groups.values() if not _follow_one_another(group) for pair in _overlapping_pairs(group)
    ]
    for source, lines in voc_lines.items():
        for total in groups.get((source, AIR, TOTAL_VOC.key), ()):
            if total.substance is TOTAL_VOC:
                clashes += _cover_species(plant, total, lines)
        _warn_of_species_beside_unspeciated(plant, lines)
    failed: set[Release] = set()
    for first, second in clashes:
        for line, other in ((first, second), (second, first)):
            if line not in failed:
                failed.add(line)
                line.fail(plant, _counted_twice(other), "double_counted")


def _overlapping_pairs(group: list[Release]) -> Iterator[tuple[Release, Release]]:
    by_material: dict[str, list[Release]] = defaultdict(list)
    for line in group:
        by_material[line.material].append(line)
    pairs = [combinations(lines, 2) for lines in by_material.values() if not _follow_one_another(lines)]
    across = product(by_material.get("", ()), (line for line in group if line.material))
    for candidates in (*pairs, across):
        for first, second in candidates:
            if first.row is not second.row and first.period.overlaps(second.period):
                yield first, second


def _follow_one_another(lines: list[Release]) -> bool:
    """The usual case, quarters or months in their order, which spares comparing every pair."""
    end = 0
    for line in lines:
        start, months = line.period
        if start < end:
            return False
        end = start + months
    return True


def _cover_species(plant: Plant, total: Release, lines: list[Release]) -> list[tuple[Release, Release]]:
    clashes, covered = [], []
    for line in lines:
        shares_material = not (total.material and line.material) or total.material == line.material
        if line.substance.key == TOTAL_VOC.key or not (shares_material and total.period.overlaps(line.period)):
            continue
        is_within = total.period.covers(line.period) and total.material in ("", line.material)
        # A usage row is a rival estimate of the whole material's VOC, not a test of one species.
        if is_within and line.row.kind.sheet != "usage":
            line.in_voc = False
            line.note(
                f"Total VOC takes this from the figure for all VOC ({total.row.label}), so it is not added again."
            )
            covered.append(line)
        else:
            clashes.append((total, line))
    if total.kg is not None and math.fsum(line.kg or 0 for line in covered) > total.kg * (1 + 1e-9):
        message = f"The VOC species at {total.source or 'the site'} add up to more than this figure for all VOC."
        plant.warn("species_above_total", total.row, message)
    return clashes


def _warn_of_species_beside_unspeciated(plant: Plant, lines: list[Release]) -> None:
    """Only the user knows whether a species estimated by itself is part of a material's stated VOC content."""
    rests = [line for line in lines if line.substance is UNSPECIATED_VOC and line.kg]
    if not rests:
        return
    species = [line for line in lines if line.row.kind.sheet != "usage" and line.substance.key != TOTAL_VOC.key]
    for line, rest in product(species, rests):
        if line.material in ("", rest.material) and line.period.overlaps(rest.period):
            message = (
                f"Total VOC adds this to the unspeciated VOC of {rest.material}, which may already hold it. "
                "If so, list it as a component and mark this as a comparison. If not, state that it is separate."
            )
            plant.warn("species_beside_unspeciated", line.row, message, "role")


def _counted_twice(other: Release) -> InputError:
    return InputError(
        f"{other.row.kind.title} {other.row.label} estimates the same release. Remove one, mark one as a comparison, "
        "or state that they are separate releases.",
        "role",
    )

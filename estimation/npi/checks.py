"""What would go missing from an Australian inventory without a word. These give findings and no lines."""

import re
from collections.abc import Iterator
from functools import cache

from estimation.context import AUSTRALIA
from estimation.limits.records import LIMITS, SINGLE_HAP, TOTAL_HAP
from estimation.npi.records import NPI_SUBSTANCES, OTHER_USAGE
from estimation.npi.tables import npi_table
from estimation.plant import Plant
from estimation.releases import Release
from estimation.substances import find_listed, has_haps, name_key

UNCOUNTED_COMPOUND = "npi_compound_not_counted"
_NAMING_FIELDS = {"components": "substance", "estimates": "pollutant", OTHER_USAGE.sheet: "pollutant"}
_OTHER_WORDS = {
    "Ammonia": ("ammonium",),
    "Boron": ("borate", "boric"),
    "Chromium": ("chromate", "dichromate", "chromic"),
    "Copper": ("cupric", "cuprous"),
    "Mercury": ("mercuric", "mercurous"),
}


def refuse_hap_limits(plant: Plant) -> Iterator[Release]:
    """With no HAP total, a limit on one would seem to be met whatever is emitted."""
    for row in () if has_haps(plant.context) else plant.rows(LIMITS.sheet):
        if row.text("measure") in (TOTAL_HAP, SINGLE_HAP):
            message = "HAPs are a US class, so nothing counts toward this limit here. Set a limit on each pollutant."
            plant.report("error", "hap_limit_outside_us", row, message, "measure")
    return iter(())


@cache
def _group_by_word() -> dict[str, str]:
    groups = (row for row in npi_table("listed") if row["element"])
    return {
        word: row["name"]
        for row in groups
        for word in (row["substance"].lower(), *_OTHER_WORDS.get(row["substance"], ()))
    }


def warn_of_uncounted_compounds(plant: Plant) -> Iterator[Release]:
    """A compound that our table lacks has no formula, so only its name shows that it may belong to a listed group."""
    if plant.context.programme != AUSTRALIA:
        return iter(())
    loaded = plant.rows(NPI_SUBSTANCES.sheet)
    placed = {name_key(name) for row in loaded for name in (row.text("substance"), *(row.get("includes") or ()))}
    for sheet, field in _NAMING_FIELDS.items():
        for row in plant.rows(sheet):
            name, cas = row.text(field), row.get("cas") or ""
            words = re.findall(r"[a-z]+\b(?![- ]free)", name.lower())
            groups = dict.fromkeys(_group_by_word()[word] for word in words if word in _group_by_word())
            if groups and not find_listed(cas or name) and placed.isdisjoint((name_key(name), name_key(cas))):
                placed.add(name_key(name))
                message = (
                    f"{name} is not in our substance table, so it does not count toward {' or '.join(groups)}. "
                    "If it should, add that under NPI substance list, with this one and its share under Also includes."
                )
                plant.warn(UNCOUNTED_COMPOUND, row, message, field)
    return iter(())


RELEASE_SOURCES = (refuse_hap_limits, warn_of_uncounted_compounds)

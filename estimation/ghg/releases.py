"""Subpart I in the rest of the inventory: consumption on Form B4, and emissions on Form F."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from estimation import catalog
from estimation.composition import composition_of
from estimation.errors import InputError
from estimation.fields import UNKNOWN
from estimation.ghg.assessment import assess
from estimation.ghg.ledger import all_ledgers
from estimation.ghg.rule import PROVISIONAL, SUBJECT, UNCONFIRMED
from estimation.ghg.workings import FLUID, FUEL, PROCESS_TITLES, Emission
from estimation.media import AIR
from estimation.numbers import format_number
from estimation.plant import Plant, RecordError
from estimation.records.common import COUNTED
from estimation.records.declaration import Row
from estimation.records.equipment import GASEOUS_OPERATION
from estimation.records.usage import BALANCE, RECORD_ONLY, USAGE
from estimation.releases import Release
from estimation.substances import Substance
from estimation.trace import Step

METHOD = "subpart_i"
TECHNIQUE = "40 CFR 98 Subpart I"


class Rival(NamedTuple):
    """Another record that estimates a gas. A balance takes the gas's whole use to be emitted."""

    row: Row
    is_balance: bool


def ledger_usage(plant: Plant) -> Iterator[Row]:
    for ledger in all_ledgers(plant):
        material = ledger.row.text("material")
        lost = " Until then, its site factors give no emissions." * (ledger.row.text("usage_method") != RECORD_ONLY)
        if not material:
            if lost:
                plant.warn("ghg_not_on_form_b", ledger.row, f"Name the material that is this gas.{lost}", "material")
            continue
        if not ledger.source:
            message = f"Name a source, here or on the fab, for Form B4.{lost}"
            plant.warn("ghg_not_on_form_b", ledger.row, message, "source")
            continue
        try:
            used = format_number(ledger.consumed(), 12, grouped=False)
        except InputError:
            used = UNKNOWN
        cells = {
            "source": ledger.source,
            "material": material,
            "used": used,
            "unit": "kg",
            "method": ledger.row.text("usage_method"),
            "comment": f"From gas ledger {ledger.row.label}",
        }
        for typed in plant.rows("usage"):
            if (typed.text("source"), typed.text("material")) == (ledger.source, material):
                message = (
                    f"Gas ledger {ledger.row.label} already gives this usage, so Form B shows it twice. Delete it."
                )
                plant.warn("ghg_usage_twice", typed, message, "used")
        yield Row(USAGE, cells, plant.context, f"{USAGE.label(cells)} (gas ledger {ledger.row.label})")


def ghg_releases(plant: Plant) -> list[Release]:
    """A line for each emission, in the order of the assessment."""
    emissions = assess(plant).emissions
    lines = [_release(plant, emission) for emission in emissions]
    rivals = _rivals(plant, {line.substance.key for line in lines}) if lines else {}
    for emission, line in zip(emissions, lines, strict=True):
        rival = next((one for one in rivals.get(line.substance.key, ()) if _overlaps(plant, emission, line, one)), None)
        if rival and not line.error:
            advice = "Remove that record, make it a comparison, or state that it is a separate release."
            if rival.row.kind is USAGE and rival.row.text("method") != BALANCE:
                advice = "Set that usage to record only, or remove its factor for this gas."
            message = (
                f"{rival.row.kind.title} {rival.row.label} also estimates {emission.gas.name}, so Form F leaves out "
                f"the Subpart I figure. {advice}"
            )
            line.fail(plant, RecordError(message, "", emission.row, "double_counted"))
    return lines


def substance_of(plant: Plant, emission: Emission) -> Substance:
    gas, book = emission.gas, plant.substances
    if gas.cas:
        return book.find(gas.name, gas.cas) if book.lookup(gas.cas) is None else book.find(cas=gas.cas)
    aliases = (gas.name, *gas.title.replace(")", "").split(" ("))
    return next(filter(None, map(book.lookup, aliases)), None) or book.find(gas.name)


def _release(plant: Plant, emission: Emission) -> Release:
    row, is_fluid, provisional = emission.row, emission.process == FLUID, emission.work.provisional
    source = row.text("source") or ("" if is_fluid else emission.fab.text("source"))
    what = f"{emission.gas.name} from {emission.origin}" if emission.origin else emission.gas.name
    heading = Step("note", "Emission", f"{emission.fab.label}: {what}. {PROCESS_TITLES[emission.process]}.")
    line = Release(
        row=row,
        substance=substance_of(plant, emission),
        period=plant.year,
        method=METHOD,
        # Facility totals and exports show no line's comment, and they too must name a table that stands in.
        technique=f"{TECHNIQUE} ({'; '.join(provisional)})" if provisional else TECHNIQUE,
        source=source,
        material=row.cells.get("material", ""),
        uncontrolled_kg=emission.kg,
        hours=plant.source_hours(source, plant.year) if source else None,
        # The rule's own abatement is in the figure, so Form C's controls are not applied to it.
        after_controls=not is_fluid,
        # Abatement itself forms the CF4 from fuel. Nothing removes that, so it is the same before and after.
        unabated_kg=None if is_fluid else emission.kg if emission.process == FUEL else emission.unabated_kg,
        fugitive=is_fluid,
        # Each is a process or a by-product of its own. `_overlaps` guards against other methods.
        additive=True,
        factor=format_number(emission.factor),
        factor_unit="" if emission.factor is None else "kg/kg",
        comment="; ".join(provisional) or emission.basis,
        trace=((heading, *emission.work.steps),),
        subject=SUBJECT,
        mark=PROVISIONAL if provisional else UNCONFIRMED if emission.unconfirmed else "",
    )
    return line.fail(plant, emission.error) if emission.error else line


def _rivals(plant: Plant, keys: set[str]) -> dict[str, list[Rival]]:
    rivals = defaultdict(list)
    for row in plant.rows("estimates"):
        if row.text("role") == COUNTED and row.text("medium") in ("", AIR):
            rivals[plant.substance_of(row, "pollutant").key].append(Rival(row, False))
    for row in plant.usage:
        method = row.text("method")
        if method == RECORD_ONLY or row.text("role") != COUNTED:
            continue
        held = (item.substance.key for item in composition_of(plant, row.text("material")).constituents)
        found = [key for key in held if key in keys]
        if found and method != BALANCE:
            lines = catalog.usage_methods()[method].releases(plant, row)
            found = [line.substance.key for line in lines if line.medium == AIR and line.is_summed]
        for key in found:
            rivals[key].append(Rival(row, method == BALANCE))
    return rivals


def _overlaps(plant: Plant, emission: Emission, line: Release, rival: Rival) -> bool:
    """A ledger holds the whole fab's gas, so a balance of it anywhere is the same gas. Other figures go by source."""
    if rival.is_balance:
        return not emission.origin
    source = rival.row.text("source")
    if line.source or emission.process == FLUID:
        return line.source in (source, "")
    return not source or plant.record("sources", source).text("equipment_type") == GASEOUS_OPERATION


USAGE_SOURCES = (ledger_usage,)
RELEASE_SOURCES = (ghg_releases,)

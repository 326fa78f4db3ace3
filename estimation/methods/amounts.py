"""Amounts of material by mass or by volume, as totals or as rates."""

from estimation.errors import InputError, quoted
from estimation.methods.worksheet import Worksheet
from estimation.units import Measure, Unit, bases_agree

AMOUNT_UNITS = ("gal", "lb", "gal/hr", "lb/hr")
# Ten times the density of the heaviest process gas at one atmosphere, and a fifth that of the lightest liquid.
DENSEST_GAS_KG_M3 = 130


def is_rate(measure: Measure) -> bool:
    return measure.is_like("gal/hr") or measure.is_like("lb/hr")


def is_volume(measure: Measure) -> bool:
    return measure.is_like("gal") or measure.is_like("gal/hr")


def working_amount(measure: Measure) -> float:
    """In gal or lb, per hour if it is a rate."""
    return measure.to(next(unit for unit in AMOUNT_UNITS if measure.is_like(unit)))


def check_density_fits(volume: Unit, density: Measure, field: str) -> None:
    """Refuse a density that is not of the same kind of volume, such as a liquid's for a volume of gas."""
    is_gas_density = density.to("kg/m3") < DENSEST_GAS_KG_M3
    if volume.basis and not is_gas_density:
        raise InputError(
            f"{quoted(volume.name)} is a volume of gas, but the density is that of a liquid. "
            "Give the density of the gas, or the amount by mass.",
            field,
        )
    if volume.of_liquid and is_gas_density:
        raise InputError(
            f"{quoted(volume.name)} is a volume of liquid, but the density is that of a gas. "
            "Give the density of the liquid, or the amount by mass.",
            field,
        )
    if not bases_agree(volume, density.unit):
        raise InputError(
            f"A density in {density.unit.name} does not fit a volume in {volume.name}. "
            "Give both for the same conditions, or give the amount by mass.",
            field,
        )


def content_fits(volume: Unit, content: Measure) -> bool:
    """Whether a mass per volume can describe this kind of volume. No gas holds as much as a liquid does."""
    return bases_agree(volume, content.unit) and not (volume.basis and content.to("kg/m3") > DENSEST_GAS_KG_M3)


def check_same_footing(sheet: Worksheet, first: str, *others: str) -> bool:
    """Whether these inputs are rates. Rates and amounts do not subtract, and neither do days and operating hours."""
    leading: Measure = sheet.need(first)
    label = sheet.fields[first].label.lower()
    for name in others:
        if (other := sheet.optional(name)) is None:
            continue
        if is_rate(other) != is_rate(leading):
            raise InputError(f"Give this and the {label} both as rates, or both as amounts.", name)
        if other.unit.in_days != leading.unit.in_days and sheet.inherited("source.part_day"):
            raise InputError("This source does not run all day. Give every rate per day, or every rate per hour.", name)
    return is_rate(leading)

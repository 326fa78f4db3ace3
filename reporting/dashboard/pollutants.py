"""The totals of a set of results, with CO2e among them."""

from typing import NamedTuple

from estimation.context import AUSTRALIA
from estimation.media import AIR, MEDIA
from estimation.substances import HAP, VOC
from reporting.ghg.standing import Standing, standing_in
from reporting.printed.form_f import total_name
from reporting.printed.sources import FormData, Units

CO2E = "CO2e"
HEADLINES = (VOC, HAP, CO2E)
CO2E_UNIT = "t CO2e"


class Pollutant(NamedTuple):
    """One total. `kg` is None where no line of it has a figure; for CO2e it is kg of CO2e."""

    key: str
    medium: str
    name: str
    kg: float | None
    incomplete: bool
    mark: str

    @property
    def title(self) -> str:
        return self.name if self.medium == AIR else f"{self.name} – {MEDIA[self.medium].lower()}"

    @property
    def is_headline(self) -> bool:
        return self.key in HEADLINES and self.medium == AIR


def in_units(kg: float | None, key: str, units: Units) -> float | None:
    """CO2e is in metric tons whatever the units, as its rule has it."""
    return kg / 1000 if key == CO2E and kg is not None else units.of(kg)


def unit_of(key: str, units: Units) -> str:
    return CO2E_UNIT if key == CO2E else units.mass


def greenhouse_gases(data: FormData) -> Standing | None:
    if not data.plant.rows("ghg_fabs"):
        return None
    standing = data.plant.once(("ghg standing", data.results), lambda: standing_in(data))
    return standing if standing.tally.emissions else None


def pollutants_of(data: FormData) -> list[Pollutant]:
    """The headlines first. HAP is a class of US law, so an Australian inventory has no total of it."""
    assert data.results is not None
    found = [
        Pollutant(
            total.key,
            total.medium,
            total_name(total),
            total.kg if total.has_figure else None,
            total.incomplete,
            total.mark,
        )
        for total in data.results.totals()
        if not (total.key == HAP and data.context.programme == AUSTRALIA)
    ]
    if gases := greenhouse_gases(data):
        found.append(_co2e(gases))
    return sorted(found, key=lambda one: HEADLINES.index(one.key) if one.is_headline else len(HEADLINES))


def _co2e(gases: Standing) -> Pollutant:
    name, tally = "Greenhouse gases", gases.tally
    if gases.has_drifted:
        return Pollutant(CO2E, AIR, name, None, True, "estimate again")
    mark = tally.marks.removeprefix("incomplete").removeprefix(", ")
    return Pollutant(CO2E, AIR, name, None if tally.co2e_t is None else tally.co2e_t * 1000, tally.incomplete, mark)

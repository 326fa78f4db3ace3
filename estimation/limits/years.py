"""Result lines as the year of emissions that limits read."""

from collections.abc import Iterable

from estimation import catalog
from estimation.context import Context
from estimation.ghg.rule import PROVISIONAL
from estimation.limits.emissions import Emission, Year
from estimation.lines import Line
from estimation.media import AIR
from estimation.periods import parse_period, reporting_year, year_label
from estimation.records.common import COMPARISON, COUNTED
from estimation.site_factors.releases import SPREAD


def year_of_lines(lines: Iterable[Line], context: Context, *, is_stale: bool = False) -> Year:
    emissions = [
        Emission(
            source=line.source,
            material=line.material,
            key=line.key,
            pollutant=line.pollutant,
            period=parse_period(line.period, context),
            kg=line.kg,
            in_voc=line.in_voc,
            in_hap=line.in_hap,
            is_spread=line.mark == SPREAD,
            is_routine=_is_routine(line),
            provisional=line.technique if line.mark == PROVISIONAL else "",
        )
        for line in lines
        if line.medium == AIR and line.role != COMPARISON
    ]
    return Year(reporting_year(context), year_label(context), emissions, is_stale)


def _is_routine(line: Line) -> bool:
    """Usage recurs, and so does an estimate unless it is an event or a release stated to be apart from the rest."""
    if line.sheet != "estimates":
        return line.sheet == "usage"
    method = catalog.methods().get(line.method)
    return line.role == COUNTED and not (method and method.as_estimate and method.as_estimate.additive)

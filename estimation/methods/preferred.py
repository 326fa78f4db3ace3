"""Which method is preferred for a pollutant: EIIP Table 6.3-1 and section 3.2.1, or the NPI manual's Table 10."""

from typing import NamedTuple

from estimation.context import AUSTRALIA, US
from estimation.records.equipment import CATHODE_RAY_TUBE, CIRCUIT_BOARD, GASEOUS_OPERATION
from estimation.substances import Substance


class Suggestion(NamedTuple):
    method: str
    reason: str


def suggest_method(substance: Substance, equipment_type: str, programme: str = US) -> Suggestion | None:
    """None where Table 6.3-1 has nothing to say, as for the products of combustion."""
    if not substance.is_pollutant:
        return None
    # The EIIP covers semiconductors only.
    if programme == AUSTRALIA or equipment_type in (CIRCUIT_BOARD, CATHODE_RAY_TUBE):
        return _by_table_10(substance, equipment_type)
    if equipment_type == GASEOUS_OPERATION:
        return Suggestion(
            "source_test",
            "Gases react in a plasma or a furnace, so a material balance does not hold (EIIP section 3.2.1). "
            "Use a source test, or an emission factor from a tool test.",
        )
    if substance.is_organic:
        return Suggestion(
            "material_balance",
            "A material balance is preferred for VOC and speciated organics (EIIP Table 6.3-1). A usage row gives one.",
        )
    if substance.is_hap or substance.reacts:
        return Suggestion(
            "source_test", "A source test is preferred for inorganic HAPs, acids and bases (EIIP Table 6.3-1)."
        )
    return None


def _by_table_10(substance: Substance, equipment_type: str) -> Suggestion:
    if equipment_type == GASEOUS_OPERATION:
        return Suggestion(
            "stack_sampling",
            "Gases react in a plasma or a furnace, so a mass balance may not hold (NPI manual, section 3.1). "
            "Use stack sampling, or an emission factor from a tool test.",
        )
    if substance.is_organic:
        return Suggestion(
            "material_balance",
            "A mass balance is the most reliable technique for total and speciated VOC (NPI manual, Table 10). "
            "A usage row gives one. Source testing, engineering calculations and emission factors are accepted too.",
        )
    return Suggestion(
        "stack_sampling",
        "Source testing is the most reliable technique for inorganic compounds, acids and fluorides (NPI manual, "
        "Table 10): stack sampling for air, wastewater monitoring for water. A mass balance, engineering "
        "calculations and emission factors are accepted too.",
    )

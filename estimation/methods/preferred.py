"""Which method the EIIP prefers for a pollutant (Table 6.3-1 and section 3.2.1)."""

from typing import NamedTuple

from estimation.records.equipment import GASEOUS_OPERATION
from estimation.substances import Substance


class Suggestion(NamedTuple):
    method: str
    reason: str


def suggest_method(substance: Substance, equipment_type: str) -> Suggestion | None:
    """None where Table 6.3-1 has nothing to say, as for the products of combustion."""
    if not substance.is_pollutant:
        return None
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

"""A pollutant in the sludge of wastewater treatment."""

from estimation.errors import InputError
from estimation.estimates import AsTailoredEstimate, Lines
from estimation.fields import Quantity
from estimation.methods.amounts import check_same_footing, is_rate
from estimation.methods.declaration import ANNUAL_KG, HOURS, MATERIAL_BALANCE, RATE_KG, SOURCE_TEST, Method
from estimation.methods.material_balance import net_amount
from estimation.methods.worksheet import Worksheet
from estimation.npi.balances import concentration_field, pollutant_kg
from estimation.npi.common import FAMILY, MASS_OR_RATE, NPI, kg_output
from estimation.npi.treatment import BIODEGRADED, SLUDGE_MEDIA, product_of
from estimation.plant import Plant
from estimation.records.common import COUNTED
from estimation.records.declaration import Row

SLUDGE = "sludge"
_MEASURED = ("sludge_amount", "sludge_concentration")


def _calculate(sheet: Worksheet) -> None:
    if any(sheet.is_filled(name) for name in _MEASURED):
        for name in ("process_loss", "wastewater_loss", "biodegraded"):
            if sheet.has(name):
                raise InputError("Measured sludge needs no losses and no biodegradation. Leave this blank.", name)
        as_rate = is_rate(sheet.need("sludge_amount"))
        kg = pollutant_kg(sheet, *_MEASURED)
        sheet.output_mass("sludge × concentration", kg, as_rate=as_rate, source=f"{NPI}, section 4.1.3")
        return
    as_rate = check_same_footing(sheet, "process_loss", "wastewater_loss")
    removed = net_amount(entering=sheet["process_loss"], leaving=sheet["wastewater_loss"])
    if removed < 0:
        raise InputError("More leaves in the wastewater than the process loses. Check both.", "wastewater_loss")
    sheet.step("Removed in treatment", "PL − WL", removed, "kg/hr" if as_rate else "kg")
    degraded = sheet["biodegraded"] / 100
    scale = sheet.output_mass("(PL − WL) × (1 − biodegraded / 100)", removed * (1 - degraded), as_rate=as_rate)
    if degraded and scale is not None:
        sheet.output("degraded", "(PL − WL) × biodegraded / 100", removed * degraded * scale)


def _plan(plant: Plant, row: Row, lines: Lines) -> None:
    if "sludge_amount" in row.cells.get("inputs", {}):
        lines["annual"].technique = SOURCE_TEST


def _refuse_sludge_counted_already(plant: Plant, row: Row, sheet: Worksheet, lines: Lines) -> None:
    line = lines["annual"]
    for other in plant.rows_where("estimates", "source", line.source):
        if (
            other.cells.get("inputs", {}).get("sludge_to")
            and row.need("role") == other.need("role") == COUNTED
            and (product_of(plant, other) or plant.substance_of(other, "pollutant")).key == line.substance.key
            and plant.period_of(other).overlaps(line.period)
        ):
            raise InputError(
                f"Estimate {other.label} already counts this sludge. Clear where its sludge goes, mark this as a "
                "comparison, or state that it is a separate release.",
                "role",
            )


METHODS = (
    Method(
        SLUDGE,
        "Sludge",
        summary="What treatment takes out of the wastewater, less what biodegrades. Or the sludge as it was measured.",
        citation=f"{NPI}, Equation 5",
        equations=("AS = (PL − WL) × OpHrs × (1 − biodegraded / 100)", "AS = sludge × concentration"),
        inputs=(
            Quantity(
                "process_loss",
                "Process losses",
                MASS_OR_RATE,
                yearly=True,
                example="0.5 kg/hr",
                help="The pollutant entering treatment: a rate, or the mass in the reporting period.",
            ),
            Quantity(
                "wastewater_loss",
                "Losses in wastewater",
                MASS_OR_RATE,
                yearly=True,
                example="0.02 kg/hr",
                help="The pollutant leaving in the treated water.",
            ),
            BIODEGRADED,
            HOURS,
            Quantity(
                "sludge_amount", "Or the sludge measured", ("kg", "L", "kg/hr", "L/hr"), yearly=True, example="40 tonne"
            ),
            concentration_field("sludge_concentration", "Concentration in the sludge", "300 mg/kg"),
        ),
        outputs=(RATE_KG, ANNUAL_KG, kg_output("degraded", "Biodegraded")),
        calculate=_calculate,
        example={"process_loss": "0.5 kg/hr", "wastewater_loss": "0.02 kg/hr", "hours": "4000 hr"},
        family=FAMILY,
        position=304,
        as_estimate=AsTailoredEstimate(
            MATERIAL_BALANCE, media=SLUDGE_MEDIA, plan=_plan, finish=_refuse_sludge_counted_already
        ),
    ),
)

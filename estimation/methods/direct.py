"""A figure worked out elsewhere."""

from estimation.fields import Quantity, Text
from estimation.methods.declaration import ANNUAL, ENTERED, HOURS, RATE, AsEstimate, Method
from estimation.methods.worksheet import Worksheet


def _calculate(sheet: Worksheet) -> None:
    is_rate = sheet.need("emissions").is_like("lb/hr")
    sheet.need("justification")
    sheet.output_mass("as entered", sheet["emissions"], as_rate=is_rate)


METHODS = (
    Method(
        "direct",
        "Entered directly",
        summary="A figure from a monitor, a model or a judgment, with the reasoning that a reviewer needs.",
        citation="The facility's own justification",
        equations=("E = the figure entered",),
        inputs=(
            Quantity(
                "emissions",
                "Emissions",
                ("lb", "lb/hr"),
                required=True,
                yearly=True,
                example="360 kg or 0.4 tpy",
                help="A rate, or the mass in the reporting period.",
            ),
            Text(
                "justification",
                "Justification",
                required=True,
                multiline=True,
                max_length=4000,
                help="Where the figure comes from, and why no other method serves.",
            ),
            HOURS,
        ),
        outputs=(RATE, ANNUAL),
        calculate=_calculate,
        example={"emissions": "0.4 tpy", "justification": "Continuous monitor, annual summary"},
        position=6,
        as_estimate=AsEstimate(ENTERED, media=("air", "water", "land", "transfer")),
    ),
)

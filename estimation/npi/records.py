"""What threshold screening needs beyond the usage rows."""

import re

from estimation.context import AUSTRALIA
from estimation.fields import Cas, Choice, Flag, Fraction, Keyed, Quantity, Reference, SubstanceName, Text
from estimation.records.common import COMMENT
from estimation.records.declaration import RecordType
from estimation.records.estimates import names_one_pollutant

_CATEGORY = r"(?:1[aAbB]?|2[aAbB]|3)"


def categories_in(text: str) -> list[str]:
    return re.findall(_CATEGORY, text.lower())


OTHER_USAGE = RecordType(
    "other_usage",
    "Other usage row",
    "Coincidental production",
    help=(
        "A substance that a process forms, or that is handled with no usage row. It counts toward thresholds and "
        "closure, and emits nothing by itself. What neutralization leaves is counted already."
    ),
    identity=("pollutant", "cas", "origin", "source"),
    fields=(
        SubstanceName("pollutant", "Substance", example="Hydrogen fluoride"),
        Cas("cas", "CAS number"),
        Choice(
            "origin",
            "How it arises",
            {
                "coincidental": "Produced coincidentally",
                "manufactured": "Manufactured",
                "handled": "Handled or imported",
            },
            default="coincidental",
        ),
        Quantity("amount", "Mass in the year", ("kg",), required=True, yearly=True, example="1,200 kg"),
        Reference("source", "Source", "sources", help="Blank is the whole site."),
        COMMENT,
    ),
    columns=("pollutant", "cas", "origin", "amount", "source"),
    rules=(names_one_pollutant,),
    position=310,
)

NPI_SUBSTANCES = RecordType(
    "npi_substances",
    "NPI substance",
    "NPI substance list",
    help=(
        "The list that ships is partial: only what the electronics manual names. Import the full list as the sheet "
        "npi_substances, or add rows here. A row with the name or CAS number of a shipped one changes that one."
    ),
    identity=("substance",),
    keyed=True,
    fields=(
        Text("substance", "Name", required=True, example="Copper and compounds"),
        Cas("cas", "CAS number"),
        Text(
            "category",
            "Category",
            required=True,
            pattern=rf"{_CATEGORY}(?:(?:[\s,;&/]|and)+{_CATEGORY})*",
            advice="Type 1, 1a, 1b, 2a, 2b or 3, or several, as in 1, 2b.",
            example="1",
            max_length=40,
        ),
        Quantity("threshold", "Usage threshold", ("kg",), positive=True, help="Blank is that of its category."),
        Keyed(
            "includes",
            "Also includes",
            Fraction("share", "Share"),
            example="Copper nitrate: 0.339",
            help="Other substances that count toward this one, each with the share of its mass that is reported.",
        ),
        Flag("always_report", "Report whatever its usage", help="For a threshold on fuel, energy or discharge."),
        COMMENT,
    ),
    columns=("substance", "cas", "category", "threshold", "includes", "always_report"),
    programmes=(AUSTRALIA,),
    position=320,
)

RECORD_TYPES = (OTHER_USAGE, NPI_SUBSTANCES)

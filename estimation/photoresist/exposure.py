"""Who touches the photoresist, how much stays on their skin and on how many days. Section 5."""

from collections.abc import Mapping
from typing import NamedTuple

from estimation.methods.declaration import Output
from estimation.methods.worksheet import Worksheet
from estimation.photoresist.points import CONTAINER_RESIDUE, DEVELOPER, EQUIPMENT, SPIN_OFF, Point
from estimation.screening.dermal import dermal_mg_day, skin_loadings
from estimation.screening.tables import ESD


class Contact(NamedTuple):
    """One of the five exposures. It happens on the days of the release `on_days_of`."""

    letter: str
    title: str
    workers: str
    area: str
    on_days_of: Point
    equation: str
    is_diluted: bool = False

    @property
    def name(self) -> str:
        return f"exposure_{self.letter.lower()}"

    @property
    def label(self) -> str:
        return f"{self.letter}. {self.title}"


CONTACTS = (
    Contact("A", "Changing photoresist containers", "operators", "one_hand_area", CONTAINER_RESIDUE, "5-3"),
    Contact("B", "Cleaning empty containers", "technicians", "two_hand_area", CONTAINER_RESIDUE, "5-4"),
    Contact("C", "Cleaning the equipment", "technicians", "two_hand_area", EQUIPMENT, "5-5"),
    Contact("D", "Changing spin-off containers", "technicians", "two_hand_area", SPIN_OFF, "5-6"),
    Contact("E", "Changing waste solvent containers", "technicians", "two_hand_area", DEVELOPER, "5-7", True),
)
EXPOSURE_OUTPUTS = (
    Output("operators", "Operators at a site"),
    Output("technicians", "Technicians at a site"),
    *(
        Output(f"{contact.name}_{part}", f"{contact.label}: {part}", unit)
        for contact in CONTACTS
        for part, unit in (("low", "mg/day"), ("high", "mg/day"), ("days", "day"))
    ),
)


def expose(sheet: Worksheet, release_days: Mapping[Point, float]) -> None:
    operators = sheet["operators_per_line"] * sheet["lines"] * sheet["shifts"]
    sheet.output("operators", "operators on a line × lines × shifts", operators, f"{ESD}, Equation 5-1")
    technicians = sheet["technicians_per_shift"] * sheet["shifts"]
    sheet.output("technicians", "technicians in a shift × shifts", technicians, f"{ESD}, Equation 5-2")
    loadings = skin_loadings(sheet)
    for contact in CONTACTS:
        source, equation = f"{ESD}, Equation {contact.equation}", "loading × area × contacts × F_chemical"
        fraction = sheet["weight_percent"] / 100
        if contact.is_diluted:
            fraction, equation = fraction * sheet["resist_in_waste"] / 100, f"{equation} × F_waste"
        for end, loading in loadings.items():
            mg = dermal_mg_day(area_cm2=sheet[contact.area], mg_cm2=loading, fraction=fraction, events=sheet["events"])
            sheet.output(f"{contact.name}_{end}", equation, mg, source)
        days = min(release_days[contact.on_days_of], sheet["working_days"])
        which = f"the days of release {contact.on_days_of.number}, up to the days that one person works"
        sheet.output(f"{contact.name}_days", which, days, source)

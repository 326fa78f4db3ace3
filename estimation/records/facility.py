"""Form A: the one record that describes the facility in its reporting year."""

from collections.abc import Mapping

from estimation.context import AUSTRALIA, CALCULATOR, PROGRAMMES, US, Context
from estimation.errors import InputError, quoted
from estimation.fields import Choice, Date, Number, Scc, Text, clean_cells
from estimation.fields.plain import squash
from estimation.npi.tables import npi_table
from estimation.records.declaration import RecordType, Row

_PLACE = "Location"
_CONTACT = "Contact"
_AGENCY = "Agency"

YEAR = Number(
    "year",
    "Reporting year",
    required=True,
    whole=True,
    minimum=1970,
    maximum=2069,
    example="2025",
    help="A July to June year takes the number of the year in which it ends.",
)
PROGRAMME = Choice("programme", "Program", PROGRAMMES, default=US)


def _state_fits_programme(row: Row) -> None:
    states = npi_table("states")
    names = {"", "unknown", "na", *(squash(text) for state in states for text in state.values())}
    if row.context.programme == AUSTRALIA and squash(row.text("state")) not in names:
        codes = ", ".join(state["code"] for state in states)
        message = f"{quoted(row.text('state'))} is not an Australian state or territory. Type one of: {codes}."
        raise InputError(message, "state")


def _lies_south(row: Row) -> None:
    if row.context.programme == AUSTRALIA and (row.get("latitude") or 0) > 0:
        raise InputError("Australia is south of the equator, so type this with a minus sign.", "latitude")


FACILITY = RecordType(
    "facility",
    "Facility",
    "Facility",
    help="Who and where the facility is, and whom the agency should call.",
    form="A",
    identity=("name",),
    fields=(
        Text("name", "Business name", required=True),
        YEAR,
        PROGRAMME,
        Text("sic", "SIC code", pattern=r"[0-9]{4}", advice="Type four digits, such as 3674.", programmes=(US,)),
        Text(
            "naics",
            "NAICS code",
            pattern=r"[0-9]{4,6}",
            advice="Type four to six digits, such as 334413.",
            programmes=(US,),
            lookup="naics",
        ),
        Text(
            "anzsic",
            "ANZSIC code",
            pattern=r"[0-9]{4}",
            advice="Type the four digits of the class, such as 2429.",
            programmes=(AUSTRALIA,),
            lookup="anzsic",
        ),
        Scc("scc", "SCC", help="Blank lists the SCCs of the sources.", programmes=(US,)),
        Date("initial_operation", "Date of initial operation", example="2004-06-01"),
        Text("address", "Street address", group=_PLACE),
        Text("city", "City", group=_PLACE),
        Text("county", "County", group=_PLACE, programmes=(US,)),
        Text("state", "State", group=_PLACE, lookup="states"),
        Text("postal_code", "Postal code", group=_PLACE, max_length=12),
        Number(
            "latitude",
            "Latitude",
            minimum=-90,
            maximum=90,
            example="33.2950",
            group=_PLACE,
            help="Decimal degrees; south is negative.",
        ),
        Number(
            "longitude",
            "Longitude",
            minimum=-180,
            maximum=180,
            example="-111.9300",
            group=_PLACE,
            help="Decimal degrees; west is negative.",
        ),
        Number(
            "utm_zone",
            "UTM zone",
            whole=True,
            minimum=1,
            maximum=60,
            group=_PLACE,
            help="Blank works it out from the coordinates.",
        ),
        Text("contact_name", "Contact name", group=_CONTACT),
        Text("contact_title", "Title", group=_CONTACT),
        Text("contact_phone", "Telephone number", group=_CONTACT, max_length=40),
        Text(
            "contact_email",
            "E-mail address",
            group=_CONTACT,
            pattern=r"[^@\s]+@[^@\s]+\.[^@\s]+",
            advice="Type an address such as air@example.com.",
        ),
        Text(
            "agency_code",
            "Agency code",
            group=_AGENCY,
            max_length=40,
            help="The agency's program system code.",
            programmes=(US,),
        ),
        Text("agency_facility_id", "Facility ID at the agency", group=_AGENCY, max_length=40),
    ),
    rules=(_state_fits_programme, _lies_south),
    position=0,
)


def context_of(facility: Mapping[str, object]) -> Context:
    """The programme and year on a Form A. Raises `InvalidInputsError` where either is wrong."""
    fields = (YEAR, PROGRAMME)
    cells = clean_cells(fields, {field.name: facility.get(field.name) for field in fields}, CALCULATOR)
    if not cells["year"].isdigit():
        clean_cells((YEAR,), {}, CALCULATOR)  # "unknown" is no year: refuse it as a blank one.
    return Context(cells.get("programme", US), int(cells["year"]))

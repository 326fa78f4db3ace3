"""CAERS's rules for the facility: where it is, what it does and whom to call. US inventories only."""

import re
from collections.abc import Iterator

from estimation.checks.counties import county_of, find_state
from estimation.checks.findings import Found, error, is_given, required, warning
from estimation.codes import shipped_codes
from estimation.errors import quoted
from estimation.records.declaration import Row


def check_facility(facility: Row, this_year: int) -> Iterator[Found]:
    yield from required("facility_detail_missing", facility, "naics", "state", "county")
    yield from _coordinates(facility)
    yield from _county(facility)
    yield from _naics(facility)
    yield from _contact(facility)
    if facility.need("year") < this_year - 1:
        message = f"This report is for {facility.text('year')}, which is before last year. Check the year."
        yield warning("old_report_year", facility, "year", message)


def _coordinates(facility: Row) -> Iterator[Found]:
    latitude, longitude = facility.get("latitude"), facility.get("longitude")
    if latitude is None or longitude is None:
        message = "The facility needs a latitude and a longitude, in decimal degrees, to be placed on a map."
        yield warning("coordinates_missing", facility, "latitude" if latitude is None else "longitude", message)
    if latitude is not None and not 13 <= latitude <= 71.5:
        message = f"Latitude {facility.text('latitude')} is outside the United States, which lies from 13 to 71.5."
        yield error("coordinates_out_of_range", facility, "latitude", message)
    if longitude is not None and -64 < longitude < 140:
        message = (
            f"Longitude {facility.text('longitude')} is outside the United States, which lies from -180 to -64 and "
            "from 140 to 180. West is negative."
        )
        yield error("coordinates_out_of_range", facility, "longitude", message)


def _county(facility: Row) -> Iterator[Found]:
    if not is_given(facility, "state"):
        return
    state = find_state(facility.text("state"))
    if state is None:
        message = f"{quoted(facility.text('state'))} is not a US state or territory. Type its postal code, such as AZ."
        yield error("state_unknown", facility, "state", message)
    elif is_given(facility, "county"):
        county, typed = county_of(facility), quoted(facility.text("county"))
        if county is None:
            message = f"{typed} is not a county of {state.description}. Type its name or its five-digit FIPS code."
            yield error("county_unknown", facility, "county", message)
        elif not county.description:
            message = f"{typed} is not in our list of the counties of {state.description}. Check the code."
            yield warning("county_unknown", facility, "county", message)
        elif county.last_year and county.last_year < facility.need("year"):
            message = f"EPA retired {county.description} after {county.last_year}. Type the county that replaced it."
            yield error("county_retired", facility, "county", message)


def _naics(facility: Row) -> Iterator[Found]:
    code = shipped_codes("naics").get(facility.text("naics"))
    if code and code.last_year and code.last_year < facility.need("year"):
        message = f"NAICS code {code.code} was retired after {code.last_year}. Use {code.note or 'a current one'}."
        yield error("naics_retired", facility, "naics", message)


def _contact(facility: Row) -> Iterator[Found]:
    if not any(is_given(facility, name) for name in ("contact_name", "contact_phone", "contact_email")):
        message = "The agency needs someone to ask. Give a contact's name, telephone number or e-mail address."
        yield error("contact_missing", facility, "contact_name", message)
    zip_code = facility.text("postal_code")
    if is_given(facility, "postal_code") and not re.fullmatch(r"[0-9]{5}([- ]?[0-9]{4})?", zip_code):
        message = f"{quoted(zip_code)} is not a ZIP code. Type five digits, or nine as in 85226-1234."
        yield error("zip_code_invalid", facility, "postal_code", message)
    phone = facility.text("contact_phone")
    digits = re.sub(r"[^0-9]", "", re.split(r"(?i)ext|x|#", phone)[0])
    if is_given(facility, "contact_phone") and not re.fullmatch(r"1?[0-9]{10}", digits):
        message = f"{quoted(phone)} is not a telephone number of ten digits. Type it with its area code."
        yield error("phone_invalid", facility, "contact_phone", message)

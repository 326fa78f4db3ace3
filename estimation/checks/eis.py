"""What an export to EPA's Emissions Inventory System needs beyond a sound inventory. None of it holds up submission."""

import re
from collections.abc import Iterator

from estimation.checks.estimated import Estimated
from estimation.checks.findings import Found, export_note, is_given
from estimation.records.declaration import Row

# CAERS and FF10 take 20 characters. The rest is our own caution, since FF10 is read as plain comma-separated text.
IDENTIFIER = re.compile(r"[A-Za-z0-9][A-Za-z0-9 ._/-]{0,19}")
_SEMICONDUCTOR_NAICS, _SEMICONDUCTOR_MISCELLANEOUS = "334413", "31306599"


def site_scc(facility: Row) -> str:
    """The SCC of a figure that belongs to no one source, or empty where there is none to give it."""
    return facility.get("scc") or (
        _SEMICONDUCTOR_MISCELLANEOUS if facility.text("naics") == _SEMICONDUCTOR_NAICS else ""
    )


def check_export_needs(inventory: Estimated) -> Iterator[Found]:
    facility = inventory.plant.facility
    for field, files in (("agency_code", "The CERS export needs"), ("agency_facility_id", "CERS and FF10 need")):
        if not is_given(facility, field):
            message = f"{facility.fields[field].label} is not given. {files} it: ask your agency."
            yield export_note("export_identifier_missing", facility, field, message)
    if is_given(facility, "agency_facility_id") and not IDENTIFIER.fullmatch(facility.text("agency_facility_id")):
        message = "An export takes a facility ID of up to 20 letters, digits, spaces, points, dashes and slashes."
        yield export_note("export_identifier_unusable", facility, "agency_facility_id", message)
    if not site_scc(facility) and any(not line.scc for line in inventory.to_air_by_source.get("", ())):
        message = "Some figures belong to the whole site, and an export needs an SCC for them. Give one on Form A."
        yield export_note("export_site_scc_missing", facility, "scc", message)

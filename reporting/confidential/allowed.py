"""All that a public copy may hold. A sheet, field or method that is not named here stays out of it."""

from estimation.confidential.secrets import CONTENT_FIELDS, NAMING_FIELDS, PROPERTY_FIELDS

FORM_A = (
    *("name", "year", "programme", "sic", "naics", "anzsic", "address", "city", "county", "state", "postal_code"),
    *("latitude", "longitude", "agency_code", "agency_facility_id"),
)

_SCHEDULE = ("hours_per_day", "days_per_week", "weeks_per_year")
_AMOUNTS = ("used", "reclaimed", "to_waste", "to_wastewater", "in_product")
SHEETS = {
    "materials": (*NAMING_FIELDS, *CONTENT_FIELDS, *PROPERTY_FIELDS),
    "components": ("material", "substance", "cas", "weight", "ppmv", "volatile"),
    "stacks": ("stack", "height", "diameter", "temperature", "velocity", "flow", "description"),
    "sources": ("source", "equipment_type", "description", "scc", "location", "units", *_SCHEDULE, "stack", "capture"),
    "vents": ("source", "stack", "share"),
    "devices": ("device", "code", "description", "installed"),
    "controls": ("source", "stage", "device", "flow", "pollutant", "efficiency", "uptime"),
    "usage": ("source", "material", "period", *_AMOUNTS, "unit", "method", "role"),
}

# By sheet, the methods whose lines may be shown with their factor and trace. Each reads no material but those that
# its record names. The lines of any other method are in the totals only.
TRACED_METHODS = {
    "usage": ("material_balance",),
    "estimates": ("material_balance", "source_test", "emission_factor", "evaporation", "saturation", "direct"),
}
TRACE_STEPS = ("input", "default", "equation", "control", "note")

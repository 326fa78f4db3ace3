"""Checks the options and the purchasing mapping that a page, a request or a command line gives."""

from collections.abc import Mapping
from typing import Any

from estimation.context import CALCULATOR, Context
from estimation.errors import ErrorCollector, InputError, InvalidInputsError
from estimation.fields import Choice, Flag, Text, UnitName, clean_cells
from inventory.spreadsheets.layout import all_kinds
from inventory.spreadsheets.options import DATE_ORDERS, DECIMAL_MARKS, ENCODINGS, PURCHASES, Options
from inventory.spreadsheets.purchasing import PERIODS, ROLES, SIZE, PurchaseMap


def sheet_choices(context: Context | None = None) -> dict[str, str]:
    sheets = {sheet: kind.plural for sheet, kind in all_kinds().items() if not context or kind.applies_to(context)}
    return {PURCHASES: "A purchasing export", **sheets}


OPTION_FIELDS = (
    Choice("sheet", "What the file holds", sheet_choices),
    Choice("decimal", "Decimal mark", DECIMAL_MARKS),
    Choice("dates", "Order of dates", DATE_ORDERS),
    Choice("encoding", "Encoding of CSV files", ENCODINGS),
)
_MEANING = UnitName("meaning", "Meaning", ())
_SOURCE = Text("source", "Source")
_PART = (Text("material", "Material"), SIZE, _SOURCE, Flag("skip", "Leave it out"))
_DEFAULTS = (
    _SOURCE,
    UnitName("unit", "Unit", ("gal", "lb")),
    Choice("period", "Period", {one: one for one in PERIODS}),
)
_NAME = Text("name", "Name")


def clean_options(given: Mapping[str, Any], context: Context = CALCULATOR) -> Options:
    """Raises `InvalidInputsError`."""
    collector, cells, units = ErrorCollector(), {}, {}
    with collector.at():
        cells = clean_cells(OPTION_FIELDS, {name: given[name] for name in given.keys() - {"units"}}, context)
    for typed, meant in _object(given, "units").items():
        with collector.at(f"units.{typed}"):
            if meaning := _MEANING.clean(meant, context):
                units[_NAME.clean(typed, context).lower()] = meaning
    collector.raise_any()
    return Options(**cells, units=units)


def clean_mapping(given: Mapping[str, Any], context: Context) -> PurchaseMap:
    """Raises `InvalidInputsError`. Whether its materials and sources exist is checked as the file is read."""
    collector, mapping = ErrorCollector(), PurchaseMap()
    with collector.at():
        defaults = {name: given[name] for name in given.keys() - {"columns", "parts", "places"}}
        mapping = PurchaseMap(**clean_cells(_DEFAULTS, defaults, context))
    with collector.at("columns"):
        roles = [Text(role, title, required=role in ("part", "quantity")) for role, (title, _) in ROLES.items()]
        mapping.columns = clean_cells(roles, _object(given, "columns"), context)
    for part, entry in _object(given, "parts").items():
        with collector.at(f"parts.{part}"):
            if not isinstance(entry, Mapping):
                raise InputError("Give an object with the part's material, or with skip.")
            cells = clean_cells(_PART, entry, context)
            if cells.get("size") in ("unknown", "NA"):
                del cells["size"]
            if is_skipped := cells.pop("skip", "") == "yes":
                cells = {"skip": True}
            if is_skipped or cells:
                mapping.parts[_NAME.clean(part, context)] = cells
    for place, source in _object(given, "places").items():
        with collector.at(f"places.{place}"):
            if key := _SOURCE.clean(source, context):
                mapping.places[_NAME.clean(place, context)] = key
    collector.raise_any()
    return mapping


def _object(given: Mapping[str, Any], name: str) -> Mapping[str, Any]:
    found = given.get(name) or {}
    if not isinstance(found, Mapping):
        raise InvalidInputsError({name: ["Give an object of names and values."]})
    return found

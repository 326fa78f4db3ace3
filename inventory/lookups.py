"""What the search boxes offer."""

from collections.abc import Callable, Iterable
from itertools import chain, islice
from typing import NamedTuple

from django.db.models import Q
from django.db.models.functions import Length

from estimation.context import AUSTRALIA
from estimation.fields.codes import scc_with_dashes
from estimation.npi.tables import npi_table
from estimation.periods import period_text, periods_of
from estimation.records.equipment import EQUIPMENT_TYPES
from estimation.substances import VOC, listed_substances, name_key
from inventory.codes import known_codes
from inventory.models import Inventory
from inventory.records.storage import model_of, stored_kinds

MOST_MATCHES = 30
# In common use, and not in EPA's descriptions.
_DEVICE_INITIALS = {"rto": "regenerative thermal oxidizer"}
_USAGE_UNITS = {
    "gal": "US gallons",
    "L": "liters",
    "lb": "pounds",
    "kg": "kilograms",
    "ft3": "cubic feet",
    "scf": "standard cubic feet of gas",
    "m3": "cubic meters",
    "short ton": "2,000 lb",
    "tonne": "1,000 kg",
}


class Match(NamedTuple):
    """`value` goes into the box. `fills` has values for other fields of the same form, by name."""

    value: str
    detail: str = ""
    fills: dict[str, str] = {}


Search = Callable[[str], Iterable[Match]]


def _matching(candidates: Iterable[Match], query: str) -> Iterable[Match]:
    """Those that hold every word of the query, with or without dashes; an exact value first."""
    words = [word for word in map(name_key, query.split()) if word]
    found = [one for one in candidates if all(_holds(one, word) for word in words)]
    return sorted(found, key=lambda one: name_key(one.value) != name_key(query))


def _holds(match: Match, word: str) -> bool:
    """Within one word, as `resist` is in `Photoresist`, or across several from the start of one."""
    text = f"{match.value} | {match.detail}"
    if word not in name_key(text):
        return False
    parts = [name_key(part) for part in text.split()]
    return any(word in part or "".join(parts[at:]).lstrip("(").startswith(word) for at, part in enumerate(parts))


def _control_measures(query: str) -> Iterable[Match]:
    return _codes("control_measures")(" ".join(_DEVICE_INITIALS.get(word.lower(), word) for word in query.split()))


def _codes(list_name: str, show: Callable[[str], str] = str, first: str = "") -> Search:
    def search(query: str) -> Iterable[Match]:
        codes = sorted(
            known_codes(list_name).values(), key=lambda code: (bool(code.last_year), not code.code.startswith(first))
        )
        return _matching(
            (
                Match(
                    show(code.code), code.description + (f" (retired after {code.last_year})" if code.last_year else "")
                )
                for code in codes
            ),
            query.lstrip("0") if query.isdigit() else query,
        )

    return search


def _australian(table: str) -> Search:
    return lambda query: _matching((Match(row["code"], row["description"]) for row in npi_table(table)), query)


def _units(*names: str) -> Search:
    return lambda query: _matching((Match(unit, _USAGE_UNITS[unit]) for unit in names), query)


def _substances(query: str) -> Iterable[Match]:
    wanted, found = name_key(query), []
    for substance in listed_substances():
        keys = [name_key(name) for name in (substance.name, substance.cas, *substance.synonyms)]
        if any(wanted in key for key in keys):
            # False sorts first: an exact match, then a name that starts so, then a synonym that does.
            starts = [key.startswith(wanted) for key in keys]
            closeness = (not (wanted and wanted in keys), not starts[0], not any(starts))
            name = VOC if substance.key == VOC else substance.name
            detail = ", ".join(filter(None, (substance.cas, *substance.synonyms[:3])))
            found.append((closeness, Match(name, detail, {"cas": substance.cas})))
    return [match for _, match in sorted(found, key=lambda pair: pair[0])]


def _unit_descriptions(query: str) -> Iterable[Match]:
    offered = (
        Match(description, kind.title, {"equipment_type": name})
        for name, kind in EQUIPMENT_TYPES.items()
        for description in kind.unit_descriptions
    )
    return _matching(offered, query)


SEARCHES: dict[str, Search] = {
    "sccs": _codes("sccs", scc_with_dashes, first="313065"),
    "control_measures": _control_measures,
    "naics": _codes("naics"),
    "states": _codes("states"),
    "substances": _substances,
    "unit_descriptions": _unit_descriptions,
    "units": _units(*_USAGE_UNITS),
    "anzsic": _australian("anzsic"),
}
_AUSTRALIAN_SEARCHES = SEARCHES | {"states": _australian("states"), "units": _units("L", "kg", "tonne", "m3")}


def search(name: str, query: str, inventory: Inventory | None = None) -> list[Match] | None:
    """`name` is a shipped list or, within an inventory, `periods` or a sheet of records with IDs. None if neither."""
    found: list[Iterable[Match]] = []
    if inventory and name == "periods":
        found.append(
            _matching(
                (Match(period_text(period, inventory.context)) for period in periods_of(inventory.context)), query
            )
        )
    if inventory and name in stored_kinds() and stored_kinds()[name].keyed:
        found.append(_records(inventory, name, query))
    searches = _AUSTRALIAN_SEARCHES if inventory and inventory.programme == AUSTRALIA else SEARCHES
    if name in searches:
        found.append(searches[name](query))
    return list(islice(chain.from_iterable(found), MOST_MATCHES)) if found else None


def _records(inventory: Inventory, sheet: str, query: str) -> Iterable[Match]:
    model = model_of(sheet)
    key, described = model.kind.key, [name for name in ("name", "description", "cas") if name in model.kind.by_name]
    holds_query = Q(*((f"{name}__icontains", query.strip()) for name in (key, *described)), _connector=Q.OR)
    records = model.objects.filter(holds_query, inventory=inventory).order_by(Length(key), key)[:MOST_MATCHES]
    return [
        Match(
            record.key,
            ", ".join(filter(None, (getattr(record, name) for name in described))),
            {name: getattr(record, name) for name in ("unit", "cas") if getattr(record, name, "")},
        )
        for record in records
    ]

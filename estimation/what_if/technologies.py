"""Control technologies to consider for a source, from EIIP Tables 6.2-1 and 6.2-2."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from estimation.records.equipment import EQUIPMENT_TYPES, GASEOUS_OPERATION
from estimation.substances import VOC, Substance
from estimation.tables import read_table

ADD_ON, POINT_OF_USE = "EIIP Table 6.2-1", "EIIP Table 6.2-2"
_TABLES = "estimation.what_if.tables"
_ACID_OR_BASE = re.compile(r"\bacid\b|hydroxide|^ammonia$|^hydrogen (fluor|chlor|brom|iod)ide$", re.IGNORECASE)
# What a source is taken to give off while it names no substance.
_USUAL = {"solvent_station": "voc", "coating_application": "voc"} | dict.fromkeys(
    ("wet_chemical_station", GASEOUS_OPERATION), "acid_or_base"
)


class Technology(NamedTuple):
    """`pollutant` is what to name on a control, where only one thing fits."""

    name: str
    suits: str
    caution: str
    citation: str
    pollutant: str = ""


def suggest_technologies(
    equipment_type: str, description: str, substances: Collection[Substance], programme: str
) -> list[Technology]:
    """Add-on controls by what the source handles, then point-of-use ones by what kind of tool it is."""
    corrosive = list(dict.fromkeys(one.name for one in substances if _ACID_OR_BASE.search(one.name)))
    usual = "" if substances else _USUAL.get(equipment_type)
    fitting = {}
    if usual == "voc" or any(one.is_volatile and one.is_voc(programme) for one in substances):
        fitting["voc"] = "VOCs", VOC
    if corrosive or usual == "acid_or_base":
        named = f": {', '.join(corrosive)}" if corrosive else ""
        fitting["acid_or_base"] = f"Acids and bases{named}", corrosive[0] if len(corrosive) == 1 else ""
    add_on = [
        Technology(row["technology"], fit[0], row["caution"], ADD_ON, fit[1])
        for row in read_table("add_on", _TABLES)
        if (fit := fitting.get(row["controls"]))
    ]
    return [*add_on, *_point_of_use(equipment_type, description)]


def _point_of_use(equipment_type: str, description: str) -> Iterator[Technology]:
    """A description of the user's own says nothing that we can read, so it gets all for its type of equipment."""
    is_listed = description in EQUIPMENT_TYPES[equipment_type].unit_descriptions
    processes = defaultdict(list)
    for row in read_table("point_of_use", _TABLES):
        is_such_a_unit = not is_listed or description.startswith(tuple(row["units"].split("|")))
        if row["equipment_type"] == equipment_type and is_such_a_unit:
            for name in row["technologies"].split("|"):
                processes[name].append(row["process"])
    for name, suited in processes.items():
        yield Technology(
            name, "At the tool: " + "; ".join(one[0].lower() + one[1:] for one in suited), "", POINT_OF_USE
        )

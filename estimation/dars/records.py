"""A facility's own judgment of an estimate's quality, in place of the EIIP's defaults."""

from dataclasses import replace

from estimation.context import US
from estimation.dars.defaults import ATTRIBUTES, SCORE_NAMES, SIDES
from estimation.errors import InputError
from estimation.fields import Choice, Number, Reference, SubstanceName, Text
from estimation.fields.plain import squash
from estimation.methods.declaration import EMISSION_FACTOR, ENGINEERING, ENTERED, MATERIAL_BALANCE, SOURCE_TEST
from estimation.records.common import PERIOD
from estimation.records.declaration import RecordType, Row

_NAMED = {name: squash(name) for name in (MATERIAL_BALANCE, SOURCE_TEST, EMISSION_FACTOR, ENGINEERING, ENTERED)}
_OTHER = "other"
TECHNIQUES = {choice: name for name, choice in _NAMED.items()} | {_OTHER: "Any other, such as Subpart I"}
SCOPE = ("source", "technique", "material", "pollutant", "period")


def technique_choice(technique: str) -> str:
    return _NAMED.get(technique, _OTHER)


def _has_a_score(row: Row) -> None:
    if not any(map(row.has, SCORE_NAMES)):
        raise InputError("Give at least one score, from 0.1 to 1. A blank one keeps its default.", SCORE_NAMES[0])


DARS_ADJUSTMENTS = RecordType(
    "dars_adjustments",
    "DARS adjustment",
    "DARS adjustments",
    help="Your own data quality scores for the estimates that fit. A blank score keeps the EIIP's default.",
    programmes=(US,),
    identity=SCOPE,
    fields=(
        Reference("source", "Source", "sources", help="Blank covers every source."),
        Choice("technique", "Technique", TECHNIQUES, help="Blank covers every technique."),
        Reference("material", "Material", "materials", help="Blank covers every material."),
        SubstanceName("pollutant", "Pollutant", help="Blank covers every pollutant."),
        replace(PERIOD, help="Blank covers the whole year."),
        Text("reason", "Reason", required=True, multiline=True, max_length=2000, help="A reviewer reads this."),
        *(
            Number(f"{attribute}_{side}", f"{title}, {side}", minimum=0.1, maximum=1, group="Scores, from 0.1 to 1")
            for attribute, title in ATTRIBUTES.items()
            for side in SIDES
        ),
    ),
    columns=(*SCOPE, "reason"),
    parent="source",
    rules=(_has_a_score,),
    full_page=True,
    yearly=True,
    position=56,
)

RECORD_TYPES = (DARS_ADJUSTMENTS,)

"""What a substance is, and whether it counts as a VOC or a HAP."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache

from estimation.context import AUSTRALIA, PROGRAMMES, US, Context
from estimation.fields.plain import squash
from estimation.records.declaration import Row
from estimation.tables import read_table

_EVERYWHERE = frozenset(PROGRAMMES)
# Without their case these would be carbon monoxide and hydrogen fluoride.
_ELEMENTS = {"Co": "cobalt", "Hf": "hafnium"}


@dataclass(frozen=True, slots=True, eq=False)
class Substance:
    """`key` is what totals group by: the CAS number where there is one. The defaults describe an unlisted substance."""

    key: str
    name: str
    cas: str = ""
    synonyms: tuple[str, ...] = ()
    molecular_weight: float | None = None
    is_volatile: bool = True
    is_organic: bool = True
    voc_in: frozenset[str] = _EVERYWHERE
    is_hap: bool = False
    hap_group: str = ""
    # An acid, a base or a gas that the process consumes, for which a material balance overstates.
    reacts: bool = False
    # Water and carrier gases make up a material but are not emissions.
    is_pollutant: bool = True
    eis_code: str = ""
    is_classified: bool = False

    def is_voc(self, programme: str) -> bool:
        return programme in self.voc_in


VOC = "VOC"
HAP = "HAP"
_VOC_NAMES = (VOC, "VOCs", "Total VOC", "Total VOCs", "Volatile organic compounds", "Total volatile organic compounds")
TOTAL_VOC = Substance(VOC, "VOC (total)", synonyms=_VOC_NAMES, eis_code="VOC", is_classified=True)
UNSPECIATED_VOC = replace(TOTAL_VOC, name="VOC (unspeciated)", synonyms=())


def has_haps(context: Context) -> bool:
    """Hazardous air pollutants are a class of US law. The NPI has a list of its own."""
    return context.programme == US


def means_all_haps(name: str) -> bool:
    """Total HAP is only ever added up from its species, so no record may name it as a substance."""
    return squash(name).removeprefix("total").removesuffix("s") in ("hap", "hazardousairpollutant")


def is_no_name(typed: str) -> bool:
    """Whether this is an answer, such as "unknown", which a name field stores as typed. `Na` is sodium."""
    return typed.lower() in ("unknown", "na", "n/a", "n.a.", "not applicable") and typed != "Na"


def name_key(name: str) -> str:
    """A name without case, spaces or dashes. Commas and points stay: they tell isomers and PM2.5 apart."""
    return _ELEMENTS.get(name.strip()) or re.sub(r"[\s\-‐–_]+", "", name.casefold())


@cache
def listed_substances() -> tuple[Substance, ...]:
    return (TOTAL_VOC, *(_listed(row) for row in read_table("substances")))


def _listed(row: dict[str, str]) -> Substance:
    return Substance(
        key=row["cas"] or name_key(row["name"]),
        name=row["name"],
        cas=row["cas"],
        synonyms=tuple(filter(None, row["synonyms"].split("|"))),
        molecular_weight=float(row["molecular_weight"]) if row["molecular_weight"] else None,
        is_volatile=row["volatile"] == "yes",
        is_organic=row["organic"] == "yes",
        voc_in=frozenset(name for name, column in ((US, "us_voc"), (AUSTRALIA, "npi_voc")) if row[column] == "yes"),
        is_hap=row["hap"] == "yes",
        hap_group=row["hap_group"],
        reacts=row["reacts"] == "yes",
        is_pollutant=row["pollutant"] == "yes",
        eis_code=row["eis_code"],
        is_classified=True,
    )


def _index(substances: Iterable[Substance]) -> dict[str, Substance]:
    return {
        name_key(name): substance
        for substance in substances
        for name in (substance.cas, substance.name, *substance.synonyms)
        if name
    }


@cache
def _listed_index() -> dict[str, Substance]:
    return _index(listed_substances())


def find_listed(name_or_cas: str) -> Substance | None:
    return _listed_index().get(name_key(name_or_cas))


class SubstanceBook:
    """The shipped table, under an inventory's own substances and the unlisted ones that its records name."""

    def __init__(self, own: Iterable[Row] = ()) -> None:
        # The total is not a substance: reclassified, it would no longer cover its species.
        self._local = _index(substance for substance in map(_own, own) if substance.key != VOC)

    def lookup(self, name_or_cas: str) -> Substance | None:
        key = name_key(name_or_cas)
        return self._local.get(key) or _listed_index().get(key)

    def find(self, name: str = "", cas: str = "") -> Substance:
        """The CAS number decides where both are given. An unlisted substance is remembered under both."""
        if not cas and re.fullmatch(r"[0-9]+-[0-9]{2}-[0-9]", name):
            name, cas = "", name
        substance = self.lookup(cas or name)
        if substance is None and cas and name:
            by_name = self._local.get(name_key(name))
            substance = by_name if by_name and by_name.is_classified and not by_name.cas else None
        substance = substance or Substance(key=cas or name_key(name), name=name or cas, cas=cas)
        for alias in (cas, name):
            if alias and self.lookup(alias) is None:
                self._local[name_key(alias)] = substance
        return substance


def _own(row: Row) -> Substance:
    name, cas = row.text("substance"), row.get("cas") or ""
    listed = find_listed(cas or name)
    base = listed or Substance(key=cas or name_key(name), name=name, cas=cas, is_organic=row.need("voc"))
    weight = row.get("molecular_weight")
    return replace(
        base,
        synonyms=(name, *base.synonyms, *filter(None, (part.strip() for part in row.text("synonyms").split(";")))),
        molecular_weight=weight.to("g/mol") if weight else base.molecular_weight,
        is_volatile=row.need("volatile") if row.has("volatile") else base.is_volatile,
        voc_in=_EVERYWHERE if row.need("voc") else frozenset(),
        is_hap=row.need("hap") if has_haps(row.context) else base.is_hap,
        is_classified=True,
    )

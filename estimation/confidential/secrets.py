"""What a set of claims keeps secret in one inventory, and what stands in its place."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator

from estimation.confidential.claims import COMPOSITION, IDENTITY, USAGE, Claim
from estimation.confidential.mentions import Names, distinctive_numbers, numbers_in
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.records.usage import AMOUNTS, FATES
from estimation.substances import HAP, VOC, find_listed

WITHHELD = "confidential"
NAMING_FIELDS = ("material", "name", "manufacturer")
CONTENT_FIELDS = ("voc_content", "solids")
# A boiling point or a density would narrow down both what a material is and what it holds.
PROPERTY_FIELDS = ("density", "vapor_pressure", "boiling_point", "molecular_weight", "heat_content")


def streams_of(usage: Row) -> set[str]:
    """The materials that describe a usage row's waste and other streams."""
    return {usage.cells[fate.composition] for fate in FATES if usage.cells.get(fate.composition)}


class Secrets:
    """`emitted` has the keys of the substances in the totals. Those are public whatever is claimed."""

    def __init__(self, plant: Plant, claims: Iterable[Claim], emitted: Collection[str]) -> None:
        self.plant, self.emitted = plant, emitted
        self.claims = list(claims)
        self._covered: dict[str, set[str]] = defaultdict(set)
        for claim in self.claims:
            self._covered[claim.material].add(claim.covers)
            if claim.covers == COMPOSITION:
                # What a material's waste holds says what the material held.
                for stream in (one for row in self._usage(claim.material) for one in streams_of(row)):
                    self._covered[stream].add(COMPOSITION)
        self.materials = frozenset(self._covered)

        naming = [
            plant.record("materials", code).text(name)
            for code in self.materials
            if self.covers(code, IDENTITY)
            for name in NAMING_FIELDS
        ]
        self._identities = Names(naming)
        self._names = Names([*naming, *self._unpublished_components()])
        self._figures = distinctive_numbers(self._claimed_figures())
        self._stand_ins: dict[tuple[str, str], str] = {}
        self._stand_in_counts: Counter[str] = Counter()

    def covers(self, material: str, *aspects: str) -> bool:
        """Whether any of these aspects of the material is withheld."""
        return material in self.materials and not self._covered[material].isdisjoint(aspects)

    def hides_components(self, material: str) -> bool:
        """A material of one component is that component, so a claim on its identity covers that too."""
        return self.covers(material, COMPOSITION) or (
            self.covers(material, IDENTITY) and len(self.components(material)) == 1
        )

    def components(self, material: str) -> list[Row]:
        return self.plant.rows_where("components", "material", material)

    def are_named_in(self, text: str) -> bool:
        return self._names.are_in(text)

    def unless_named(self, text: str) -> str:
        return WITHHELD if self.are_named_in(text) else text

    def free_text(self, text: str) -> str:
        """A description, unless it repeats a secret name or figure."""
        return self.unless_named(text) if self._figures.isdisjoint(numbers_in(text)) else WITHHELD

    def public_id(self, sheet: str, key: str) -> str:
        if not key or not (self.are_named_in(key) or (sheet == "materials" and self.covers(key, IDENTITY))):
            return key
        return self._stand_in(f"Confidential {self.plant.record(sheet, key).kind.title.lower()}", key)

    def pollutant(self, key: str, name: str) -> str:
        """An emitted substance keeps its name, unless that is not our table's and holds a claimed trade name."""
        listed = find_listed(name)
        is_ours = key in (VOC, HAP) or (listed is not None and listed.name == name)
        return name if is_ours or not self._identities.are_in(name) else self._stand_in("Unlisted substance", key)

    def _stand_in(self, noun: str, key: str) -> str:
        if (noun, key) not in self._stand_ins:
            self._stand_in_counts[noun] += 1
            self._stand_ins[noun, key] = f"{noun} {self._stand_in_counts[noun]}"
        return self._stand_ins[noun, key]

    def _usage(self, material: str) -> list[Row]:
        return self.plant.rows_where("usage", "material", material)

    def _unpublished_components(self) -> Iterator[str]:
        """Every name of a withheld component that is neither emitted nor listed in another material."""
        components = [(row, self.plant.substance_of(row, "substance")) for row in self.plant.rows("components")]
        public = {one.key for row, one in components if not self.hides_components(row.text("material"))}
        for row, one in components:
            if one.is_pollutant and one.key not in public and one.key not in self.emitted:
                yield from (row.text("substance"), one.name, one.cas, *one.synonyms)

    def _claimed_figures(self) -> Iterator[str]:
        for code in self.materials:
            material = self.plant.record("materials", code)
            if self.covers(code, IDENTITY, COMPOSITION):
                yield from map(material.text, PROPERTY_FIELDS)
            if self.covers(code, COMPOSITION):
                yield from map(material.text, CONTENT_FIELDS)
                yield from (row.text(name) for row in self.components(code) for name in ("weight", "ppmv"))
            if self.covers(code, USAGE):
                yield from (row.text(name) for row in self._usage(code) for name in AMOUNTS)

"""Warnings that something published would give a claimed thing away. They are never part of the public copy."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from estimation import catalog
from estimation.confidential.claims import CLAIMS, COMPOSITION, IDENTITY, USAGE
from estimation.confidential.mentions import Names, numbers_in, words_of
from estimation.confidential.secrets import NAMING_FIELDS, WITHHELD
from estimation.fields import Text
from estimation.lines import Line
from estimation.methods.declaration import MATERIAL_BALANCE
from estimation.plant import Finding
from estimation.records.equipment import EQUIPMENT_TYPES
from estimation.substances import VOC, listed_substances
from reporting.confidential.public_copy import PublicCopy

_MOST_NAMED = 5
_SHORTEST_TELLING_WORD = 5

# A code and a message.
Giveaway = tuple[str, str]


def giveaways(copy: PublicCopy) -> list[Finding]:
    reader = _Reader(copy)
    checks = {IDENTITY: reader.identity, COMPOSITION: reader.composition, USAGE: reader.usage}
    return [
        Finding("warning", code, CLAIMS.sheet, claim.label, "covers", message)
        for claim in copy.secrets.claims
        for code, message in checks[claim.covers](claim.material)
    ]


class _Reader:
    """What someone could work out who has only the public copy."""

    def __init__(self, copy: PublicCopy) -> None:
        self.copy, self.secrets, self.plant = copy, copy.secrets, copy.plant
        self.lines_of: dict[str, list[Line]] = defaultdict(list)
        self._unknowns = Counter(map(_place, filter(self._is_unknown, copy.lines.all)))
        for line in copy.lines.all:
            for material in copy.lines.named(line) if line.kg else ():
                self.lines_of[material].append(line)
        self._shown_factors = {_factor(line) for line in copy.lines.shown if line.factor}
        self._published_words: dict[str, str] = {}
        for place, text in self._published_texts():
            self._published_words |= dict.fromkeys(words_of(text), place)

    def identity(self, code: str) -> Iterator[Giveaway]:
        material, components = self.plant.record("materials", code), self.secrets.components(code)
        naming = [material.text(name) for name in NAMING_FIELDS]
        if components and not self.secrets.hides_components(code):
            yield (
                "identity_from_components",
                "Its components are published, and may identify it. Claim its composition too.",
            )

        totals, own_names = self.copy.results.totals(), Names(naming)
        renamed = {
            one.key: name for one in totals if (name := self.secrets.pollutant(one.key, one.pollutant)) != one.pollutant
        }
        pure = self.plant.substance_of(components[0], "substance").key if len(components) == 1 else None
        telling = [one for one in totals if not one.is_group and (one.key == pure or own_names.are_in(one.pollutant))]
        if kept := _listed(one.pollutant for one in telling if one.cas or one.key not in renamed):
            yield (
                "identity_from_emissions",
                f"The emissions name {kept}, by name or CAS number, which says what this material is.",
            )
        for key, name in {one.key: one.pollutant for one in telling if one.key in renamed and not one.cas}.items():
            message = (
                f"The pollutant {name} bears its name, so it is published as {renamed[key]}. "
                "Give its chemical name or CAS number, since what is emitted may not be withheld."
            )
            yield "pollutant_bears_claimed_name", message

        words = (word for text in naming for word in words_of(text) if _is_telling(word))
        if shared := _listed(
            f"“{word}” in {self._published_words[word]}" for word in words if word in self._published_words
        ):
            yield "identity_from_wording", f"Published text shares a word with its name or maker: {shared}."
        if any(own_names.are_in(str(cell)) for cell in self.copy.facility.values()):
            yield "identity_on_form_a", "Form A, which is published as it is, holds its code, name or maker."

    def composition(self, code: str) -> Iterator[Giveaway]:
        components = self.secrets.components(code)
        substances = [self.plant.substance_of(row, "substance") for row in components]
        keys = {substance.key for substance in substances} - {VOC}
        if named := _listed(line.pollutant for line in self.lines_of[code] if line.key in keys):
            yield (
                "components_are_emitted",
                f"Its components {named} are emitted, so they are named in the totals of its sources.",
            )

        alone = [line for line in self._alone(code) if line.technique == MATERIAL_BALANCE]
        if known := [line for line in alone if not self.secrets.covers(line.material, USAGE)]:
            message = (
                f"With the published usage and controls, the emissions of {_places(known)} give the weight "
                "percents. Claim the usage too."
            )
            yield "composition_from_emissions", message
        else:
            counts = Counter(source for source, _, _ in set(map(_place, alone)))
            if several := [line for line in alone if counts[line.source] > 1]:
                yield (
                    "proportions_from_emissions",
                    f"The emissions of {_places(several)} stand in the proportions of its components.",
                )

        material = self.plant.record("materials", code)
        shown = (self.secrets.public_id("materials", code), self.secrets.free_text(material.text("name")))
        shares = {number for row in components for number in numbers_in(row.text("weight"))}
        names = Names(name for one in substances for name in (one.name, *one.synonyms))
        if not self.secrets.covers(code, IDENTITY) and (any(map(names.are_in, shown)) or shares & numbers_in(shown[1])):
            yield (
                "composition_from_name",
                "Its published code or name states a component or a share. Claim its identity too.",
            )

    def usage(self, code: str) -> Iterator[Giveaway]:
        alone = self._alone(code)
        if balanced := [line for line in alone if line.technique == MATERIAL_BALANCE]:
            if self.secrets.hides_components(code):
                found, advice = "controls", "how much of its volatile part was used and not recovered."
            else:
                found, advice = "composition and controls", "its net usage. Claim its composition too."
            yield (
                "usage_from_emissions",
                f"With the published {found}, the emissions of {_places(balanced)} give {advice}",
            )
        others = [line for line in alone if line.technique != MATERIAL_BALANCE]
        if repeated := [line for line in others if _factor(line) in self._shown_factors]:
            message = f"The factor behind {_places(repeated)} is published on another line, and gives the activity."
            yield "usage_from_factor", message
        if untraced := [line for line in others if not self.copy.lines.is_traceable(line)]:
            message = f"If the method behind {_places(untraced)} uses published factors, those figures give the usage."
            yield "usage_from_method", message

    def _is_unknown(self, line: Line) -> bool:
        """Whether the line's figure cannot be worked out from the published records."""
        lines = self.copy.lines
        if line.sheet == "usage" and lines.is_traceable(line):
            return bool(line.kg) and any(self.secrets.covers(one, COMPOSITION, USAGE) for one in lines.claimed(line))
        return bool(line.kg) and bool(lines.claimed(line) or not lines.is_traceable(line))

    def _alone(self, code: str) -> list[Line]:
        """The material's lines that are all that is left of a source's total once the known ones are taken off."""
        own = Counter(map(_place, filter(self._is_unknown, self.lines_of[code])))
        return [line for line in self.lines_of[code] if own[_place(line)] == self._unknowns[_place(line)]]

    def _published_texts(self) -> Iterator[tuple[str, str]]:
        for sheet, records in self.copy.records.items():
            kind = catalog.record_types()[sheet]
            for cells in records if kind.keyed else ():
                texts = (cell for name, cell in cells.items() if isinstance(kind.by_name[name], Text))
                yield from ((f"{kind.title.lower()} {cells[kind.key]}", text) for text in texts)


def _place(line: Line) -> tuple[str, str, str]:
    return line.source, line.medium, line.key


def _factor(line: Line) -> tuple[str, str, str]:
    return line.key, line.factor, line.factor_unit


def _places(lines: Iterable[Line]) -> str:
    return _listed(f"{line.pollutant} at {line.source or 'the site'}" for line in lines)


def _listed(texts: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(texts))
    more = f" and {len(distinct) - _MOST_NAMED} more" if len(distinct) > _MOST_NAMED else ""
    return ", ".join(distinct[:_MOST_NAMED]) + more


def _is_telling(word: str) -> bool:
    return len(word) >= _SHORTEST_TELLING_WORD and word not in _words_of_the_trade()


@cache
def _words_of_the_trade() -> set[str]:
    equipment = (text for kind in EQUIPMENT_TYPES.values() for text in (kind.title, *kind.unit_descriptions))
    texts = (*equipment, *(substance.name for substance in listed_substances()), WITHHELD, "unknown material")
    return {word for text in texts for word in words_of(text)}

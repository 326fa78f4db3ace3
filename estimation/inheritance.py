"""What an estimate takes from other records when one of its inputs is left blank."""

import math

from estimation import catalog
from estimation.composition import Content, composition_of
from estimation.errors import InputError
from estimation.methods.worksheet import Inherited
from estimation.numbers import number_text
from estimation.periods import Period
from estimation.plant import Plant, RecordError, needed
from estimation.records.common import COUNTED, SCHEDULE
from estimation.records.declaration import Row
from estimation.records.estimates import POLLUTANT_NAME
from estimation.records.usage import amounts_fit_period
from estimation.streams import Stream
from estimation.substances import Substance
from estimation.usage import real_usage

# A vapor pressure on Form E is the pollutant's own only where the material is that pollutant.
_PURE_SHARE = 0.99


class Inheritance:
    """Answers the keys that method inputs name in `inherits`, such as `source.hours` and `material.density`.

    A module answers the keys of another owner with `INHERITANCES`: pairs of that owner and a function of an
    `Inheritance` and the rest of the key.
    """

    def __init__(self, plant: Plant, estimate: Row, substance: Substance) -> None:
        self.plant, self.substance = plant, substance
        self.scc = estimate.get("scc") if "scc" in estimate.fields else None
        self.period = plant.period_of(estimate)
        self.source = plant.record("sources", estimate.text("source"))
        self.material = plant.record("materials", estimate.text("material")) if estimate.has("material") else None

    def __call__(self, key: str) -> Inherited | None:
        owner, name = key.split(".")
        if owner == "source":
            return self._of_source(name)
        if key == POLLUTANT_NAME:
            return Inherited(self.substance.name, "The estimate's pollutant")
        if owner == "substance":
            value = getattr(self.substance, name)
            return None if value is None else Inherited(number_text(value), f"Substance table, {self.substance.name}")
        if answer := dict(catalog.declared("INHERITANCES")).get(owner):
            return answer(self, name)
        if self.material is None or (owner == "pure_material" and not self._is_pure(self.material)):
            return None
        if name == "usage":
            return self._usage(self.material)
        if name == "weight_percent":
            return self._weight_percent(self.material)
        return (
            Inherited(self.material.text(name), f"Form E, {self.material.label}") if self.material.has(name) else None
        )

    def _of_source(self, name: str) -> Inherited | None:
        source, form = self.source, f"Form B, {self.source.label}"
        if name == "part_day":
            hours = source.get("hours_per_day")
            return Inherited(number_text(hours), form) if hours and hours < 24 else None
        if name not in ("hours", "days"):
            return Inherited(source.text(name), form) if source.has(name) else None
        fields = SCHEDULE if name == "hours" else SCHEDULE[1:]
        if not all(source.has(field.name) for field in fields):
            return None
        time = math.prod(needed(source, field.name) for field in fields) * self.period.share_of_year
        terms = [f"{source.text(field.name)} {field.label.lower()}" for field in fields]
        if self.period.months < 12:
            terms.append(f"{self.period.months}/12")
        return Inherited(f"{time:.12g} {'hr' if name == 'hours' else 'day'}", f"{form}: {' × '.join(terms)}")

    def _is_pure(self, material: Row) -> bool:
        return any(
            item.substance.key == self.substance.key
            and isinstance(item.content, Content)
            and not item.content.by_volume
            and item.content.share >= _PURE_SHARE
            for item in composition_of(self.plant, material.label).constituents
        )

    def _weight_percent(self, material: Row) -> Inherited | None:
        constituents = composition_of(self.plant, material.label).constituents
        contents = [item.content for item in constituents if item.substance.key == self.substance.key]
        shares = [content.share for content in contents if isinstance(content, Content) and not content.by_volume]
        if not shares or len(shares) < len(contents):
            return None
        return Inherited(f"{math.fsum(shares) * 100:.12g}", f"Form E, {material.label}")

    def _usage_rows(self, material: Row) -> list[Row]:
        rows = [
            row
            for row in real_usage(self.plant, self.source.label)
            if row.text("material") == material.label and self.plant.period_of(row).overlaps(self.period)
        ]
        sccs = [row.get("scc") or self.source.get("scc") for row in rows]
        if len(set(sccs)) < 2:
            return rows
        # An estimate for each SCC must not each take the usage of all of them.
        if not self.scc:
            raise InputError(
                f"{material.label} is used under several SCCs. Name this estimate's SCC, or type the activity.",
                "activity",
            )
        return [row for row, scc in zip(rows, sccs, strict=True) if scc == self.scc]

    def _usage(self, material: Row) -> Inherited | None:
        """What the source used of the material in the estimate's period."""
        streams: list[Stream] = []
        periods: list[Period] = []
        for row in self._usage_rows(material):
            period = self.plant.period_of(row)
            if not self.period.covers(period):
                raise InputError(
                    f"The usage of {material.label} is for {period}, not {self.period}. Type the activity.", "activity"
                )
            if row.text("role") == COUNTED:
                if any(period.overlaps(other) for other in periods):
                    raise RecordError(
                        f"The usage rows of {material.label} overlap in {period}.", "period", row, "double_counted"
                    )
                periods.append(period)
            needed(row, "used")
            try:
                amount = row.amount("used")
                amounts_fit_period(row)
            except InputError as error:
                raise RecordError(f"{row.kind.title} {row.label}: {error.message}", error.field, row) from None
            assert amount is not None
            streams.append(Stream(amount, material, "activity"))
        if not streams:
            return None
        source, unit = f"Form B, usage of {material.label} at {self.source.label}", streams[0].amount.unit
        if all(
            (stream.amount.unit.dimension, stream.amount.unit.basis) == (unit.dimension, unit.basis)
            for stream in streams
        ):
            total = math.fsum(stream.amount.unit.convert(stream.amount.value, unit) for stream in streams)
            return Inherited(f"{total:.12g} {unit.name}", source)
        return Inherited(f"{math.fsum(stream.kg() for stream in streams):.12g} kg", source)

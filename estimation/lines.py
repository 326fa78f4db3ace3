"""A result line as plain values, the same whether fresh from the engine or stored by a run."""

from typing import NamedTuple

from estimation.periods import period_text
from estimation.records.common import COMPARISON
from estimation.releases import Release, total_keys


class Line(NamedTuple):
    """A release, flattened. `sheet` and `record` name the record that it came from; `key` is its substance's."""

    number: int
    sheet: str
    record: str
    source: str
    material: str
    scc: str
    period: str
    months: int
    key: str
    pollutant: str
    cas: str
    medium: str
    method: str
    technique: str
    role: str
    subject: str
    mark: str
    kg: float | None
    uncontrolled_kg: float | None
    fugitive_kg: float | None
    hours: float | None
    after_controls: bool
    in_voc: bool
    in_hap: bool
    factor: str
    factor_unit: str
    comment: str
    error: str

    @property
    def is_summed(self) -> bool:
        return self.role != COMPARISON

    @property
    def total_keys(self) -> tuple[str, ...]:
        return total_keys(self.key, self.in_voc, self.in_hap)

    def per_hour(self, kg: float | None) -> float | None:
        return kg / self.hours if kg is not None and self.hours else None


def flatten(number: int, release: Release) -> Line:
    row, substance = release.row, release.substance
    # By position, which is several times quicker than by name.
    return Line(
        number,
        row.kind.sheet,
        row.label,
        release.source,
        release.material,
        release.scc,
        period_text(release.period, row.context),
        release.period.months,
        substance.key,
        substance.name,
        substance.cas,
        release.medium,
        release.method,
        release.technique,
        release.role,
        release.subject,
        release.mark,
        release.kg,
        release.uncontrolled_kg,
        release.fugitive_kg,
        release.hours,
        release.before_controls_is_lower_bound,
        release.in_voc,
        release.in_hap,
        release.factor,
        release.factor_unit,
        release.comment,
        release.error,
    )

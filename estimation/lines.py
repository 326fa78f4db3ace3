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
    return Line(
        number=number,
        sheet=row.kind.sheet,
        record=row.label,
        source=release.source,
        material=release.material,
        scc=release.scc,
        period=period_text(release.period, row.context),
        months=release.period.months,
        key=substance.key,
        pollutant=substance.name,
        cas=substance.cas,
        medium=release.medium,
        method=release.method,
        technique=release.technique,
        role=release.role,
        subject=release.subject,
        mark=release.mark,
        kg=release.kg,
        uncontrolled_kg=release.uncontrolled_kg,
        fugitive_kg=release.fugitive_kg,
        hours=release.hours,
        after_controls=release.before_controls_is_lower_bound,
        in_voc=release.in_voc,
        in_hap=release.in_hap,
        factor=release.factor,
        factor_unit=release.factor_unit,
        comment=release.comment,
        error=release.error,
    )

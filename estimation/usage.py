"""What a source really used, whichever way its emissions are estimated."""

from estimation.plant import Plant
from estimation.records.common import COMPARISON
from estimation.records.declaration import Row


def real_usage(plant: Plant, source: str) -> list[Row]:
    """A row whose balance is only a comparison was still used, unless another row tells of the same usage."""

    def make() -> list[Row]:
        rows = plant.rows_where("usage", "source", source)
        kept = [row for row in rows if row.text("role") != COMPARISON]
        for row in rows:
            if row.text("role") == COMPARISON and not any(_tell_the_same(plant, row, other) for other in kept):
                kept.append(row)
        return kept

    return plant.once(("real usage", source), make)


def _tell_the_same(plant: Plant, first: Row, second: Row) -> bool:
    return first.text("material") == second.text("material") and plant.period_of(first).overlaps(
        plant.period_of(second)
    )

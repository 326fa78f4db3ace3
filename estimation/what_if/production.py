"""More or less production: every amount that follows it is multiplied, and no factor is."""

from collections import defaultdict
from collections.abc import Iterable

from estimation.fields import NA, UNKNOWN, Cells, Percent
from estimation.numbers import number_text, split_number
from estimation.records.declaration import Row
from estimation.records.estimates import method_of
from estimation.records.usage import AMOUNTS
from estimation.units import parse_unit
from estimation.values import Values
from estimation.what_if.change import ChangeKind, Draft, percent

_SCALED_FIELDS = {
    "usage": AMOUNTS,
    "production": ("wafers",),
    "other_usage": ("amount",),
    "ghg_ledgers": ("opening", "acquired", "closing", "last_closing"),
    # The number returned is whole, so the containers grow instead. The gas returned comes to the same.
    "ghg_containers": ("full", "exceptional", "trigger_mass", "volume"),
}
# By method. Any that is not here is left as it is, and the scenario says so.
_SCALED_INPUTS = {
    "material_balance": ("material_in", "material_out"),
    "emission_factor": ("activity",),
    "stream_balance": ("material_in", "product", "waste"),
    "water_balance": ("used", "in_product", "transferred", "other_losses", "treated"),
    "washed_containers": ("content",),
}


def scale_cells(cells: Cells, names: Iterable[str], factor: float) -> None:
    """Each keeps its unit. A blank or unknown amount stays so."""
    for name in names:
        if cells.get(name, NA) not in (NA, UNKNOWN):
            parts = map(split_number, cells[name].split(";"))
            cells[name] = "; ".join(f"{number_text(value * factor)} {unit}".strip() for value, unit in parts)


def _counts_time(row: Row) -> bool:
    """A factor per hour or per day is a rate, and a year gets no longer with production."""
    activity = row.cells.get("inputs", {}).get("activity", NA)
    if row.text("method") != "emission_factor" or activity in (NA, UNKNOWN):
        return False
    return parse_unit(split_number(activity)[1], row.context.programme).is_like("hr")


def _scale(draft: Draft, change: Values) -> None:
    plant, factor = draft.plant, change.need("production") / 100
    for sheet, names in _SCALED_FIELDS.items():
        for row in plant.rows(sheet):
            scale_cells(row.cells, names, factor)
    kept = defaultdict(list)
    for row in plant.rows("estimates"):
        if row.text("method") in _SCALED_INPUTS and not _counts_time(row):
            scale_cells(row.cells.get("inputs", {}), _SCALED_INPUTS[row.text("method")], factor)
        else:
            title = "Emission factor per unit of time" if _counts_time(row) else method_of(row).title
            kept[title].append(f"{row.text('pollutant') or row.text('cas')} at {row.text('source')}")
    for title, estimates in kept.items():
        draft.note(f"Not scaled with production ({title.lower()})", estimates)
    draft.note("Not scaled with production (leak survey)", (row.text("source") for row in plant.rows("leak_survey")))
    draft.note(
        "Not scaled with production (heat transfer fluid)", (row.text("fluid") for row in plant.rows("ghg_fluids"))
    )


SCALE_PRODUCTION = ChangeKind(
    "scale_production",
    "Scale production",
    "Multiplies all usage and its fates, activities, wafers and gas consumption. Factors, efficiencies and schedules "
    "stay, and so do figures that are not worked out from an amount, such as a stack test.",
    (
        Percent(
            "production",
            "Production, as a share of today's",
            required=True,
            positive=True,
            maximum=10_000,
            example="120",
            help="120 is a fifth more, and 80 a fifth less.",
        ),
    ),
    lambda change: f"Scale production to {percent(change, 'production')} of today's",
    _scale,
)

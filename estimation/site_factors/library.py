"""Which factor, and which use per wafer, holds for a chemical on a technology on a day."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from estimation.errors import InputError
from estimation.fields import NA
from estimation.fields.plain import squash
from estimation.lists import grouped
from estimation.numbers import format_number
from estimation.plant import Plant, RecordError, needed
from estimation.records.declaration import Row
from estimation.site_factors.records import check_conserves_mass, dates_are_in_order, names_one_pathway
from estimation.site_factors.tested import pathway_of, result_of
from estimation.substances import Substance
from estimation.trace import Block, Step

_A_DAY = datetime.timedelta(days=1)
# A factor typed from a test is rounded, to as few as two figures.
_ROUNDING = 0.05


class Factor(NamedTuple):
    value: float
    includes_controls: bool
    steps: Block
    # For one that includes controls, the factor before them, where that is known.
    unabated: float | None = None


def is_not_used(row: Row) -> bool:
    return row.cells.get("factor") == NA


def starts_on(row: Row) -> datetime.date:
    return _optional(row, "effective_from") or datetime.date.min


def ends_before(row: Row) -> datetime.date:
    last = _optional(row, "effective_to") if "effective_to" in row.fields else None
    return last + _A_DAY if last else datetime.date.max


def in_effect(versions: Iterable[Row], day: datetime.date) -> Row | None:
    """The version that took effect last, unless it has ended. One that it replaced does not come back."""

    def order(row: Row) -> tuple[datetime.date, int]:
        return starts_on(row), needed(row, "revision") if "revision" in row.fields else 1

    begun = sorted((row for row in versions if starts_on(row) <= day), key=order)
    if len(begun) > 1 and order(begun[-1]) == order(begun[-2]):
        first, second = begun[-2:]
        message = f"{first.kind.title} {first.label} and {second.label} take effect together. Date one, or remove it."
        raise RecordError(message, "effective_from", second, "factors_overlap")
    return begun[-1] if begun and day < ends_before(begun[-1]) else None


class Chemical:
    """What the library says of one chemical put to one use. A named use comes before any, then a named technology."""

    def __init__(self, plant: Plant, substance: Substance, use: str) -> None:
        self.substance, self.use = substance, squash(use)
        self.pollutants: dict[str, Substance] = {}
        self.factors: list[Row] = []
        self.other_uses: dict[str, None] = {}
        self._factors: dict[tuple[str, str, str], list[Row]] = defaultdict(list)
        for row in _by_precursor(plant, "site_factors").get(substance.key, ()):
            if squash(row.text("use")) not in ("", self.use):
                self.other_uses[row.text("use")] = None
                continue
            pollutant = pathway_of(plant, row)[1]
            self.pollutants[pollutant.key] = substance if pollutant.key == substance.key else pollutant
            self.factors.append(row)
            self._factors[pollutant.key, squash(row.text("use")), row.text("technology")].append(row)
        self.wafer_uses = [
            row
            for row in _by_precursor(plant, "wafer_use").get(substance.key, ())
            if squash(row.text("use")) in ("", self.use)
        ]

    def factor_row(self, pollutant: str, technology: str, day: datetime.date) -> Row | None:
        scopes = ((pollutant, use, scope) for use in (self.use, "") for scope in (technology, ""))
        return next(filter(None, (in_effect(self._factors.get(scope, ()), day) for scope in scopes)), None)

    def wafer_use_row(self, technology: str, day: datetime.date) -> Row | None:
        own = [row for row in self.wafer_uses if row.text("technology") == technology]
        found = (in_effect((row for row in own if squash(row.text("use")) == use), day) for use in (self.use, ""))
        return next(filter(None, found), None)

    def has_begun(self, pollutant: str, day: datetime.date) -> bool:
        """Whether the library knew by this day that the chemical gives this pollutant."""
        versions = (row for scope, rows in self._factors.items() if scope[0] == pollutant for row in rows)
        return any(starts_on(row) <= day for row in versions)


def chemical_of(plant: Plant, substance: Substance, use: str) -> Chemical:
    return plant.once(("chemical", substance.key, squash(use)), lambda: Chemical(plant, substance, use))


def use_of(plant: Plant, usage: Row) -> str:
    """The use that a usage row's material is put to at its source. Empty where none is named."""
    rows = plant.rows_where("material_uses", "material", usage.text("material"))
    for source in (usage.text("source"), ""):
        named = [row for row in rows if row.text("source") == source]
        if len({squash(row.text("use")) for row in named}) > 1:
            raise RecordError(f"{named[0].label} is given two uses. Keep one.", "use", named[-1])
        if named:
            known = plant.once("uses", lambda: {squash(row.text("use")) for row in plant.rows("site_factors")})
            if squash(named[0].text("use")) not in known:
                message = "No factor in the library is for this use, so it has no effect. Check its spelling."
                plant.warn("use_names_nothing", named[0], message, "use")
            return str(named[0].text("use"))
    return ""


def check_chemical_names(plant: Plant) -> None:
    """A misspelt chemical would lose its by-products without a word."""
    held = {plant.substance_of(row, "substance").key for row in plant.rows("components")}
    for row in plant.rows("site_factors"):
        substance = plant.substance_of(row, "precursor")
        if not (substance.is_classified or substance.key in held or row.need("other_site")):
            message = f"{substance.name} is not in our table and no material holds it, so this has no effect. Check it."
            plant.warn("factor_names_nothing", row, message, "precursor")


def check_tests_are_in_library(plant: Plant, chemical: Substance) -> None:
    """A by-product that was measured but has no factor would have no line, and so pass for zero."""
    tests = _by_precursor(plant, "tool_tests").get(chemical.key, [])
    listed = {pathway_of(plant, row)[1].key for row in _by_precursor(plant, "site_factors").get(chemical.key, [])}
    for test in tests:
        pollutant = pathway_of(plant, test)[1]
        if pollutant.key not in listed | {chemical.key}:
            message = (
                f"The factor library has nothing for {chemical.name} to {pollutant.name}, so none is estimated. "
                "Add this test to the library from its page."
            )
            plant.warn("tool_test_not_in_library", test, message, "pollutant")


def factor_of(plant: Plant, row: Row) -> Factor:
    """The figure of one version. Raises `RecordError`."""

    def read() -> Factor:
        try:
            return _read(plant, row)
        except RecordError:
            raise
        except InputError as error:
            raise RecordError(f"Site factor {row.label}: {error.message}", error.field, row) from None

    return plant.once(("site factor", row.label), read)


def _read(plant: Plant, row: Row) -> Factor:
    names_one_pathway(row)
    dates_are_in_order(row)
    includes_controls, steps = row.need("includes_controls"), list[Step]()
    if row.has("test") and not row.cells.get("factor"):
        value, test_steps = _from_test(plant, row)
        steps += test_steps
    else:
        value = row.need("factor")
        if row.has("test"):
            _compare_with_test(plant, row, value)
    check_conserves_mass(row, value)
    if value > 1:
        plant.warn("factor_above_one", row, "This emits more than is used. Check that it is no percentage.", "factor")
    if row.need("other_site"):
        message = "This is another site's figure, with that site's controls. Replace it with a test of your own tools."
        plant.warn("factor_from_other_site", row, message, "other_site")
    facts = (
        f"version {row.text('revision')}",
        f"from {row.text('effective_from')}" if row.has("effective_from") else "",
        f"rated {row.text('rating')}",
        "includes controls" if includes_controls else "before controls",
        "another site's figure" if row.need("other_site") else "",
        f"approval: {row.text('approval')}" if row.has("approval") else "",
    )
    label = ", ".join(filter(None, ("Factor", row.text("technology") or "site-wide", row.text("use"))))
    origin = row.text("citation") or (f"Tool test {row.text('test')}" if row.has("test") else "Factor library")
    steps.append(Step("input", label, "; ".join(filter(None, facts)), value, "", origin))
    return Factor(value, includes_controls, tuple(steps), _unabated(plant, row, value) if includes_controls else None)


def _unabated(plant: Plant, row: Row, abated: float) -> float | None:
    """Known where the factor is its tool test's abated one, give or take rounding."""
    try:
        if not (row.has("test") and math.isclose(abated, _from_test(plant, row)[0], rel_tol=_ROUNDING)):
            return None
    except InputError:
        return None
    return max(result_of(plant, plant.record("tool_tests", row.text("test"))).factor, abated)


def _from_test(plant: Plant, row: Row) -> tuple[float, Block]:
    test = plant.record("tool_tests", row.text("test"))
    if [one.key for one in pathway_of(plant, test)] != [one.key for one in pathway_of(plant, row)]:
        raise InputError(f"Tool test {test.label} is of another chemical or pollutant.", "test")
    tested = result_of(plant, test)
    if not row.need("includes_controls"):
        return tested.factor, tested.trace
    if tested.abated_factor is None:
        raise InputError(f"Tool test {test.label} has no removal efficiency, so it gives no abated factor.", "test")
    return tested.abated_factor, tested.trace


def _compare_with_test(plant: Plant, row: Row, value: float) -> None:
    try:
        tested = _from_test(plant, row)[0]
    except InputError as error:
        plant.warn("factor_differs_from_test", row, f"It cannot be checked against its test. {error.message}", "test")
        return
    if not math.isclose(value, tested, rel_tol=_ROUNDING):
        message = f"Its tool test now gives {format_number(tested)}. The library's {format_number(value)} is used."
        plant.warn("factor_differs_from_test", row, message, "factor")


def _by_precursor(plant: Plant, sheet: str) -> dict[str, list[Row]]:
    return plant.once(
        ("by precursor", sheet),
        lambda: grouped(plant.rows(sheet), lambda row: plant.substance_of(row, "precursor").key),
    )


def _optional(row: Row, name: str) -> Any:
    return needed(row, name) if row.is_filled(name) else None

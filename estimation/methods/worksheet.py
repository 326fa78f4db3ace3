"""The scratch pad of one calculation. Reading an input writes it into the trace."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from estimation.context import Context
from estimation.errors import InputError
from estimation.fields import NA, Cells, Field, Quantity, Series, Table
from estimation.trace import Kind, Step
from estimation.units import Measure
from estimation.values import Values

if TYPE_CHECKING:
    from estimation.methods.declaration import Output


class Inherited(NamedTuple):
    """A value that an estimate takes from another record, as text, and which record that is."""

    text: str
    source: str


Inherit = Callable[[str], Inherited | None]


class Result(NamedTuple):
    value: float
    unit: str
    label: str


class Worksheet(Values):
    """`sheet["flow"]` is that input as a number in its working unit; `need` and `optional` give it as parsed."""

    def __init__(
        self,
        fields: Mapping[str, Field],
        cells: Cells,
        context: Context,
        inherit: Inherit | None = None,
        *,
        citation: str = "",
        outputs: Iterable["Output"] = (),
    ) -> None:
        super().__init__(fields, cells, context)
        self.citation = citation
        self.steps: list[Step] = []
        self.results: dict[str, Result] = {}
        # The operating time behind a rate, where there was one.
        self.hours: float | None = None
        self._inherit = inherit
        self._declared = {output.name: output for output in outputs}
        self._prefix = ""

    def __getitem__(self, name: str) -> Any:
        value, field = self.need(name), self.fields[name]
        if isinstance(value, Measure) and isinstance(field, Quantity):
            return value.to(field.working_unit(value.unit)) if field.units else value.value
        return value

    def inherited(self, key: str) -> Inherited | None:
        return self._inherit(key) if self._inherit else None

    def assume(self, name: str, text: str, source: str) -> None:
        """Stand in for a blank input with a default that depends on other inputs. Call it before reading that input."""
        if not self.is_filled(name):
            self._parsed[name] = self._record("default", self.fields[name], text, source)

    def rows(self, name: str) -> list["Worksheet"]:
        """A worksheet for each row of a table input, writing into this trace."""
        table = self.fields[name]
        assert isinstance(table, Table)
        sheets = []
        for number, cells in enumerate(self.need(name), start=1):
            sheet = Worksheet({column.name: column for column in table.columns}, cells, self.context)
            sheet.steps, sheet._prefix, sheet.citation = self.steps, f"Row {number}: ", self.citation
            sheets.append(sheet)
        return sheets

    def step(self, label: str, equation: str, value: float, unit: str = "", source: str = "") -> float:
        if not math.isfinite(value):
            raise OverflowError
        self.steps.append(Step("equation", self._prefix + label, equation, value, unit, source))
        return value

    def output(
        self, name: str, equation: str, value: float, source: str = "", *, unit: str = "", label: str = ""
    ) -> float:
        """Give a result, in its declared unit. An output that is not declared (one for each gas) names its own."""
        if declared := self._declared.get(name):
            unit, label = unit or declared.unit, label or declared.label
        self.results[name] = Result(value, unit, label or name)
        return self.step(label or name, equation, value, unit, source or self.citation)

    def note(self, text: str, source: str = "") -> None:
        self.steps.append(Step("note", "Note", text, source=source))

    def warn(self, text: str) -> None:
        self.steps.append(Step("warning", "Warning", text))

    @property
    def warnings(self) -> list[str]:
        return [step.text for step in self.steps if step.kind == "warning"]

    def output_mass(self, equation: str, value: float, *, as_rate: bool, source: str = "") -> float | None:
        """Give `annual`, or `rate` and with an operating time `annual` too.

        Returns what turns `value` into the period's mass, or None for a rate with no operating time.
        """
        if not as_rate:
            self.output("annual", equation, value, source)
            return 1.0
        self.output("rate", equation, value, source)
        if (hours := self.operating_hours()) is not None:
            self.output("annual", "rate × operating time", value * hours, source)
        return hours

    def operating_hours(self) -> float | None:
        """The time to multiply a rate by. Call it after reading the rate's own inputs.

        A rate per day is held per 24 hours, which is wrong for a source that runs one shift. So on such
        a source the rate and the time must both be in days, or neither.
        """
        per_day = any(
            # A speed, such as a weather station's wind run in km/day, says nothing of the working day.
            isinstance(value, Measure) and value.unit.in_days and value.unit.bottom and not value.is_like("m/s")
            for parsed in self._parsed.values()
            for value in (parsed if isinstance(parsed, list) else [parsed])
        )
        if per_day and (days := self.inherited("source.days")):
            self.assume("hours", *days)
        time = self.need("hours") if self._inherit else self.optional("hours")
        if time is None:
            return None
        shift = self.inherited("source.part_day")
        if shift and per_day != time.unit.in_days:
            unit = "day" if per_day else "hr"
            raise InputError(
                f"This source runs {shift.text} hours a day, so a rate per {unit} needs the time in {unit} too.",
                "hours",
            )
        if per_day and not time.unit.in_days:
            if not self.inherited("source.hours"):
                self.warn("A rate per day is spread over 24 hours. For a shorter day, give the time in days.")
            else:
                self.note("A rate per day is spread over 24 hours.")
        elif time.unit.in_days and not per_day and not self.inherited("source.hours"):
            self.warn("A day is taken as 24 operating hours. For a shorter day, give the time in hours.")
        hours: float = time.to("hr")
        self.hours = hours * float(shift.text) / 24 if shift and per_day else hours
        return hours

    def _read(self, field: Field) -> Any:
        cell = self.cells.get(field.name)
        if cell and cell != NA:
            value = super()._read(field)
            return value if isinstance(field, Table) else self._record("input", field, cell, "")
        if field.inherits and (found := self.inherited(field.inherits)):
            return self._record("default", field, *found)
        return self._record("default", field, field.default, field.default_source) if field.default else None

    def _record(self, kind: Kind, field: Field, text: str, source: str) -> Any:
        try:
            value = field.parse(text, self.context)
        except InputError as error:
            raise InputError(f"{source}: {error.message}" if source else error.message, field.name) from None
        shown = value[0] if isinstance(field, Series) and len(value) == 1 else value
        number, unit = None, ""
        if isinstance(shown, Measure) and isinstance(field, Quantity):
            # A working unit would relabel actual or wet gas as dry standard, which only the method can convert.
            unit = shown.unit.name if shown.unit.basis and field.units else field.working_unit(shown.unit)
            number = shown.to(unit)
        elif isinstance(shown, float | int) and not isinstance(shown, bool):
            number, unit = shown, field.unit_hint(self.context)
        self.steps.append(Step(kind, self._prefix + field.label, field.display(text), number, unit, source))
        return value

"""The estimates that are emission factors or material balances, as formulas."""

from collections.abc import Callable

from estimation.errors import UnitError
from estimation.inheritance import Inheritance
from estimation.methods.amounts import is_rate, is_volume
from estimation.plant import Plant
from estimation.records.estimates import method_of
from estimation.releases import Release
from estimation.units import Measure, parse_unit
from reporting.workbooks.formulas import HUNDRED, ONE, Formula, Inputs, Workings, added


class _Estimate:
    def __init__(self, plant: Plant, inputs: Inputs, tab: Workings, line: Release) -> None:
        row = line.row
        self.inputs, self.tab, self.owner = inputs, tab, row.label
        inheritance = Inheritance(plant, row, line.substance)
        self.sheet = method_of(row).run(row.cells.get("inputs", {}), plant.context, inheritance)

    def typed(self, name: str) -> Formula:
        """An input as it was given, with the record that it was taken from, if any."""

        def write() -> Formula:
            value, label = self.sheet.need(name), self.sheet.fields[name].label
            source = next((step.source for step in self.sheet.steps if step.label == label), "")
            figure, unit = (value.value, value.unit.name) if isinstance(value, Measure) else (value, "%")
            return self.tab.add(self.owner, label, figure, unit, source)

        return self.tab.once((self.owner, name), write)

    def in_unit(self, name: str, unit: str) -> Formula:
        return self.typed(name) * self.inputs.conversion(self.sheet.need(name).unit, unit)

    def over_period(self, mass: Formula) -> Formula:
        """`mass` is per hour if the method gave a rate."""
        if "rate" not in self.sheet.results:
            return self.tab.add(self.owner, "Mass in the period", mass, self.inputs.mass)
        hourly = self.tab.add(self.owner, "Emission rate", mass, f"{self.inputs.mass}/hr")
        return self.tab.add(self.owner, "Mass in the period", hourly * self.in_unit("hours", "hr"), self.inputs.mass)

    def emission_factor(self) -> Formula:
        sheet, inputs = self.sheet, self.inputs
        factor: Measure = sheet.need("factor")
        mass, per, unit = factor.unit.top, factor.unit.bottom, sheet.need("activity").unit
        assert mass is not None
        assert per is not None
        wanted = per.per(parse_unit("hr")) if "rate" in sheet.results else per
        activity = self.typed("activity")
        if unit.dimension == wanted.dimension:
            activity = activity * inputs.conversion(unit, wanted)
        else:
            name = (
                "density"
                if any(step.label == sheet.fields["density"].label for step in sheet.steps)
                else "heat_content"
            )
            ratio: Measure = sheet.need(name)
            top, bottom = ratio.unit.top, ratio.unit.bottom
            if top is None or bottom is None:
                raise UnitError(f"{ratio.unit.name} is not one unit per another.")
            is_times = per.dimension == top.dimension
            given, gives = (bottom, top) if is_times else (top, bottom)
            activity = activity * inputs.conversion(unit, given.per(parse_unit("hr")) if per is not wanted else given)
            cell = self.typed(name)
            activity = (activity * cell if is_times else activity / cell) * inputs.conversion(gives, per)
        activity = self.tab.add(self.owner, "Activity in the factor's unit", activity, wanted.name)
        return self.over_period(self.typed("factor") * activity * inputs.conversion(mass, inputs.mass))

    def _amount(self, name: str, *, by_volume: bool) -> Formula:
        inputs, measure = self.inputs, self.sheet.need(name)
        amount = self.in_unit(name, (inputs.volume if is_volume(measure) else inputs.mass) + "/hr" * is_rate(measure))
        if is_volume(measure) == by_volume:
            return amount
        density = self.in_unit("density", inputs.per_volume)
        return amount / density if by_volume else amount * density

    def material_balance(self) -> Formula:
        by_volume = not self.sheet.has("weight_percent")
        net = self._amount("material_in", by_volume=by_volume)
        if self.sheet.optional("material_out"):
            net = net - self._amount("material_out", by_volume=by_volume)
        if by_volume:
            return self.over_period(net * self.in_unit("concentration", self.inputs.per_volume))
        return self.over_period(net * self.typed("weight_percent") / HUNDRED)

    def stream_balance(self) -> Formula:
        masses = []
        for name, stream in (("material_in", "in"), ("product", "product"), ("waste", "waste")):
            if amount := self.sheet.optional(name):
                by_volume = is_volume(amount)
                content = self.in_unit(f"concentration_{stream}", self.inputs.per_volume if by_volume else "%")
                masses.append(self._amount(name, by_volume=by_volume) * content / (ONE if by_volume else HUNDRED))
        return self.over_period(masses[0] - added(masses[1:]) if masses[1:] else masses[0])


_FORMULAS: dict[str, Callable[[_Estimate], Formula]] = {
    "emission_factor": _Estimate.emission_factor,
    "material_balance": _Estimate.material_balance,
    "stream_balance": _Estimate.stream_balance,
}


def estimate_formula(plant: Plant, inputs: Inputs, tab: Workings, line: Release) -> Formula | None:
    write = _FORMULAS.get(line.method)
    return write(_Estimate(plant, inputs, tab, line)) if write else None

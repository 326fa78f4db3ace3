"""An amount of a material, by mass or by volume as the arithmetic needs it."""

from estimation.composition import Content
from estimation.errors import InputError
from estimation.methods.amounts import check_density_fits, content_fits
from estimation.methods.gas import MOLAR_VOLUME_FT3
from estimation.plant import RecordError, needed
from estimation.records.declaration import Row
from estimation.trace import Step
from estimation.units import Measure, Unit, bases_agree, parse_unit


class Stream:
    """The density is asked for only when it is needed, and `density_step` then says which was used."""

    __slots__ = ("amount", "density_step", "field", "is_volume", "material")

    def __init__(self, amount: Measure, material: Row, field: str) -> None:
        self.amount = amount
        self.material = material
        self.field = field
        self.is_volume = amount.is_like("L")
        if not (self.is_volume or amount.is_like("kg")):
            raise InputError(f"An amount in {amount.unit.name} is neither a mass nor a volume.", field)
        self.density_step: Step | None = None

    def kg(self) -> float:
        return self.amount.si * self._density().si if self.is_volume else self.amount.si

    def m3(self) -> float:
        return self.amount.si if self.is_volume else self.amount.si / self._density().si

    def basis_for(self, content: Content) -> float:
        """kg or m³, whichever `content` is a share of."""
        if content.volume is None:
            return self.kg()
        if not self.is_volume:
            check_density_fits(content.volume.unit, self._density(), self.field)
        elif not content_fits(self.amount.unit, content.volume):
            advice = "as a gas volume in scf" if content.volume.unit.basis else "as a liquid volume"
            raise InputError(
                f"The content of {self.material.label} on Form E does not fit an amount in {self.amount.unit.name}. "
                f"Give the amount {advice}, or by mass.",
                self.field,
            )
        return self.m3()

    def density_step_for(self, content: Content) -> Step | None:
        """The density behind `basis_for(content)`, where that had to pass between mass and volume."""
        return self.density_step if self.is_volume != content.by_volume else None

    def _density(self) -> Measure:
        unit, known = self.amount.unit, self.material.derived
        key = f"density for {unit.name}"
        if key not in known:  # Thousands of rows ask for the same one.
            known[key] = _find_density(self.material, unit)
        density: Measure
        density, self.density_step = known[key]
        return density


def _find_density(material: Row, unit: Unit) -> tuple[Measure, Step]:
    source = f"Form E, {material.label}"
    is_standard_gas = unit.basis and bases_agree(unit, parse_unit("ft3"))
    if is_standard_gas and not material.has("density") and material.has("molecular_weight"):
        value = material.need("molecular_weight").to("lb/lb-mole") / MOLAR_VOLUME_FT3
        step = Step("equation", "Density of the gas", "MW / 385.5", value, "lb/ft3", source)
        return Measure(value, parse_unit("lb/ft3")), step
    density: Measure = needed(material, "density")
    if unit.is_like("L"):
        try:
            check_density_fits(unit, density, "density")
        except InputError as error:
            raise RecordError(f"Material {material.label}: {error.message}", "density", material) from None
    return density, Step("input", "Density", material.text("density"), density.value, density.unit.name, source)

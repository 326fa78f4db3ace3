"""An amount of a material, by mass or by volume as the arithmetic needs it."""

from estimation.composition import Content
from estimation.errors import InputError
from estimation.methods.amounts import check_density_fits, content_fits
from estimation.methods.source_test import MOLAR_VOLUME_FT3
from estimation.plant import RecordError, needed
from estimation.records.declaration import Row
from estimation.trace import Step
from estimation.units import Measure, bases_agree, parse_unit


class Stream:
    """The density is asked for only when it is needed, and `density_step` then says which was used."""

    __slots__ = ("amount", "density_step", "field", "is_volume", "material")

    def __init__(self, amount: Measure, material: Row, field: str) -> None:
        self.amount = amount
        self.material = material
        self.field = field
        self.is_volume = amount.is_like("L")
        self.density_step: Step | None = None

    def kg(self) -> float:
        return self.amount.to("m3") * self._density().to("kg/m3") if self.is_volume else self.amount.to("kg")

    def m3(self) -> float:
        return self.amount.to("m3") if self.is_volume else self.amount.to("kg") / self._density().to("kg/m3")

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
        material, source = self.material, f"Form E, {self.material.label}"
        is_standard_gas = self.amount.unit.basis and bases_agree(self.amount.unit, parse_unit("ft3"))
        if is_standard_gas and not material.has("density") and material.has("molecular_weight"):
            value = material.need("molecular_weight").to("lb/lb-mole") / MOLAR_VOLUME_FT3
            self.density_step = Step("equation", "Density of the gas", "MW / 385.5", value, "lb/ft3", source)
            return Measure(value, parse_unit("lb/ft3"))
        density: Measure = needed(material, "density")
        if self.is_volume:
            try:
                check_density_fits(self.amount.unit, density, "density")
            except InputError as error:
                raise RecordError(f"Material {material.label}: {error.message}", "density", material) from None
        self.density_step = Step("input", "Density", material.text("density"), density.value, density.unit.name, source)
        return density

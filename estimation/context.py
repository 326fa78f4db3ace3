"""What the reading of a typed value depends on."""

from dataclasses import dataclass

US = "us"
AUSTRALIA = "au"
PROGRAMMES = {US: "United States (calendar year)", AUSTRALIA: "Australia, NPI (July to June)"}


@dataclass(frozen=True, slots=True)
class Context:
    """The programme and reporting year of an inventory. A calculator has no year."""

    programme: str = US
    year: int | None = None

    @property
    def is_metric(self) -> bool:
        return self.programme == AUSTRALIA

    @property
    def mass_unit(self) -> str:
        """The unit of the masses in traces and messages."""
        return "kg" if self.is_metric else "lb"


CALCULATOR = Context()

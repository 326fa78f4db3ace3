"""What a method declares, and how one is run."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property

from estimation.context import CALCULATOR, Context
from estimation.errors import InputError
from estimation.fields import Cells, Field, Quantity
from estimation.methods.worksheet import Inherit, Worksheet

MATERIAL_BALANCE = "Material balance"
SOURCE_TEST = "Source test"
EMISSION_FACTOR = "Emission factor"
ENGINEERING = "Engineering calculation"
ENTERED = "Entered directly"

EIIP = "EIIP Volume II, Chapter 6"
EIIP_FAMILY = "Air emissions (EIIP)"


@dataclass(frozen=True)
class Output:
    """A result, and the unit in which the equation gives it. A pure number has none."""

    name: str
    label: str
    unit: str = ""


@dataclass(frozen=True)
class AsEstimate:
    """How a method's outputs become releases when it is a source's estimate in an inventory."""

    technique: str
    _: KW_ONLY
    # Output name to medium. An empty medium is the one chosen on the estimate, from `media`.
    outputs: Mapping[str, str] = field(default_factory=lambda: {"annual": ""})
    media: tuple[str, ...] = ("air",)
    # Leaks and spills never reach the source's ducts and controls.
    fugitive: bool = False
    # Each estimate is an event or a piece of equipment of its own, so two never count one release twice.
    additive: bool = False
    # The input that Form F prints as the emission factor.
    factor_input: str = ""


@dataclass(frozen=True, eq=False)
class Method:
    id: str
    title: str
    _: KW_ONLY
    summary: str
    citation: str
    equations: tuple[str, ...]
    inputs: tuple[Field, ...]
    outputs: tuple[Output, ...]
    calculate: Callable[[Worksheet], None]
    # Inputs that work, for the calculator page and the manual.
    example: Mapping[str, object]
    family: str = EIIP_FAMILY
    position: int = 100
    as_estimate: AsEstimate | None = None

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {item.name: item for item in self.inputs}

    @cached_property
    def estimate_inputs(self) -> tuple[Field, ...]:
        return tuple(item for item in self.inputs if not item.calculator_only)

    def run(self, cells: Cells, context: Context = CALCULATOR, inherit: Inherit | None = None) -> Worksheet:
        """Work through the method on cleaned cells. Raises `InputError`, naming the input at fault."""
        sheet = Worksheet(self.fields, cells, context, inherit, citation=self.citation, outputs=self.outputs)
        try:
            self.calculate(sheet)
        except (OverflowError, ZeroDivisionError):
            raise InputError("These inputs give no finite result. Check their sizes and units.") from None
        return sheet


HOURS = Quantity(
    "hours",
    "Operating time",
    ("hr",),
    bare="hr",
    maximum=8784,
    example="1760 hr",
    inherits="source.hours",
    yearly=True,
    help="In the reporting period. It turns a rate into a mass.",
)
RATE = Output("rate", "Emission rate", "lb/hr")
ANNUAL = Output("annual", "Mass in the reporting period", "lb")
RATE_KG, ANNUAL_KG = replace(RATE, unit="kg/hr"), replace(ANNUAL, unit="kg")
MOLECULAR_WEIGHT = Quantity(
    "molecular_weight",
    "Molecular weight",
    ("lb/lb-mole",),
    bare="g/mol",
    minimum=1,
    example="32",
    inherits="substance.molecular_weight",
)

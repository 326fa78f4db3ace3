"""The standard conditions at which volumes of gas are stated."""

from estimation.units import convert

MOLAR_VOLUME_FT3 = 385.5  # per lb-mole at 68 °F and 1 atm
STANDARD_KELVIN = convert(68, "degF", "K")
NORMAL_KELVIN = convert(0, "degC", "K")

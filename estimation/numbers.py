"""Reading typed numbers, and the one place where figures are rounded for display."""

import math
import re

from estimation.errors import InputError, quoted

# Far past any real quantity, and small enough that no product of inputs overflows.
LARGEST = 1e18
SMALLEST = 1e-30

_PLAIN_NUMBER = re.compile(r"[0-9]{1,15}(?:\.[0-9]{1,15})?")
_GROUPED = r"[1-9][0-9]{0,2}(?P<gap>[, \u00a0\u202f\u2009])[0-9]{3}(?:(?P=gap)[0-9]{3})*(?![0-9])"
_LEADING_NUMBER = re.compile(
    rf"(?P<sign>[-+−]?)(?P<digits>(?:{_GROUPED}|[0-9]+)(?:\.[0-9]*)?|\.[0-9]+)"
    r"(?:(?:[eE]|\s*[x×*]\s*10\^)(?P<exponent>[-+−]?[0-9]{1,3})(?![0-9]))?"
)


def split_number(text: str) -> tuple[float, str]:
    """The number that `text` starts with, and whatever follows it."""
    text = text.strip()
    if _PLAIN_NUMBER.fullmatch(text):
        return float(text), ""
    match = _LEADING_NUMBER.match(text)
    if not match:
        raise InputError(f"{quoted(text)} is not a number. Type digits, such as 1,250 or 6.0E-6.")
    rest = text[match.end() :]
    if re.match(r"[,.][0-9]", rest):
        raise InputError(
            f"{quoted(text)} can be read in more than one way. "
            "Use a point for decimals (1.5) and commas only between thousands (1,500)."
        )
    digits = re.sub(r"[^0-9.]", "", match["digits"])
    value = float(f"{match['sign']}{digits}e{match['exponent'] or 0}".replace("−", "-"))
    if abs(value) > LARGEST or (abs(value) < SMALLEST and digits.strip("0.")):
        raise InputError(f"{quoted(text)} is too large or too small to be a real figure. Check the exponent.")
    return value + 0.0, rest.strip()  # Adding zero turns -0.0 into 0.0.


def parse_number(text: str) -> float:
    value, rest = split_number(text)
    if rest:
        raise InputError(f"{quoted(text)} is not a plain number. Type digits only, with no unit.")
    return value


def format_number(value: float | None, digits: int = 4, *, grouped: bool = True) -> str:
    """Round to `digits` significant figures, but never drop a digit before the point."""
    if value is None:
        return ""
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e15:
        mantissa, exponent = f"{value:.{digits - 1}E}".split("E")
        return f"{mantissa.rstrip('0').rstrip('.')}E{int(exponent)}"
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    text = f"{value:{',' if grouped else ''}.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def number_text(value: float) -> str:
    """A number as text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0")

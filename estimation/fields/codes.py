"""Fields that hold codes and names of other things. Codes are text: their leading zeros matter."""

import re
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

from estimation.context import Context
from estimation.errors import InputError, quoted
from estimation.fields.base import Field


def parse_cas(text: str) -> str:
    """A CAS registry number with its dashes and no padding, once its check digit holds."""
    tidy = re.sub(r"\s+", "", re.sub("[‐‑‒–—−]", "-", text))
    digits = tidy.replace("-", "").lstrip("0")
    if not re.fullmatch(r"[0-9]+-[0-9]{2}-[0-9]|[0-9]+", tidy) or not 5 <= len(digits) <= 10:
        raise InputError(f"{quoted(text)} is not a CAS number. Type one such as 67-63-0, or leave it blank.")
    check = sum(position * int(digit) for position, digit in enumerate(reversed(digits[:-1]), start=1)) % 10
    if check != int(digits[-1]):
        raise InputError(
            f"{quoted(text)} fails the CAS check digit, so a digit is wrong or two are swapped. "
            "Copy it again from the safety data sheet."
        )
    return f"{digits[:-3]}-{digits[-3:-1]}-{digits[-1]}"


def scc_with_dashes(scc: str) -> str:
    return f"{scc[0]}-{scc[1:3]}-{scc[3:6]}-{scc[6:]}" if len(scc) == 8 and scc.isdigit() else scc


@dataclass(frozen=True, eq=False)
class _Code(Field):
    def canonical(self, text: str, context: Context) -> str:
        return str(self.parse(text, context))


@dataclass(frozen=True, eq=False)
class Cas(_Code):
    def parse(self, cell: str, context: Context) -> str:
        return parse_cas(cell)


@dataclass(frozen=True, eq=False)
class Scc(_Code):
    """A source classification code, stored without dashes. It need not be in our list, which is partial."""

    def parse(self, cell: str, context: Context) -> str:
        digits = re.sub(r"[-–\s]", "", cell)
        if not re.fullmatch(r"[0-9]{8}|[0-9]{10}", digits):
            raise InputError(f"{quoted(cell)} is not an SCC. Pick one from the list, or type one such as 3-13-065-01.")
        return digits

    def display(self, cell: str) -> str:
        return scc_with_dashes(cell)


@dataclass(frozen=True, eq=False)
class ControlCode(_Code):
    """An EIS control measure code. AIRS wrote these with leading zeros (099); EIS does not."""

    def parse(self, cell: str, context: Context) -> str:
        if not re.fullmatch(r"[0-9]{1,4}", cell):
            raise InputError(f"{quoted(cell)} is not a control code. Pick one from the list, such as 141.")
        return str(int(cell))


@dataclass(frozen=True, eq=False)
class SubstanceName(Field):
    """A substance by name, synonym or CAS number. One that no table has is taken, with a warning later."""

    takes_answers: ClassVar[bool] = False

    def parse(self, cell: str, context: Context) -> str:
        return cell

    def canonical(self, text: str, context: Context) -> str:
        return parse_cas(text) if re.fullmatch(r"[-0-9]+", text) else text.replace("\n", " ")


@dataclass(frozen=True, eq=False)
class Reference(Field):
    """The ID of a record on another sheet of the same inventory."""

    sheet: str
    _: KW_ONLY
    max_length: int = 60

    takes_answers: ClassVar[bool] = False

    def parse(self, cell: str, context: Context) -> str:
        return cell

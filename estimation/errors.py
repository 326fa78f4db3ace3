"""Errors that a user can mend. Each says what to type, and where."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

WHOLE_RECORD = "non_field_errors"


class InputError(ValueError):
    """One bad value. `field` is empty until some caller knows where the value came from."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.field = field


class MissingInputError(InputError):
    """A value that a figure needs is blank or unknown. The record may be saved; its figure cannot be made."""


class UnitError(InputError):
    """A unit is unknown, ambiguous or of the wrong kind."""


class InvalidInputsError(ValueError):
    """Every bad value of one form, request or row, by field name."""

    def __init__(self, errors: Mapping[str, list[str]]) -> None:
        self.errors = dict(errors)
        super().__init__("; ".join(f"{name}: {' '.join(messages)}" for name, messages in errors.items()))


class ErrorCollector:
    """Gathers the errors of many fields, so that the user sees them all at once."""

    def __init__(self) -> None:
        self.errors: dict[str, list[str]] = {}

    def add(self, field: str, message: str) -> None:
        self.errors.setdefault(field or WHOLE_RECORD, []).append(message)

    @contextmanager
    def at(self, field: str = "") -> Iterator[None]:
        """File any input error under `field`; the errors of a nested form go under `field.name`."""
        try:
            yield
        except InputError as error:
            self.add(field or error.field, error.message)
        except InvalidInputsError as nested:
            for name, messages in nested.errors.items():
                self.errors.setdefault(f"{field}.{name}" if field else name, []).extend(messages)

    def raise_any(self) -> None:
        if self.errors:
            raise InvalidInputsError(self.errors)


def quoted(text: object) -> str:
    """A user's value inside a message, cut short so that the advice stays in sight."""
    shown = str(text)
    return f"“{shown[:60]}…”" if len(shown) > 60 else f"“{shown}”"

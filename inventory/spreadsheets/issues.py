"""What a reader has to say about a file: errors, which stop an import, and notices, which do not."""

from typing import NamedTuple

from estimation.errors import InputError, quoted

ERROR = "error"
NOTICE = "notice"
MOST_ERRORS = 20_000


class Issue(NamedTuple):
    """`row` is as the spreadsheet numbers it, or 0. `question` names the option that would settle an ambiguity."""

    level: str
    sheet: str
    row: int
    column: str
    value: str
    message: str
    question: str = ""

    def __str__(self) -> str:
        place = [self.sheet, self.row and f"row {self.row}", self.column and f"column {self.column}"]
        if self.value and quoted(self.value) not in self.message:
            place.append(f"value {quoted(self.value)}")
        return ": ".join(filter(None, (", ".join(map(str, filter(None, place))), self.message)))


class UnreadableFileError(Exception):
    """Nothing more can be read from this file. The message is for the user."""

    def __init__(self, message: str, question: str = "") -> None:
        super().__init__(message)
        self.question = question


class AmbiguousError(InputError):
    """A value with two readings. The option named `question` says which is meant."""

    def __init__(self, message: str, question: str) -> None:
        super().__init__(message)
        self.question = question


class Issues:
    def __init__(self) -> None:
        self.errors: list[Issue] = []
        self.error_count = 0
        self._notices: dict[tuple[str, str, str], tuple[Issue, int]] = {}

    def error(
        self, sheet: str, message: str, row: int = 0, column: str = "", value: str = "", question: str = ""
    ) -> None:
        self.error_count += 1
        if len(self.errors) < MOST_ERRORS:
            self.errors.append(_issue(ERROR, sheet, row, column, value, message, question))

    def notice(
        self, sheet: str, message: str, row: int = 0, column: str = "", value: str = "", question: str = ""
    ) -> None:
        """One that repeats down a column is given once, at its first row."""
        key = sheet, column, message
        first, count = self._notices.get(key) or (_issue(NOTICE, sheet, row, column, value, message, question), 0)
        self._notices[key] = first, count + 1

    @property
    def notices(self) -> list[Issue]:
        return [
            issue._replace(message=f"{issue.message} ({count:,} rows in all.)") if count > 1 else issue
            for issue, count in self._notices.values()
        ]


def _issue(level: str, sheet: str, row: int, column: str, value: str, message: str, question: str) -> Issue:
    return Issue(level, printable(sheet), row, printable(column), printable(value), printable(message, 2000), question)


def printable(text: str, longest: int = 200) -> str:
    """Text from a file, fit for Postgres and a terminal."""
    return "".join(
        letter if letter.isprintable() else " " if letter.isspace() else "\ufffd" for letter in text[:longest]
    )

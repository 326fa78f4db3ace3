"""The parts of a document. All text in them is plain text, never markup."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Literal

from estimation.numbers import format_number


@dataclass(frozen=True, slots=True)
class Cell:
    """A table cell that is more than text. `detail` is a smaller second line; `value` is the unrounded number."""

    text: str
    detail: str = ""
    value: float | None = None
    link: str = ""
    strong: bool = False
    alert: bool = False


def figure(value: float | None, *, link: str = "", prefix: str = "", detail: str = "", strong: bool = False) -> Cell:
    if value is None:
        return Cell("–", detail)
    return Cell(prefix + format_number(value), detail, value, link, strong)


@dataclass(frozen=True, slots=True)
class Column:
    """`width` is its share of a printed table."""

    title: str
    width: float = 1
    numeric: bool = False


@dataclass
class Table:
    """A row of one cell in a wider table is a subheading. `blank_rows` are ruled lines to write on."""

    columns: Sequence[Column]
    rows: list[Sequence[Cell | str]] = field(default_factory=list)
    title: str = ""
    blank_rows: int = 0
    kind: ClassVar[str] = "table"

    @property
    def cells(self) -> list[list[Cell]]:
        rows = [[cell if isinstance(cell, Cell) else Cell(cell) for cell in row] for row in self.rows]
        return rows + [[Cell("")] * len(self.columns)] * self.blank_rows


@dataclass
class Fields:
    """Labelled blanks, `across` to a line."""

    pairs: Sequence[tuple[str, str]]
    title: str = ""
    across: int = 2
    kind: ClassVar[str] = "fields"


@dataclass
class Checklist:
    items: Sequence[tuple[str, bool]]
    title: str = ""
    kind: ClassVar[str] = "checklist"


@dataclass
class Paragraph:
    text: str
    tone: Literal["plain", "small", "warning"] = "plain"
    title: str = ""
    kind: ClassVar[str] = "paragraph"


@dataclass
class Figure:
    """`svg` is made by this product, with every user's text in it escaped. `description` is for screen readers."""

    svg: str
    description: str
    title: str = ""
    kind: ClassVar[str] = "figure"


Block = Table | Fields | Checklist | Paragraph | Figure


@dataclass
class Section:
    """One form. It starts a new printed page unless it `runs_on`."""

    title: str
    blocks: list[Block]
    landscape: bool = False
    runs_on: bool = False


@dataclass
class Document:
    """`header` (the facility and year) and `stamp` (such as "incomplete") stand on every printed page."""

    title: str
    header: str
    sections: list[Section]
    stamp: str = ""

"""How a figure was made, step by step."""

from typing import Any, Literal, NamedTuple

Kind = Literal["input", "default", "equation", "control", "note", "warning"]


class Step(NamedTuple):
    """One line of a trace. `text` is the input as typed, the equation, or the words of a note."""

    kind: Kind
    label: str
    text: str = ""
    value: float | None = None
    unit: str = ""
    source: str = ""

    def as_json(self) -> dict[str, Any]:
        return self._asdict()


# Lines share blocks: every component of a usage row has that row's balance, and every line of one
# substance at one source has the same controls. A shared block is built and stored once.
Block = tuple[Step, ...]
Trace = tuple[Block, ...]

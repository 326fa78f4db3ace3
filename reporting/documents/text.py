"""A section's tables and notes as plain text, for a terminal."""

import textwrap

from reporting.documents.blocks import Cell, Paragraph, Section, Table


def to_text(section: Section) -> str:
    parts = [section.title]
    for block in section.blocks:
        if isinstance(block, Table):
            parts.append(_table(block))
        elif isinstance(block, Paragraph):
            parts.append(textwrap.fill(block.text, 100))
    return "\n\n".join(parts)


def _table(table: Table) -> str:
    rows = [
        [column.title.replace("\n", " ") for column in table.columns],
        *([_text(cell) for cell in row] for row in table.cells),
    ]
    full = [row for row in rows if len(row) == len(table.columns)]
    widths = [max(map(len, column)) for column in zip(*full, strict=True)]
    lines = [
        "  ".join(
            text.rjust(width) if column.numeric else text.ljust(width)
            for text, width, column in zip(row, widths, table.columns, strict=False)
        ).rstrip()
        for row in rows
    ]
    return "\n".join(filter(None, [table.title, lines[0], "-" * len(lines[0]), *lines[1:]]))


def _text(cell: Cell) -> str:
    text = f"{cell.text} ({cell.detail})" if cell.alert and cell.detail else cell.text
    return "".join(letter if letter.isprintable() else " " for letter in text)

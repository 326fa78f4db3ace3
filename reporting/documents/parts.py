"""Cutting a long document into parts of about so many table rows, to set or to show one at a time."""

from collections.abc import Iterator
from dataclasses import replace

from reporting.documents.blocks import Block, Section, Table


def parts_of(sections: list[Section], most_rows: int) -> Iterator[list[Section]]:
    part: list[Section] = []
    rows = 0
    for section in (piece for whole in sections for piece in _pieces(whole, most_rows)):
        if part and rows + _rows_in(section) > most_rows:
            yield part
            part, rows = [], 0
        part.append(section)
        rows += _rows_in(section)
    yield part


def _rows_in(section: Section) -> int:
    return sum(len(block.rows) + 2 if isinstance(block, Table) else 3 for block in section.blocks)


def _pieces(section: Section, most_rows: int) -> Iterator[Section]:
    """The section, cut wherever a table is too long for one part."""
    blocks: list[Block] = []
    for block in section.blocks:
        while isinstance(block, Table) and len(block.rows) > most_rows:
            head, tail = block.rows[:most_rows], block.rows[most_rows:]
            yield replace(section, blocks=[*blocks, replace(block, rows=head, blank_rows=0)])
            subheading = [row for row in head if len(row) == 1 < len(block.columns)][-1:] if len(tail[0]) > 1 else []
            blocks, block = [], replace(block, rows=subheading + tail)
        blocks.append(block)
    yield replace(section, blocks=blocks)

"""Documents as PDF. Users' text reaches Typst as JSON data, never as markup."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import font_source_sans_pro
import typst

from reporting.documents.blocks import Block, Cell, Document, Table

_FOLDER = Path(__file__).parent


def to_pdf(document: Document) -> bytes:
    data = vars(document) | {
        "sections": [vars(section) | {"blocks": list(map(_block, section.blocks))} for section in document.sections]
    }
    inputs = {"document": json.dumps(data)}
    return typst.compile(str(_FOLDER / "document.typ"), font_paths=_fonts(), sys_inputs=inputs, pdf_tags=False)


@cache
def _fonts() -> typst.Fonts:
    """The system's fonts stand behind ours, for scripts that ours lacks."""
    return typst.Fonts(font_paths=[str(Path(font_source_sans_pro.__file__).parent / "files")])


def _block(block: Block) -> dict[str, Any]:
    if not isinstance(block, Table):
        return vars(block) | {"kind": block.kind}
    return {
        "kind": block.kind,
        "title": block.title,
        "columns": [
            {"title": column.title, "width": column.width, "numeric": column.numeric} for column in block.columns
        ],
        "rows": [list(map(_cell, row)) for row in block.cells],
    }


def _cell(cell: Cell) -> object:
    is_plain = not (cell.detail or cell.strong or cell.alert)
    return (
        cell.text
        if is_plain
        else {"text": cell.text, "detail": cell.detail, "strong": cell.strong, "alert": cell.alert}
    )

"""Documents as PDF. Users' text reaches Typst as JSON data, never as markup."""

import io
import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import font_source_sans_pro
import pypdf
import typst

from reporting.documents.blocks import Block, Cell, Document, Section, Table
from reporting.documents.parts import parts_of

_FOLDER = Path(__file__).parent
# Typst holds all of what it is setting in memory, at a few hundred kilobytes a table row.
ROWS_A_PART = 700
_DOCUMENTS_CACHED = 10


def to_pdf(document: Document, progress: Callable[[float], None] = lambda share: None) -> bytes:
    """A long document is set in parts and joined, and its pages are numbered without their total."""
    parts = list(parts_of(document.sections, ROWS_A_PART))
    if len(parts) <= 1:
        return _compile(document, document.sections, pages_before=0, is_whole=True)
    joined, output = pypdf.PdfWriter(), io.BytesIO()
    for number, sections in enumerate(parts):
        progress(number / len(parts))
        joined.append(io.BytesIO(_compile(document, sections, pages_before=len(joined.pages), is_whole=False)))
    joined.add_metadata({"/Title": f"{document.title} - {document.header}"})
    joined.write(output)
    return output.getvalue()


def _compile(document: Document, sections: list[Section], **numbering: object) -> bytes:
    plain = [vars(section) | {"blocks": list(map(_block, section.blocks))} for section in sections]
    inputs = {"document": json.dumps(vars(document) | {"sections": plain} | numbering)}
    pdf = typst.compile(str(_FOLDER / "document.typ"), font_paths=_fonts(), sys_inputs=inputs, pdf_tags=False)
    _empty_cache()
    return pdf


def _empty_cache() -> None:
    """Typst keeps what it set for its last ten documents, up to 100 MB each, and has no call to let go of it."""
    for _ in range(_DOCUMENTS_CACHED + 1):
        typst.compile(b"", font_paths=_fonts())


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

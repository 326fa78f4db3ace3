"""Tells what a file is by its content, whatever its name says, and opens it within the limits."""

import io
import json
import re
import struct
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from lxml import etree
from python_calamine import CalamineError

from inventory.spreadsheets.files import xls
from inventory.spreadsheets.files.delimited import NOT_A_SPREADSHEET, decode, read_delimited
from inventory.spreadsheets.files.grid import (
    DAMAGED,
    LARGEST_FILE_MB,
    LARGEST_UNPACKED_MB,
    MB,
    MOST_PARTS,
    PROTECTED,
    TOO_LARGE,
    Allowance,
    Grid,
)
from inventory.spreadsheets.files.ods import read_ods
from inventory.spreadsheets.files.xlsx import read_xlsx
from inventory.spreadsheets.issues import Issues, UnreadableFileError

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".tab")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
SUFFIXES = (*_WORKBOOK_SUFFIXES, *_TEXT_SUFFIXES, ".zip", ".json")
_OTHER_SIGNATURES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!", b"{\\rtf")
# What the parsers raise on bytes that are not what they claim to be.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, etree.XMLSyntaxError, struct.error, CalamineError, EOFError, OSError),
    *(LookupError, ValueError, TypeError, AttributeError, OverflowError, NotImplementedError),
)


class File(NamedTuple):
    name: str
    content: bytes


class Contents(NamedTuple):
    """Sheets, or else the document of a snapshot."""

    grids: list[Grid]
    document: dict[str, Any] | None = None


def load_path(path: Path) -> File:
    """A file, or a folder as a zip of the files in it."""
    try:
        if not path.is_dir():
            with path.open("rb") as stream:
                return File(path.name, stream.read(LARGEST_FILE_MB * MB + 1))
        paths = [one for one in sorted(path.iterdir()) if one.is_file()]
        wanted = [one for one in paths if one.suffix.lower() in (*_TEXT_SUFFIXES, *_WORKBOOK_SUFFIXES)]
        if sum(one.stat().st_size for one in wanted) > LARGEST_FILE_MB * MB:
            raise UnreadableFileError(TOO_LARGE)
        return zipped(
            path.resolve().name, [File(one.name, one.read_bytes() if one in wanted else b"") for one in paths]
        )
    except OSError as error:
        raise UnreadableFileError(f"This cannot be read: {error.strerror}.") from None


def zipped(name: str, files: Sequence[File]) -> File:
    output, taken = io.BytesIO(), set()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for number, file in enumerate(files):
            safe = file.name.encode(errors="replace").decode()
            archive.writestr(f"{number}/{safe}" if safe in taken else safe, file.content)
            taken.add(safe)
    return File(name, output.getvalue())


class Opener:
    """Opens one upload. A file of a zip that cannot be read is an error, and the others are still read."""

    def __init__(self, encoding: str, issues: Issues) -> None:
        self.encoding, self.issues = encoding, issues
        self.allowance, self.unpacked = Allowance(), 0

    def open(self, file: File, *, is_nested: bool = False) -> Contents:
        content = file.content
        if len(content) > LARGEST_FILE_MB * MB:
            raise UnreadableFileError(TOO_LARGE)
        if content.startswith(_OTHER_SIGNATURES):
            raise UnreadableFileError(NOT_A_SPREADSHEET)
        try:
            if content.startswith(xls.SIGNATURE):
                return Contents(xls.read_xls(content, self.allowance))
            if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                with zipfile.ZipFile(io.BytesIO(content)) as archive:
                    return Contents(self._archive(archive, is_nested))
        except _DAMAGE:
            raise UnreadableFileError(DAMAGED) from None
        except BaseException as error:
            # A panic in calamine is no Exception, and its class cannot be imported.
            if type(error).__name__ == "PanicException":
                raise UnreadableFileError(DAMAGED) from None
            raise
        return self._text(file, is_nested)

    def _text(self, file: File, is_nested: bool) -> Contents:
        grid = Grid(PurePosixPath(file.name).stem)
        text = decode(file.content, self.encoding, grid.notices)
        if re.match(r"\s*<(\?xml|!doctype|html|table|meta|head)", text, flags=re.IGNORECASE):
            raise UnreadableFileError(
                "This is a web page or XML. Open it in a spreadsheet program and save it as .xlsx."
            )
        if not is_nested and re.match(r'\s*(\{\s*["}]|\[\s*[\[{\]])', text):
            try:
                document = json.loads(text)
            except (ValueError, RecursionError) as error:
                raise UnreadableFileError(f"This JSON is damaged: {error}.") from None
            return Contents([], document if isinstance(document, dict) else {})
        return Contents([read_delimited(grid, text, self.allowance)])

    def _archive(self, archive: zipfile.ZipFile, is_nested: bool) -> list[Grid]:
        parts, names = archive.infolist(), set(archive.namelist())
        if any(part.flag_bits & 1 for part in parts):
            raise UnreadableFileError(PROTECTED)
        # zipfile never gives more of a part than its stated size, so the stated sizes can be relied on.
        self.unpacked += sum(part.file_size for part in parts)
        if self.unpacked > LARGEST_UNPACKED_MB * MB or len(parts) > MOST_PARTS:
            raise UnreadableFileError(
                f"This unpacks to more than {LARGEST_UNPACKED_MB} MB or {MOST_PARTS:,} files. "
                "Split it, and import one part at a time."
            )
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
            raise UnreadableFileError("This zip is compressed in an unusual way. Zip it again with the default method.")
        if "xl/workbook.xml" in names:
            return read_xlsx(archive, self.allowance)
        if "xl/workbook.bin" in names:
            raise UnreadableFileError("This is a binary workbook (.xlsb). Save it as .xlsx.")
        if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
            if "encrypted-package" in names or b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise UnreadableFileError(PROTECTED)
            return read_ods(archive, self.allowance)
        if is_nested or names & {"[Content_Types].xml", "mimetype"}:
            raise UnreadableFileError(NOT_A_SPREADSHEET)
        return [grid for part in parts if not part.is_dir() for grid in self._member(archive, part)]

    def _member(self, archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> list[Grid]:
        path = PurePosixPath(part.filename.replace("\\", "/"))
        if path.name.startswith((".", "~$")) or "__MACOSX" in path.parts:
            return []
        if path.suffix.lower() not in (*_TEXT_SUFFIXES, *_WORKBOOK_SUFFIXES):
            self.issues.notice(path.name, "This is not a CSV file or a workbook, so it is not read.")
            return []
        if part.file_size > LARGEST_FILE_MB * MB:
            raise UnreadableFileError(f"{path.name}: {TOO_LARGE}")
        try:
            grids = self.open(File(path.name, archive.read(part)), is_nested=True).grids
        except UnreadableFileError as error:
            self.issues.error(path.name, str(error), question=error.question)
            return []
        filled = [grid for grid in grids if grid.rows]
        if not filled:
            self.issues.notice(path.name, "This file is empty.")
        elif len(filled) == 1 and re.fullmatch(r"sheet ?1?", filled[0].name, flags=re.IGNORECASE):
            filled[0].name = path.stem
        return filled

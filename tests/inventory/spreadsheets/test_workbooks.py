"""Workbooks: typed cells, formats, and files that cannot be read."""

import datetime
import io
import random
import struct
import zipfile

import openpyxl
import pytest

from inventory.spreadsheets.files import grid, opening, xlsx
from inventory.spreadsheets.files.opening import File, zipped
from inventory.spreadsheets.writer import export_file
from tests.plants import example_fab
from tests.sheets import added, csv_zip, errors, example_rows, formula, notices, plan, through_libreoffice, workbook

TYPED = workbook(
    Materials=[["Material", "VOC content", "Solids"], [(12, "000"), (0.75, "0%"), (0.07, "0.0%")]],
    Components=[
        ["What is in them"],
        [],
        ["", "Material", "Substance", "CAS", "Weight (%)", "Volatile"],
        ["", 12, "Dichloromethane", (datetime.date(1975, 9, 2), "m/d/yyyy"), (0.25, "0%"), True],
        ["", 12, "Toluene", 108883, (0.5, '0.0"%"'), False],
    ],
    Stacks=[
        ["stack", "height", "diameter", "velocity"],
        [(7, '0" m"'), (20.5, '0.0 "m"'), (36, '0" approx."'), (3000, '0,"m/s"')],
    ],
    Sources=[["source", "equipment_type", "scc", "installed"], ["A", "other", 31306501, (40617, "d-mmm-yy")]],
    Usage=[
        ["source", "material", "period", "used", "reclaimed", "unit"],
        ["A", 12, (datetime.date(2025, 1, 1), "mmm-yy"), formula("=600*2", 1200), (1.234, "#,##0.0"), "gal"],
        ["A", 12, 2025, 0.1 + 0.2, "", "gal"],
        ["Total", "", "", formula("=SUM(D2:D3)", 1200.3)],
    ],
)
TYPED_RECORDS = [
    {"material": "012", "voc_content": "75 %", "solids": "7"},
    {"material": "012", "substance": "Dichloromethane", "cas": "75-09-2", "weight": "25", "volatile": "yes"},
    {"material": "012", "substance": "Toluene", "cas": "108-88-3", "weight": "0.5", "volatile": "no"},
    {"stack": "7", "height": "20.5 m", "diameter": "36 in", "velocity": "3000 ft/s"},
    {"source": "A", "equipment_type": "other", "scc": "31306501", "installed": "2011-03-15"},
    {"source": "A", "material": "012", "period": "2025-01", "used": "1200", "reclaimed": "1.234", "unit": "gal"},
    {"source": "A", "material": "012", "period": "2025", "used": "0.3", "unit": "gal"},
]
FAULTY = workbook(
    usage=[
        ["source", "material", "period", "used", "reclaimed", "unit"],
        ["S-1", "IPA", 2025, 10, formula("=1/0", "#DIV/0!"), "gal"],
        ["S-2", "IPA", 2025, (datetime.date(2025, 1, 2), "d-mmm"), "", "gal"],
        [
            *("S-1", "007", lambda sheet, row, column: sheet.merge_range(row, column, row + 1, column, "Q1 2025"), 5),
            *(lambda sheet, row, column: sheet.merge_range(row, column, row + 1, column, 2), "gal"),
        ],
        ["S-2", "007", None, 6, None, "gal"],
    ]
)


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods"])
def saved(request, tmp_path_factory):
    books = {"typed": TYPED, "faulty": FAULTY, "export": export_file(example_fab(), "xlsx")}
    if request.param == "xlsx":
        return books
    return through_libreoffice(tmp_path_factory.getbasetemp(), request.param, **books)


def test_typed_and_formatted_cells(saved):
    assert added(saved["typed"], "fab.xlsx") == TYPED_RECORDS


def test_errors_dates_and_merged_figures_are_never_read_as_blanks_or_numbers(saved):
    found = plan(saved["faulty"], "fab.xlsx").issues.errors
    assert [(error.row, error.column) for error in found] == [(2, "reclaimed"), (3, "used"), (5, "reclaimed")]
    assert all(text in error.message for text, error in zip(("#DIV/0!", "a date", "merged"), found, strict=True))


def test_an_export_that_another_program_saved_is_the_same_inventory(saved):
    assert plan(saved["export"], "fab", into=False).new_snapshot() == example_fab()


def test_damaged_copies_get_a_message_and_never_a_crash(saved):
    chance, content = random.Random(1), saved["typed"]
    assert "damaged" in errors(content[: len(content) // 2], "fab.xlsx")[0]
    for _ in range(30):
        at = chance.randrange(len(content))
        made = plan(content[:at] + chance.randbytes(4) + content[at + 4 :], "fab.xlsx")
        assert made.issues.errors or made.sheets


def test_the_example_fab_as_a_workbook_and_as_a_zip():
    rows = example_rows()
    texts = {name: "\n".join(";".join(cells) for cells in lines) for name, lines in rows.items()}
    for content in (workbook(**rows), csv_zip(**texts)):
        assert plan(content, "fab", into=False).new_snapshot() == example_fab()


def test_a_formula_with_no_stored_value_is_not_a_blank_or_a_zero():
    rows = [["source", "material", "used", "reclaimed", "unit"], ["S-1", "IPA", 10, "=2*2", "gal"]]
    book, output = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(output)
    for content in (output.getvalue(), workbook(usage=rows)):
        (error,) = errors(content, "fab.xlsx")
        assert "row 2, column reclaimed: This formula has no stored value" in error


def test_a_formula_that_gives_text():
    rows = [["source", "material", "used", "unit"], ["S-1", "IPA", 10, formula('=LOWER("GAL")', "gal")]]
    assert added(workbook(usage=rows), "fab.xlsx")[0]["unit"] == "gal"


def test_dates_counted_from_1904():
    book, output = openpyxl.Workbook(), io.BytesIO()
    book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    book.active.append(["device", "installed"])
    book.active.append(["D", datetime.date(2011, 3, 15)])
    book.save(output)
    assert added(output.getvalue(), "fab.xlsx")[0]["installed"] == "2011-03-15"


def test_a_column_of_half_converted_dates_is_pointed_out():
    rows = [["device", "installed"], ["A", (datetime.date(2011, 3, 4), "m/d/yyyy")], ["B", "15/03/2011"]]
    assert "may have swapped the day and the month" in notices(workbook(devices=rows), "fab.xlsx")


def test_one_sheet_can_be_taken_from_a_workbook():
    made = plan(TYPED, "fab.xlsx", sheet="sources")
    assert list(made.sheets) == ["sources"]
    assert "Usage: Only sources was asked for" in notices(TYPED, "fab.xlsx", sheet="sources")


def compound_file(stream):
    """The least that holds one named stream, as an encrypted .xlsx does: a header, a table and a directory."""
    header = bytearray(bytes.fromhex("d0cf11e0a1b11ae1") + bytes(68) + bytes(4) + b"\xff" * 432)
    struct.pack_into("<H", header, 30, 9)
    struct.pack_into("<6I", header, 48, 1, 0, 4096, 0xFFFFFFFE, 0, 0xFFFFFFFE)
    table = struct.pack("<2I", 0xFFFFFFFD, 0xFFFFFFFE).ljust(512, b"\xff")
    names = b"".join(name.encode("utf-16-le").ljust(128, b"\0") for name in ("Root Entry", stream))
    return bytes(header) + table + names.ljust(512, b"\0")


def archive(**parts):
    return zipped("", [File(name, content) for name, content in parts.items()]).content


def locked_zip():
    content = bytearray(csv_zip(usage="source"))
    content[content.index(b"PK\x01\x02") + 8] |= 1
    return bytes(content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (compound_file("EncryptedPackage"), "protected by a password"),
        (locked_zip(), "protected by a password"),
        (archive(mimetype=b"application/vnd.oasis.opendocument.spreadsheet", **{"encrypted-package": b""}), "password"),
        (compound_file("WordDocument"), "not a spreadsheet"),
        (archive(**{"[Content_Types].xml": b"", "word/document.xml": b""}), "not a spreadsheet"),
        (b"%PDF-1.7 ...", "not a spreadsheet"),
        (bytes(range(256)), "not a spreadsheet"),
        (b"<html><table></table></html>", "web page"),
        (b'{"format": "fabledger-snapshot", "version": 1, "records": []}', "snapshot is damaged"),
        (b'{"a": 1}', "not a Fabledger snapshot"),
        (b'{"a": ', "JSON is damaged"),
    ],
    ids=range(11),
)
def test_a_file_that_cannot_be_read_gets_a_plain_message(content, message):
    (error,) = errors(content, "fab.xlsx")
    assert error.startswith("fab.xlsx: ")
    assert message in error


def test_the_limits(monkeypatch):
    assert "larger than 50 MB" in errors(bytes(50 * 2**20 + 1))[0]
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as large:
        large.writestr("usage.csv", "source")
        large.filelist[0].file_size = opening.LARGEST_UNPACKED_MB * 2**20 + 1
    assert "unpacks to more than 300 MB" in errors(output.getvalue())[0]
    far = workbook(usage=[["source", lambda sheet, *_: sheet.write(1_000_000, 16_000, 1)]])
    assert "more than 1,000 columns" in errors(far)[0]
    for module in (grid, xlsx):
        monkeypatch.setattr(module, "MOST_ROWS", 3)
    for content in (TYPED, "source,material\n" * 4):
        assert "more than 500,000 rows" in errors(content)[0]

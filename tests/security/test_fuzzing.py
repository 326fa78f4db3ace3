"""The readers of numbers, units, dates and sheets give a right answer or a refusal, and nothing else."""

import datetime
import io
import math
import re
import zipfile
from contextlib import suppress
from decimal import Decimal
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation import spellings
from estimation.context import Context
from estimation.errors import InputError
from estimation.fields import Date
from estimation.numbers import parse_number, split_number
from estimation.periods import parse_period, period_text
from estimation.snapshot import clean_snapshot
from estimation.units import parse_measure, parse_unit
from inventory.spreadsheets.files.opening import File
from inventory.spreadsheets.layout import all_kinds
from inventory.spreadsheets.options import DATE_ORDERS, DECIMAL_MARKS, ENCODINGS, Options
from inventory.spreadsheets.reader import plan_import
from inventory.spreadsheets.writer import export_file
from tests.plants import example_fab
from tests.security.depth import DEPTH, seeded
from tests.sheets import through_libreoffice

DATE = Date("day", "Day")
contexts = st.sampled_from([Context("us", 2025), Context("au", 2024)])


def made_of(*pieces):
    return st.lists(st.sampled_from(pieces) | st.characters(), max_size=7).map("".join)


NUMBER_PIECES = (*"0159,.-+−eE x×%<≥()\u00a0٣²½１", "000", "999", "10^", "e308", "e-400", "nan", "inf", "9" * 400)
UNIT_PIECES = (*"/^*.-()23 °³µ", " per ", "**", "1000 ", "million ", "E3", "yr", *spellings.SPELLINGS)
DATE_PIECES = (*"0129-/., Q٣", "2025", "2024", "12", "13", "31", "29", "0000", "99999", "Feb", "sept", "FY", "T00:00")
number_like, unit_like, date_like = made_of(*NUMBER_PIECES), made_of(*UNIT_PIECES), made_of(*DATE_PIECES)


@seeded(150 * DEPTH)
@given(number_like)
def test_a_number_is_finite_or_refused_and_agrees_with_python_where_python_reads_it(text):
    with suppress(InputError):
        value, rest = split_number(text)
        assert math.isfinite(value)
        with suppress(ValueError):
            assert rest or value == float(text)


@seeded(100 * DEPTH)
@given(st.decimals(-(10**12), 10**12, places=4), st.sampled_from(["f", ",f", "E", "e", "+f"]))
def test_a_number_reads_back_however_it_is_written(number, layout):
    assert parse_number(format(Decimal(number), layout)) == float(number)


@seeded(150 * DEPTH)
@given(number_like, unit_like, contexts)
def test_a_unit_has_a_size_and_reads_back_by_its_name_or_is_refused(number, text, context):
    with suppress(InputError):
        assert math.isfinite(parse_measure(f"{number} {text}", programme=context.programme).value)
    try:
        unit = parse_unit(text, context.programme)
    except InputError:
        return
    assert 0 < unit.scale < math.inf
    assert parse_unit(unit.name, context.programme) == unit


@seeded(150 * DEPTH)
@given(date_like, contexts)
def test_a_date_or_a_period_reads_back_as_stored_or_is_refused(text, context):
    day = period = None
    with suppress(InputError):
        day = DATE.parse(text, context)
    with suppress(InputError):
        period = parse_period(text, context)
    assert day is None or DATE.parse(day.isoformat(), context) == day
    assert period is None or parse_period(period_text(period, context), context) == period


@seeded(100 * DEPTH)
@given(
    st.dates(datetime.date(1900, 1, 1), datetime.date(2100, 12, 31)),
    st.sampled_from(["%Y-%m-%d", "%m/%d/%Y", "%d.%m.%Y", "%d %b %Y", "%B %d, %Y", "%m/%d/%y", "%y-%m-%d"]),
)
def test_a_date_is_never_read_as_another_day(day, layout):
    with suppress(InputError):
        assert DATE.parse(day.strftime(layout), Context()) == day


fab = cache(example_fab)
options = st.builds(
    Options,
    decimal=st.sampled_from(["", *DECIMAL_MARKS]),
    dates=st.sampled_from(["", *DATE_ORDERS]),
    encoding=st.just("") | st.sampled_from(list(ENCODINGS)),
)


def assert_planned_or_refused(file, given_options, existing):
    plan = plan_import(file, given_options, existing, checks_rules=True)
    # What is said of a file goes into Postgres and onto a page.
    assert b"\x00" not in " ".join(map(str, [*plan.issues.errors, *plan.issues.notices])).encode()
    if existing is None and not plan.issues.errors:
        snapshot = plan.new_snapshot()
        assert clean_snapshot(snapshot.facility, snapshot.records) == snapshot


@seeded(100 * DEPTH)
@given(st.data(), st.sampled_from(list(all_kinds())), st.sampled_from(",;\t"), options)
def test_any_cells_under_a_sheets_headings_are_planned_or_refused(data, sheet, separator, given_options):
    fields = data.draw(st.lists(st.sampled_from(all_kinds()[sheet].fields), max_size=4, unique=True))
    fields += [field for field in all_kinds()[sheet].fields if field.required and field not in fields]
    known = st.sampled_from(["", "IPA", "SOLV-1", "TO-1", "unknown", '"', "1", "1,5", "45000", "[{}]", "=A1", "\x00"])
    headings = [field.name + data.draw(st.just("") | unit_like.map(" ({})".format)) for field in fields]
    cells = st.tuples(*(st.just(field.example) | known | number_like | unit_like | date_like for field in fields))
    text = "\n".join(map(separator.join, [headings, *data.draw(st.lists(cells, min_size=1, max_size=3))]))
    assert_planned_or_refused(File(f"{sheet}.csv", text.encode(errors="replace")), given_options, fab())


@pytest.fixture(scope="module", params=["csv", "json", "zip", "xlsx", *["xls", "ods"] * (DEPTH > 1)])
def sound_file(request, tmp_path_factory):
    """The last two take LibreOffice some seconds to make, so only a deeper run has them."""
    extension = request.param
    if extension in ("xls", "ods"):
        saved = through_libreoffice(tmp_path_factory.mktemp(extension), extension, fab=export_file(fab(), "xlsx"))
        return File(f"fab.{extension}", saved["fab"])
    return File(f"usage.{extension}", export_file(fab(), extension, "usage" if extension == "csv" else ""))


JUNK = (
    b"",
    b"0",
    b"-1",
    b"1e999",
    b"9" * 30,
    b"A1048577",
    b"XFE1",
    b"\x00",
    b"\xff",
    b"\\ud800",
    b"null",
    b"[]",
    b"{}",
)
damages = st.lists(
    st.tuples(st.integers(0, 2**20), st.integers(0, 8), st.sampled_from(JUNK) | st.binary(max_size=4)),
    min_size=1,
    max_size=3,
)


def damaged(content, changes):
    """Most changes take the place of a whole value, so that the file is still well formed around them."""
    for place, length, junk in changes:
        values = list(re.finditer(rb'(?<==")[^"]*|(?<=<v>)[^<]*|(?<=: )"[^"]*"', content))
        start = place % (len(content) + 1)
        start, end = values[place % len(values)].span() if values and length % 3 else (start, start + length)
        content = content[:start] + junk + content[end:]
    return content


@seeded(10 * DEPTH)
@given(changes=damages, part=st.integers(-5, 40))
def test_a_damaged_file_is_planned_or_refused(sound_file, changes, part):
    content = sound_file.content
    if content.startswith(b"PK") and part >= 0:
        with zipfile.ZipFile(io.BytesIO(content)) as sound, zipfile.ZipFile(output := io.BytesIO(), "w") as copy:
            names = sound.namelist()
            for name in names:
                copy.writestr(name, damaged(sound.read(name), changes * (name == names[part % len(names)])))
        content = output.getvalue()
    else:
        content = damaged(content, changes)
    assert_planned_or_refused(
        File(sound_file.name, content), Options(), fab() if sound_file.name == "usage.csv" else None
    )

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from estimation.errors import InputError
from estimation.ghg.factors import TABLES, Factor, shipped_sets
from estimation.ghg.pasted import read_pasted
from tests.estimation.ghg.fabs import MADE_UP_I4

# Table I-6, 80 FR 12934, with the spaces and line breaks that its subscripts and its "Remote" leave.
I6 = """Process type factors Process gas i
CF4 C2F6 CHF3 CH2F2 C3F8 c− C4F8 NF3
Remote
NF3 SF6
Etch 1-U i 0.6 NA 0.2 NA NA 0.1 NA NA 0.3
Etch BCF 4 NA NA 0.07 NA NA 0.009 NA NA NA
Etch BCHF3 NA NA NA NA NA 0.02 NA NA NA
Etch BC 2 F 4 NA NA 0.05 NA NA NA NA NA NA
CVD Chamber Cleaning 1-Ui NA NA NA NA NA NA 0.03 0.3 0.9
[75 FR 74818, Dec. 1, 2010, as amended at 78 FR 68225, Nov. 13, 2013]"""


def figures(table, text):
    return {factor for factor in read_pasted(table, text).factors if factor.value != "NA"}


def test_a_printed_table_gives_the_figures_that_we_ship():
    assert figures("I-6", I6) == set(shipped_sets("from_2025")["I-6"].factors)


def test_rows_take_the_process_of_their_heading():
    found = figures("I-4", MADE_UP_I4)
    assert len(found) == 12
    assert found >= {
        Factor("etch", "c-C4F8", "CF4", "0.05"),
        Factor("in_situ_plasma", "NF3", "", "0.3"),
        Factor("remote_plasma", "NF3", "F2", "0.4"),
    }


@pytest.mark.parametrize(
    "text",
    [
        MADE_UP_I4.replace("\t", " "),
        MADE_UP_I4.replace("\t", ","),
        MADE_UP_I4.replace("\t", "\n"),
        MADE_UP_I4.replace("\t", ""),
        "\n".join(f"| {line.replace(chr(9), ' | ')} |" for line in MADE_UP_I4.splitlines()),
        MADE_UP_I4.replace("F4", "F₄").replace("1-Ui", "1–Uᵢ").replace("\n", "\r\n"),
        MADE_UP_I4.replace("\t0.6\t", "\t1 0.6\t"),
    ],
    ids=["spaces", "commas", "lines", "run together", "bars", "subscripts", "footnote mark"],
)
def test_every_way_of_copying_reads_the_same(text):
    assert figures("I-4", text) == figures("I-4", MADE_UP_I4)


def test_a_list_of_single_factors():
    text = "Process,Gas,By-product,Value\netch,CF4,,0.5\nRemote plasma cleaning,NF3,CF4,0.02"
    assert figures("I-4", text) == {Factor("etch", "CF4", "", "0.5"), Factor("remote_plasma", "NF3", "CF4", "0.02")}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\t0.6\t", "\t\t", "Line 5.*4 cells for 5 gases"),
        ("\t0.6\t", "\t10.6\t", "Line 5.*footnote mark"),
        ("\t0.6\t", "\t0,6\t", "Line 5.*6 cells"),
        ("\t0.6\t", "\t-0.6\t", "Line 5.*neither a figure nor NA"),
        ("BC2F6", "BXY2", "Line 7.*label"),
        ("BC2F6", "BC2F66", "Line 7"),
        ("\tC4F8O", "\tXeF2", "Line 3.*do not know"),
        ("Etching/Wafer Cleaning\n", "", "No process heading"),
        ("Remote plasma cleaning\n", "", "two figures"),
        ("In situ plasma cleaning\n", "", "no part for chamber cleaning"),
    ],
)
def test_what_cannot_be_read_one_way_is_refused_with_its_line(old, new, message):
    with pytest.raises(InputError, match=message):
        read_pasted("I-4", MADE_UP_I4.replace(old, new, 1))


def test_another_tables_title_or_figures_get_a_caution():
    assert "calls itself Table I-4" in read_pasted("I-3", MADE_UP_I4).cautions[0]
    assert "figures of Table I-6" in read_pasted("I-5", I6).cautions[0]


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(
    st.sampled_from(list(TABLES)),
    st.lists(st.sampled_from([*re.split(r"(\s)", MADE_UP_I4), "γi", "|", ",", '"', "1e999", "process,gas,value\n"])),
)
def test_scrambled_text_is_read_or_refused_and_never_crashes(table, words):
    try:
        outcome = read_pasted(table, "".join(words)).factors
    except InputError as error:
        outcome = error.message
    assert outcome

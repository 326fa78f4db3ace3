"""Purchasing exports."""

from dataclasses import replace

import pytest

from inventory.spreadsheets.purchasing import PurchaseMap
from tests.plants import snapshot
from tests.sheets import SMALL_FAB, added, errors, notices, plan

HEADER = "PO,Posting Date,Item No,Item Text,Qty,UoM,Cost Center,Price\n"
ORDERS = (
    "Goods receipts\n" + HEADER + "1,1/15/2025,000451,IPA drum,2,DR,4100,310.50\n"
    "2,1/28/2025,451,IPA drum,(1),DR,4100,310.50\n"
    '3,2/3/2025,452,IPA bulk,"1,000",GAL,4100,4.10\n'
    "4,2/20/2025,452,IPA bulk,378.5411784,L,4100,1.10\n"
    "5,4/1/2025,452,IPA bulk,7,GAL,S-2,4.10\n"
    "6,4/2/2025,900,Gloves,12,BX,4100,9.00\n"
    "7,12/30/2024,452,IPA bulk,50,GAL,4100,4.10\n"
    "Total,,,,1448.5,,,\n"
)
COLUMNS = {"date": "Posting Date", "part": "Item No", "quantity": "Qty", "unit": "UoM", "source": "Cost Center"}
MAPPING = PurchaseMap(
    COLUMNS,
    parts={"000451": {"material": "IPA", "size": "55 gal"}, "452": {"material": "ipa"}, "900": {"skip": True}},
    places={"4100": "S-1"},
)


def sums(mapping=MAPPING, text=ORDERS, **more):
    records = added(text, "orders.csv", mappings=[mapping], **more)
    return [(one["source"], one["period"], float(one["used"]), one["unit"]) for one in records]


def test_lines_add_up_into_periods():
    # January: (2 − 1) drums × 55 gal. February: 1,000 gal + 378.5411784 L, which is 100 gal.
    assert sums() == [("S-1", "2025-01", 55, "gal"), ("S-1", "2025-02", 1100, "GAL"), ("S-2", "2025-04", 7, "GAL")]
    assert sums(replace(MAPPING, period="quarter")) == [("S-1", "2025-Q1", 1155, "gal"), ("S-2", "2025-Q2", 7, "GAL")]


def test_an_australian_year_runs_from_july():
    fab = snapshot(programme="au", **SMALL_FAB)
    assert sums(replace(MAPPING, period="year"), into=fab)[0] == ("S-1", "2025", 1205, "gal")


def test_whatever_is_left_out_is_listed():
    told = notices(ORDERS, "orders.csv", mappings=[MAPPING])
    for text in (
        "column PO: This column is not mapped",
        "“900” is mapped to be left out",
        "outside 2025",
        "totals row",
    ):
        assert text in told


def test_a_new_export_gets_a_guess_and_is_never_imported_on_it():
    made = plan(ORDERS, "orders.csv", sheet="purchases")
    assert made.purchases.mapping.columns == COLUMNS | {"description": "Item Text"}
    assert (made.purchases.parts["452"], made.purchases.places) == ("IPA bulk", ["4100", "S-2"])
    assert {error.question for error in made.issues.errors} == {"mapping"}


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["1/15/2025,453,,1,GAL,4100", "1/16/2025,453,,1,GAL,4100"], "Part “453” is not mapped"),
        (["1/15/2025,452,,1,DR,4100"], "is bought by “DR”. Give the contents of one"),
        (["1/15/2025,451,,1,DR,4100", "1/15/2025,451,,1,PAL,4100"], "both “DR” and “PAL”"),
        (["1/15/2025,452,,1,GAL,9999"], "“9999” is not a source"),
        (["1/15/2025,452,,1,GAL,4100", "1/15/2025,452,,1,LB,4100"], "cannot be added up"),
        (["1/15/2025,452,,5-,GAL,4100"], "Returns of IPA exceed its purchases in 2025-01"),
        (["1/15/2025,452,,,GAL,4100"], "no quantity"),
        ([",452,,1,GAL,4100"], "no date"),
        (["3/4/2025,452,,1,GAL,4100"], "either of two days"),
        (["1/15/2025,451,,1,MT,4100"], "“MT” is ambiguous"),
    ],
)
def test_a_line_that_cannot_be_counted_is_an_error(lines, message):
    (error,) = errors(HEADER + "".join(f"1,{line},\n" for line in lines), "orders.csv", mappings=[MAPPING])
    assert message in error


def test_a_size_that_is_not_used_is_pointed_out():
    text = HEADER + "1,1/15/2025,451,IPA drum,2,GAL,4100,310.50\n"
    assert "its size is not used" in notices(text, "orders.csv", mappings=[MAPPING])

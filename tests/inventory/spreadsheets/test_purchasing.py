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
    # The file has lines on both sides of January, and none in it for S-2.
    assert sums() == [
        ("S-1", "2025-01", 55, "gal"),
        ("S-1", "2025-02", 1100, "GAL"),
        ("S-2", "2025-01", 0, "GAL"),
        ("S-2", "2025-04", 7, "GAL"),
    ]
    by_quarter = [("S-1", "2025-Q1", 1155, "gal"), ("S-2", "2025-Q1", 0, "GAL"), ("S-2", "2025-Q2", 7, "GAL")]
    assert sums(replace(MAPPING, period="quarter")) == by_quarter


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
        (["1/15/2025,007,,1,GAL,4100", "1/15/2025,007,,1,LB,4100"], "Give 007 a density"),
        (["1/15/2025,452,,1,SCF,4100", "1/15/2025,452,,1,LB,4100"], "the density is that of a liquid"),
        (["1/15/2025,452,,1,SCF,4100", "1/15/2025,452,,1,GAL,4100"], "cannot be added up"),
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


def orders(*lines):
    return HEADER + "".join(f"1,{line},\n" for line in lines)


@pytest.mark.parametrize("header", ["U/M", "UM", "Order Unit", "Unit of Issue"])
def test_the_unit_column_is_guessed(header):
    made = plan(ORDERS.replace("UoM", header).replace("Price", "Unit Price"), "orders.csv", sheet="purchases")
    assert made.purchases.mapping.columns["unit"] == header


def test_with_no_unit_column_the_advice_is_to_choose_one():
    mapping = replace(MAPPING, columns={role: header for role, header in COLUMNS.items() if role != "unit"})
    (error,) = errors(orders("1/15/2025,452,,1100,LB,4100"), "orders.csv", mappings=[mapping])
    assert "has no unit. Choose the column that holds the unit." in error


def test_masses_and_volumes_add_up_by_the_density():
    lines = ["1/15/2025,452,,100,GAL,4100", "2/15/2025,452,,655,LB,4100", "5/15/2025,452,,-20,GAL,4100"]
    yearly = replace(MAPPING, period="year")
    # At 6.55 lb/gal: 100 + 100 − 20 gal, or 655 + 655 − 131 lb.
    assert sums(yearly, orders(*lines)) == [("S-1", "2025", pytest.approx(180), "GAL")]
    assert sums(yearly, orders(*lines[1:], lines[0])) == [("S-1", "2025", pytest.approx(1179), "LB")]
    assert "its density, 6.55 lb/gal" in notices(orders(*lines), "orders.csv", mappings=[yearly])


def with_other_purchases(*days):
    """S-1 buys on 15 May only, and S-2 on these days."""
    return orders("5/15/2025,452,,10,GAL,4100", *(f"{day},452,,1,GAL,S-2" for day in days))


@pytest.mark.parametrize(
    ("days", "zeros"),
    [
        (["1/3/2025", "8/15/2025", "12/29/2025"], ["2025-Q1", "2025-Q3", "2025-Q4"]),
        (["12/15/2024", "3/15/2025", "8/15/2025", "1/15/2026"], ["2025-Q1"]),
        # The export may start in March and end in November.
        (["3/31/2025", "8/15/2025", "11/15/2025"], ["2025-Q3"]),
        # A quarter with no line at all may have been left out.
        (["1/3/2025", "12/29/2025"], ["2025-Q1"]),
    ],
)
def test_zero_is_entered_only_for_a_period_that_the_export_covers(days, zeros):
    mapping, text = replace(MAPPING, period="quarter"), with_other_purchases(*days)
    assert [period for source, period, used, _ in sums(mapping, text) if (source, used) == ("S-1", 0)] == zeros
    assert f"S-1 / IPA in {', '.join(zeros)}" in notices(text, "orders.csv", mappings=[mapping])


def test_a_zero_leaves_alone_what_is_entered_and_takes_its_method():
    row = {"source": "S-1", "material": "IPA", "used": 5, "unit": "gal", "method": "record_only"}
    fab = snapshot(**SMALL_FAB, usage=[row | {"period": "2025-02"}, row | {"period": "2025-Q3"}])
    text = with_other_purchases("1/3/2025", "8/15/2025", "12/29/2025")
    usage = plan(text, "orders.csv", into=fab, mappings=[replace(MAPPING, period="quarter")]).sheets["usage"]
    zeros = [cells for _, cells in usage.added if (cells["source"], cells["used"]) == ("S-1", "0")]
    assert (usage.changed, zeros) == ([], [row | {"period": "2025-Q4", "used": "0", "unit": "GAL"}])

"""Importing into an inventory that has records already."""

from tests.plants import example_fab, snapshot
from tests.sheets import SMALL_FAB, errors, example_rows, notices, plan, workbook

USAGE = {"source": "S-1", "material": "IPA", "used": "1,250", "reclaimed": "200", "unit": "gal", "comment": "Kept"}


def usage_plan(text, *rows):
    made = plan(text, into=snapshot(**SMALL_FAB, usage=list(rows or [USAGE])))
    assert made.issues.errors == []
    return made.sheets["usage"]


def test_the_same_file_again_changes_nothing():
    made = plan(workbook(**example_rows()), "fab.xlsx", into=example_fab())
    assert [(sheet.added, sheet.changed, sheet.untouched) for sheet in made.sheets.values()] == [([], [], 0)] * 9


def test_another_spelling_of_the_same_record_changes_nothing():
    assert usage_plan("source,material,period,used,unit\ns-1,ipa,2025,1250.0,Gallons\n").unchanged == 1


def test_a_missing_column_keeps_its_cells_and_a_blank_cell_clears_one():
    (change,) = usage_plan("source,material,used,reclaimed\nS-1,IPA,900,\n").changed
    assert change.after == {"source": "S-1", "material": "IPA", "used": "900", "unit": "gal", "comment": "Kept"}


def test_an_amount_that_is_kept_stays_in_its_own_unit():
    (change,) = usage_plan("source,material,used,unit\nS-1,IPA,9000,lb\n").changed
    assert (change.after["unit"], change.after["reclaimed"]) == ("lb", "200 gal")


def test_records_with_one_identity_are_matched_in_order():
    made = usage_plan("source,material,used,unit\nS-1,IPA,1250,gal\nS-1,IPA,300,gal\nS-1,IPA,5,gal\n", USAGE, USAGE)
    assert (made.unchanged, [change.position for change in made.changed], len(made.added)) == (1, [1], 1)


def test_a_component_is_matched_by_its_name_or_its_cas_number_alone():
    for text in ("material,cas,weight\nBLEND,108-88-3,26\n", "material,substance,weight\nBLEND,toluene,26\n"):
        (change,) = plan(text, "components.csv", into=example_fab()).sheets["components"].changed
        assert (change.after["cas"], change.after["weight"]) == ("108-88-3", "26")


def test_a_row_that_may_count_twice_is_pointed_out():
    assert "differs only in its period" in notices("source,material,used\nSOLV-1,BLEND,5 gal\n", into=example_fab())


def test_an_id_twice_in_a_file_and_another_year_are_refused():
    assert "row 3, column stack" in errors("stack,height\nA,1\na,2\n", "stacks.csv")[0]
    (error,) = errors("name,year\nFab,2024\n", "facility.csv")
    assert "This inventory has 2025 here" in error


def test_a_bad_year_is_one_error_and_the_other_sheets_are_still_checked():
    rows = example_rows()
    rows["facility"][1][1], rows["stacks"][1][1] = "soon", "tall"
    found = plan(workbook(**rows), "fab.xlsx", into=False).issues.errors
    assert [(error.sheet, error.column) for error in found] == [("facility", "year"), ("stacks", "height (ft)")]

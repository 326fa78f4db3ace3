"""CSV files and pasted rows, as people save them."""

import pytest

from inventory.spreadsheets.reader import PASTED, UnreadableInventoryError, read_inventory
from tests.plants import EXAMPLE_FAB, snapshot
from tests.sheets import SMALL_FAB, added, csv_zip, errors, notices, plan

CLEAN = "source,material,used,unit,comment\nS-1,IPA,1250.5,gal,Café µ\nS-2,IPA,40,L,\n"
RECORDS = [
    {"source": "S-1", "material": "IPA", "used": "1250.5", "unit": "gal", "comment": "Café µ"},
    {"source": "S-2", "material": "IPA", "used": "40", "unit": "L"},
]
SEMICOLONS = CLEAN.replace(",", ";")
FORMS = {
    **{name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "semicolons": SEMICOLONS,
    "tabs": CLEAN.replace(",", "\t"),
    "sep line": "sep=;\r\n" + SEMICOLONS,
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "decimal comma": SEMICOLONS.replace("1250.5", "1250,5"),
    "quoted decimal comma": CLEAN.replace("1250.5", '"1250,5"'),
    "points between thousands": SEMICOLONS.replace("1250.5", "1.250,5"),
    "no-break space": SEMICOLONS.replace("1250.5", "1\u00a0250,5"),
    "narrow no-break space": SEMICOLONS.replace("1250.5", "1\u202f250,5"),
    "apostrophe": SEMICOLONS.replace("1250.5", "1'250.5"),
    "title": "Solvent usage, 2025\nPrinted on Monday\n\n" + CLEAN,
    "title over semicolons": "Solvent usage, 2025\n" + SEMICOLONS,
    "blank rows and columns": CLEAN.replace("\n", ",,,\n\n,,,,,,,\n"),
    "totals row": CLEAN + "Total,,1290.5,,\n",
    "subtotal": CLEAN.replace("S-2", "S-1 Total,,1250.5,,\nS-2"),
    "totals row with no label": CLEAN + ",,1290.5,,\n",
    "repeated header": CLEAN.replace("S-2", "source,material,used,unit,comment\nS-2"),
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "invisible characters": CLEAN.replace("Café µ", "Café\u00a0µ").replace("S-2", "\u200bS-2"),
    "full-width digits": CLEAN.replace("40", "４０"),
    "column order": "unit,comment,used,material,source\ngal,Café µ,1250.5,IPA,S-1\nL,,40,IPA,S-2\n",
    "header case": CLEAN.replace("source,material,used,unit", " SOURCE ,Material,Used ,U n i t"),
    "padding and case": CLEAN.replace("S-1,IPA,1250.5", " s-1 , ipa , 1250.5 "),
}


@pytest.mark.parametrize("form", FORMS)
def test_gives_the_same_records_as_a_clean_file(form):
    assert added(FORMS[form]) == RECORDS


def used(*amounts, delimiter=";", **options):
    rows = "".join(
        f'S-1,IPA,2025-0{at + 1},"{amount}",gal\n'.replace(",", delimiter, 3) for at, amount in enumerate(amounts)
    )
    text = "source,material,period,used,unit\n".replace(",", delimiter) + rows.replace('",gal', f'"{delimiter}gal')
    made = plan(text, **options)
    return made.issues.errors or [float(cells["used"].replace(",", "")) for _, cells in made.sheets["usage"].added]


@pytest.mark.parametrize(
    ("amounts", "values"),
    [
        (["1,234", "2.5"], [1234, 2.5]),
        (["1,234", "2,5"], [1.234, 2.5]),
        (["1.234", "2,5"], [1234, 2.5]),
        (["1.234", "2.5"], [1.234, 2.5]),
        (["1,234", "1,000,000"], [1234, 1e6]),
        (["1,234", "0,125"], [1.234, 0.125]),
        (["1,234E+3"], [1234]),
    ],
)
def test_other_numbers_settle_the_decimal_mark(amounts, values):
    assert used(*amounts) == values


def test_a_number_with_two_readings_is_refused_until_the_mark_is_stated():
    (error,) = used("1,234", delimiter=",")
    assert (error.row, error.column, error.value, error.question) == (2, "used", "1,234", "decimal")
    assert "could be 1234 or 1.234" in error.message
    assert used("1,234", decimal="point") == [1234]
    assert used("1,234", decimal="comma") == [1.234]
    assert used("1.234")[0].question == "decimal"
    assert used("1.234", delimiter=",") == [1.234]


def test_one_slip_does_not_turn_thousands_into_decimals():
    assert [error.value for error in used("12,000", "7.5", "3.25", "1,50")] == ["12,000", "1,50"]


def test_a_read_me_sheet_states_the_conventions():
    usage = 'source,material,used,unit\nS-1,IPA,"1,234",gal\n'
    assert added(csv_zip(usage=usage, read_me="Decimal mark,comma\n"), "fab.zip")[0]["used"] == "1.234"


def test_decimal_commas_leave_units_runs_and_ranges_whole():
    text = (
        "source;method;pollutant;concentration;flow;factor;activity;after controls\n"
        'S-1;source test;Toluene;"1,2; <0,5 ppmvd";109.020 dscf/hr;;;YES\n'
        "S-1;emission factor;Toluene;;;0,25 lb/1,000 gal;500 gal; n \n"
    )
    test, factor = added(text, "estimates.csv")
    assert test["inputs"] == {"concentration": "1.2 ppmvd; <0.5 ppmvd", "flow": "109020 dscf/hr"}
    assert factor["inputs"]["factor"] == "0.25 lb/1,000 gal"
    assert (test["after_controls"], factor["after_controls"]) == ("yes", "no")
    assert added("material;substance;weight\nIPA;Toluene;0,5-1,5\n", "components.csv")[0]["weight"] == "0.5-1.5"


def installed(*dates, **options):
    text = "device,installed\n" + "".join(f'D-{at},"{date}"\n' for at, date in enumerate(dates))
    made = plan(text, "devices.csv", **options)
    return made.issues.errors or [cells["installed"] for _, cells in made.sheets["devices"].added]


@pytest.mark.parametrize(
    "date",
    [
        *("3/15/2011", "15/03/2011", "15.03.2011", "3/15/11", "2011/3/15", "20110315", "15-Mar-11", "March 15, 2011"),
        *(
            "15 March 2011",
            "Mar 15th, 2011",
            "2011-03-15 00:00:00",
            "2011-03-15T08:00:00Z",
            "3/15/2011 8:00 AM",
            "40617",
        ),
    ],
)
def test_spellings_of_a_date(date):
    assert installed(date) == ["2011-03-15"]


def test_a_date_with_two_readings_needs_a_clue_or_an_answer():
    (error,) = installed("03/04/2025")
    assert (error.question, "2025-03-04 or 2025-04-03" in error.message) == ("dates", True)
    assert installed("03/04/2025", "25/12/2024")[0] == "2025-04-03"
    assert installed("03/04/2025", "12/25/2024")[0] == "2025-03-04"
    assert installed("03/04/2025", dates="day_first") == ["2025-04-03"]
    assert [one.value for one in installed("03/04/2025", "12/25/2024", "25/12/2024")] == ["03/04/2025"]


@pytest.mark.parametrize(
    ("typed", "period"),
    [
        *((typed, "2025-Q2") for typed in ("Q2 2025", "2025 q2", "2Q25", "Quarter 2, 2025", "2nd quarter 2025")),
        *((typed, "2025-01") for typed in ("Jan-25", "January 2025", "1/2025", "202501", "2025-01-01", "1/31/2025")),
        *((typed, "2025") for typed in ("2025", "CY2025", "2025.0", "Annual")),
    ],
)
def test_spellings_of_a_period(typed, period):
    assert added(f'source,material,period,used,unit\nS-1,IPA,"{typed}",5,gal\n')[0]["period"] == period


@pytest.mark.parametrize(
    ("header", "cells", "height"),
    [
        ("height (m)", "18", "18 m"),
        ("Height [ M ]", "18", "18 M"),
        ("Release height (m)", "60 ft", "60 ft"),
        ("height,height unit", "18,m", "18 m"),
        ("height,unit", "18,m", "18 m"),
        ("height\n,(m)", "18", "18 m"),
        ("height (m)", "unknown", "unknown"),
    ],
)
def test_a_unit_stands_in_the_cell_the_header_or_a_column(header, cells, height):
    assert added(f"stack,{header}\nST-1,{cells}\n", "stacks.csv")[0]["height"] == height


def test_units_in_the_headers_of_amounts():
    assert added("source,material,used (gal),reclaimed (GAL)\nS-1,IPA,10,4\n")[0]["unit"] == "gal"
    (mixed,) = added("source,material,used (gal),reclaimed (lb)\nS-1,IPA,10,4\n")
    assert (mixed["used"], mixed["reclaimed"]) == ("10 gal", "4 lb")
    assert "header says gal" in errors("source,material,used (gal),unit\nS-1,IPA,10,L\n")[0]


@pytest.mark.parametrize(
    ("typed", "advice", "meant"), [("Mgal", "1000 gal", "1000 gal"), ("MT", "metric ton", "tonne")]
)
def test_an_ambiguous_unit_is_a_question(typed, advice, meant):
    text = f"source,material,used,unit,reclaimed\nS-1,IPA,10,{typed},2 {typed}\n"
    found = plan(text).issues.errors
    assert [(error.question, advice in error.message) for error in found] == [(f"unit:{typed.lower()}", True)] * 2
    (record,) = added(text, units={typed: meant})
    assert (record["unit"], record["reclaimed"]) == (meant, f"2 {meant}")


def weight(header, cell):
    return f"material,substance,{header}\nIPA,Toluene,{cell}\n", "components.csv"


def test_percentages():
    assert added(*weight("weight", "25%"))[0]["weight"] == "25%"
    assert added(*weight("Weight (fraction)", "0.25"))[0]["weight"] == "25"
    assert "0.25 is less than 1 %" in notices(*weight("weight (%)", "0.25"))
    assert "does not fit" in errors(*weight("weight (ppm)", "25"))[0]
    assert "does not fit" in errors(*weight("weight (vol %)", "25"))[0]


def test_codes():
    sources = added("source,equipment type,scc\nA,other,31306501\nB,Other Equipment,3-13-065-01\n", "sources.csv")
    assert [source["scc"] for source in sources] == ["31306501"] * 2
    components = added('material,cas,weight\n7,000067-63-0,5\n="007",108883,5\n', "components.csv")
    assert [(one["material"], one["cas"]) for one in components] == [("007", "67-63-0"), ("007", "108-88-3")]
    (facility,) = added("name,year,postal code,sic\nFab,2025,2134.0,912\n", "facility.csv", into=False)
    assert (facility["postal_code"], facility["sic"]) == ("02134", "0912")
    darwin = "name,year,program,postal code\nFab,2025,au,800\n"
    assert added(darwin, "facility.csv", into=False)[0]["postal_code"] == "0800"


@pytest.mark.parametrize("typed", ["(111.93)", "111.93-"])
def test_negative_numbers_as_accounts_write_them(typed):
    assert added(f"name,year,longitude\nFab,2025,{typed}\n", "facility.csv", into=False)[0]["longitude"] == "-111.93"


def test_an_id_that_lost_its_zeros_changes_nothing():
    fab = snapshot(facility={"agency_facility_id": "0042"}, **SMALL_FAB)
    made = plan(csv_zip(facility="agency facility id\n42\n", materials="material\n7\n"), "fab.zip", into=fab)
    assert [sheet.unchanged for sheet in made.sheets.values()] == [1, 1]


@pytest.mark.parametrize("date", ["9/2/1975", "02/09/1975", "1975-09-02", "2-Sep-75", "27639"])
def test_a_cas_number_that_became_a_date_is_recovered_by_its_name(date):
    text = f"material,substance,cas,weight\nIPA,Dichloromethane,{date},10\n"
    assert added(text, "components.csv")[0]["cas"] == "75-09-2"
    assert "read as 75-09-2" in notices(text, "components.csv")


@pytest.mark.parametrize("name", ["Toluene", "Stripper additive"])
def test_one_that_the_name_does_not_confirm_is_refused_by_name(name):
    (error,) = errors(f"material,substance,cas,weight\nIPA,{name},9/2/1975,10\n", "components.csv")
    assert f"row 2, column cas: The CAS number of {name} has been turned into the date" in error


def test_a_control_takes_the_cas_number_that_a_component_settled():
    controls = "source,device,pollutant,efficiency\nS-1,TO-1,9/2/1975,90\n"
    components = "material,substance,cas,weight\nIPA,Dichloromethane,9/2/1975,10\n"
    assert added(csv_zip(components=components, controls=controls), "fab.zip")[1]["pollutant"] == "75-09-2"
    assert "turned into the date" in errors(controls, "controls.csv")[0]


def test_every_error_is_given_at_once_with_its_place():
    text = (
        "Usage\n\nsource,material,period,Used,reclaimed,unit\n"
        "S-9,IPA,2025,lots,,gal\nS-1,IPA,2024,-5,,gal\nS-2,IPA,2025,10,12,gal\nS-2,007,2025,#REF!,,gals.x\n"
    )
    assert [(one.sheet, one.row, one.column, one.value) for one in plan(text).issues.errors] == [
        ("usage", 4, "source", "S-9"),
        ("usage", 4, "Used", "lots"),
        ("usage", 5, "period", "2024"),
        ("usage", 5, "Used", "-5"),
        ("usage", 6, "reclaimed", "12"),
        ("usage", 7, "Used", "#REF!"),
        ("usage", 7, "unit", "gals.x"),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("source,material,unit,used\nS-1,IPA,gal,1,250\n", "row 2, column E, value “250”: This row has more cells"),
        ('source,material,used,unit,comment\nS-1,IPA,1,gal,"6 in\nS-2,IPA,2,gal,\n', "Row 2 opens a quotation mark"),
        ("source,material,used,Used,unit\nS-1,IPA,1,2,gal\n", "both hold used"),
        ("source,used,unit\nS-1,1,gal\nS-2,1,gal\n", "column material: This column is missing"),
        ("S-1,IPA,1,gal\n", "No header row was found"),
        ("", "no rows to import"),
        ("source,material,comment\nS-1,IPA,Растворитель\n".encode("cp1251"), "state its encoding"),
    ],
)
def test_a_broken_file_gets_one_plain_error(text, message):
    (error,) = errors(text)
    assert message in error


def test_another_encoding_can_be_stated():
    content = "source,material,comment\nS-1,IPA,Растворитель\n".encode("cp1251")
    assert added(content, encoding="cp1251")[0]["comment"] == "Растворитель"


def test_what_is_not_read_is_listed():
    told = notices(csv_zip(usage="source,material,recliamed,buyer\nS-1,IPA,1,A\n", budget="a,b\n1,2\n"), "fab.zip")
    assert "column recliamed: This column is not recognized, so it is not read. If it is reclaimed, rename it." in told
    assert "column buyer: This column is not recognized" in told
    assert "budget: This sheet is not recognized" in told


def test_a_source_named_total_is_no_totals_row():
    fab = snapshot(**SMALL_FAB | {"sources": [{"source": "Total", "equipment_type": "other"}]})
    assert added("source,material,used\nTotal,007,\n", into=fab) == [{"source": "Total", "material": "007"}]


def test_pasted_rows_with_and_without_a_header():
    assert added("Source\tMaterial\tUsed\tUnit\nS-2\tIPA\t40\tL", PASTED) == RECORDS[1:]
    assert added("S-2\tIPA\t\t40\t\t\t\t\tL", PASTED, sheet="usage") == RECORDS[1:]


def test_form_a_may_stand_upright():
    text = "Form A\nBusiness name,Fab 2\nReporting year,2025\nCity,Mesa\n"
    assert added(text, "facility.csv", into=False) == [{"name": "Fab 2", "year": "2025", "city": "Mesa"}]


def test_a_folder_is_read_with_its_notices_logged_and_its_gaps_left_to_the_engine(tmp_path, caplog):
    for path in EXAMPLE_FAB.iterdir():
        (tmp_path / path.name.upper()).write_text(path.read_text().replace("12000,7000", "12000,70000"))
    (tmp_path / "notes.pdf").write_bytes(b"%PDF")
    assert read_inventory(tmp_path).records["usage"][0]["reclaimed"] == "70000"
    assert "notes.pdf: This is not a CSV file" in caplog.text
    (tmp_path / "FACILITY.CSV").unlink()
    with pytest.raises(UnreadableInventoryError, match="needs a facility sheet") as refusal:
        read_inventory(tmp_path)
    assert len(refusal.value.messages) == 1


@pytest.mark.parametrize("header", ["height （m）", "Height, m", "height_m", "Height in m"])
def test_other_ways_to_put_a_unit_in_a_header(header):
    assert added(f'stack,"{header}"\n,-\nA,20\n', "stacks.csv") == [{"stack": "A", "height": "20 m"}]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("stacks", "stack,height (ft),unit\nA,20,m\n", "The header says ft"),
        ("components", "material,substance,weight,unit\nIPA,Toluene,50,ppm\n", "“ppm”"),
        ("production", "technology,period,wafers (k)\nT,2025,12\n", "“k”"),
        ("production", "technology,period,wafers (per week)\nT,2025,12\n", "“per week”"),
        ("materials", 'material,"antoine_a (bar, K)"\nM,4.1\n', "“bar, K”"),
    ],
)
def test_a_unit_that_cannot_be_applied_is_never_ignored(name, text, message):
    (error,) = errors(text, f"{name}.csv", into=snapshot(**SMALL_FAB, technologies=[{"technology": "T"}]))
    assert message in error


def test_a_plain_number_may_have_a_harmless_note_in_its_header():
    assert added("device,hours_per_day (hr),Days/week (0-7)\nD,8,5\n", "devices.csv")[0]["hours_per_day"] == "8"


def test_an_export_saved_again_with_decimal_commas_is_not_read_by_its_read_me():
    usage = "source;material;used;unit\nS-1;IPA;1,234;gal\nS-2;IPA;2,5;gal\n"
    content = csv_zip(usage=usage, read_me="Exported by,Fabledger\nDecimal mark,point\n")
    assert [cells["used"] for cells in added(content, "fab.zip")] == ["1.234", "2.5"]


def test_rows_pasted_with_no_header_have_the_columns_that_the_list_shows():
    into = snapshot(programme="au")
    assert "scc" not in notices("S-9\tother\n", PASTED, sheet="sources", into=into)

"""Export then import is the identity, for every declared kind of record."""

import contextlib
import io
import random

import openpyxl
import pytest

from estimation import catalog, fields
from estimation.context import Context
from estimation.errors import InputError
from estimation.fields.plain import squash
from estimation.periods import periods_of
from estimation.records.declaration import RecordType
from estimation.records.estimates import ESTIMATES, MethodInputs, estimate_methods
from estimation.records.facility import FACILITY
from estimation.snapshot import clean_snapshot
from inventory.spreadsheets import layout
from inventory.spreadsheets.template import template
from inventory.spreadsheets.writer import export_file
from tests.plants import example_fab, snapshot
from tests.sheets import SMALL_FAB, added, plan

WORDS = [
    *(
        "=1+1",
        "+1",
        "-x",
        "@SUM(A1)",
        "'=quoted",
        '="007"',
        "007",
        "7",
        "1,250",
        "1.250",
        "03/04/2025",
        "2134",
        "Total",
    ),
    *("#REF!", "TRUE", "a,b;c\td", 'say "6 in', "two\nlines", "µg/m³ 晶圆 🙂", "<r>x</r>", "_x0041_", "a  b", "1e5"),
    *("http://example.com", "unknown", "NA", "3674", "a@b.co", "sep=;", "{}"),
]
FIGURES = ["0", "1", "7", "25", "0.5", ".5", "1.250", "1,250", "12 000", "33.2950", "-111.9300", "6.0E-6", "007", "+3"]
OTHERS = {
    fields.Cas: ["67-63-0", "75-09-2", "7446-09-5"],
    fields.Scc: ["3-13-065-01", "2401001000"],
    fields.ControlCode: ["099", "141"],
    fields.Date: ["2011-03-04", "1975-09-02"],
    fields.SubstanceName: ["Toluene", "75-09-2", "VOC", "Total VOC", "=x", "1,2-Dichloroethane"],
    fields.Range: ["10-30", "<1", "1-5 %"],
}


def candidates(item, context, chance):
    if isinstance(item, fields.Table):
        return [[cells_of(item.columns, context, chance) for _ in range(2)]]
    if isinstance(item, fields.Keyed):
        return [item.example, f"1,1,1-TCA: {chance.choice(FIGURES)}; CF4: 1"]
    if isinstance(item, fields.Choice | fields.Flag):
        return list(item.choices)
    if isinstance(item, fields.PeriodField):
        return [str(period) for period in periods_of(context)]
    if isinstance(item, fields.UnitName):
        return [*item.units, "1000 gal"]
    if isinstance(item, fields.Text):
        return [*WORDS, item.example]
    units = [*getattr(item, "units", ()), "%", "lb/1,000 gal"]
    typed = [*FIGURES, *(f"{chance.choice(FIGURES)} {unit}" for unit in units), f"1; 1,250 {units[0]}"]
    return [*OTHERS.get(type(item), ()), *typed, item.example, "2024-03", "unknown", "NA"]


def cells_of(declared, context, chance, keys=None):
    """Any text that each field takes. The fields need not agree with one another."""
    cells = {}
    for item in declared:
        if isinstance(item, MethodInputs) or not (item.required or chance.random() < 0.6):
            continue
        tries = keys[item.sheet] if isinstance(item, fields.Reference) else candidates(item, context, chance)
        for typed in chance.sample(tries, len(tries)):
            with contextlib.suppress(InputError):
                if item.clean(typed, context):
                    cells[item.name] = typed
                    break
    return cells


def any_inventory(seed):
    chance = random.Random(seed)
    context = Context(chance.choice(["us", "au"]), 2025)
    records, keys = {}, {}
    for sheet, kind in catalog.record_types().items():
        records[sheet] = [cells_of(kind.fields, context, chance, keys) for _ in range(4)]
        if kind.keyed:
            records[sheet] = list({cells[kind.key].lower(): cells for cells in records[sheet]}.values())
            keys[sheet] = [cells[kind.key] for cells in records[sheet]]
        records[sheet] = [cells for cells in records[sheet] if cells]
    for cells in records["estimates"]:
        cells["inputs"] = cells_of(estimate_methods()[cells["method"]].estimate_inputs, context, chance)
    form_a = cells_of(FACILITY.fields, context, chance) | {"year": 2025, "programme": context.programme}
    return clean_snapshot(form_a, records)


@pytest.mark.parametrize("seed", range(12))
def test_export_then_import_is_the_identity(seed):
    inventory = any_inventory(seed)
    for extension in ("xlsx", "json", "zip"):
        content = export_file(inventory, extension)
        made = plan(content, f"fab.{extension}", into=False)
        assert [str(error) for error in made.issues.errors] == []
        assert made.new_snapshot() == inventory
        again = plan(content, f"fab.{extension}", into=inventory)
        assert not again.issues.errors
        assert not any(sheet.added or sheet.changed or sheet.untouched for sheet in again.sheets.values())


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_a_list_imports_again_with_no_change(extension):
    usage = [{"source": "S-1", "material": "007", "used": "1,250", "reclaimed": "1.250", "unit": "L", "comment": "=A1"}]
    fab = snapshot(**SMALL_FAB, usage=usage)
    made = plan(export_file(fab, extension, "usage"), f"Test Fab 2025 - usage.{extension}", into=fab)
    assert (made.issues.errors, made.sheets["usage"].unchanged) == ([], 1)


def test_text_stays_text_and_negative_numbers_stay_numbers():
    fab = snapshot(facility={"name": "=1+1", "longitude": "-111.9300", "city": "-Mesa", "postal_code": "02134"})
    header, row = openpyxl.load_workbook(io.BytesIO(export_file(fab, "xlsx")))["facility"].iter_rows()
    cells = {name.value: (cell.value, cell.data_type) for name, cell in zip(header, row, strict=True)}
    assert [cells[name] for name in ("name", "longitude", "postal_code")] == [
        ("=1+1", "s"),
        (-111.93, "n"),
        ("02134", "s"),
    ]
    line = export_file(fab, "csv", "facility").decode().splitlines()[1].split(",")
    assert {"'=1+1", "'-Mesa", "-111.9300"} <= set(line)


def test_a_new_kind_of_record_needs_no_code_here(monkeypatch):
    runs = fields.Table("runs", "Runs", (fields.Text("note", "Note"), fields.Number("rate", "Rate")))
    shares = fields.Keyed("shares", "Shares", fields.Fraction("share", "Share"))
    kind = RecordType(
        "trials", "Trial", "Trials", help="", identity=("name",), fields=(fields.Text("name", "N"), runs, shares)
    )
    monkeypatch.setitem(catalog.record_types(), "trials", kind)
    # Longer than a cell can hold.
    fab = snapshot(trials=[{"name": "T", "runs": [{"note": "= a b " * 9, "rate": "-0"}] * 900, "shares": "CF4: 0.75"}])
    assert plan(export_file(fab, "xlsx"), "fab.xlsx", into=False).new_snapshot() == fab
    assert added("name;shares\nT;1,2-DCE: 0,5\n", "trials.csv")[0]["shares"] == "1,2-DCE: 0.5"
    assert "trials" in openpyxl.load_workbook(io.BytesIO(template())).sheetnames


def test_an_input_named_like_a_field_of_the_estimate_has_a_column_of_its_own(monkeypatch):
    method = estimate_methods()["direct"]
    monkeypatch.setitem(vars(method), "estimate_inputs", (*method.estimate_inputs, fields.Text("comment", "Remark")))
    for name in ("slots_of", "_slots_by_spelling"):
        getattr(layout, name).cache_clear()
    estimate = {
        "source": "S-1",
        "method": "direct",
        "pollutant": "VOC",
        "comment": "Own",
        "inputs": {"comment": "Input"},
    }
    fab = snapshot(**SMALL_FAB, estimates=[estimate])
    try:
        assert layout.slots_of(ESTIMATES)["inputs.comment"].heading == "inputs.comment"
        assert plan(export_file(fab, "xlsx"), "fab.xlsx", into=False).new_snapshot() == fab
    finally:
        for name in ("slots_of", "_slots_by_spelling"):
            getattr(layout, name).cache_clear()


def test_every_heading_names_one_column():
    for kind in layout.all_kinds().values():
        slots = layout.slots_of(kind).values()
        assert len({squash(slot.heading) for slot in slots}) == len(slots)
        assert layout.kind_named(kind.sheet) is kind


def test_the_template_has_every_sheet_with_dropdowns_help_and_text_columns():
    book = openpyxl.load_workbook(io.BytesIO(template()))
    assert set(layout.all_kinds()) < set(book.sheetnames)
    sources = book["sources"]
    letters = {cell.value: cell.column_letter for cell in sources[1]}
    rules = {str(rule.sqref).partition("2:")[0]: rule for rule in sources.data_validations.dataValidation}
    tab, _, cells = rules[letters["equipment_type"]].formula1.partition("!")
    assert "solvent_station" in [cell.value for (cell,) in book[tab][cells]]
    assert "3-13-065-01" in rules[letters["scc"]].prompt
    assert sources.column_dimensions[letters["scc"]].number_format == "@"


def test_a_filled_template_imports_with_no_notice():
    book, output = openpyxl.load_workbook(io.BytesIO(template(example_fab()))), io.BytesIO()
    assert "SOLV-1" in [cell.value for row in book["dropdown_lists"].iter_rows() for cell in row]
    book["usage"].append(["SOLV-2", "EBR", "2025-Q1", "5 gal"])
    book.save(output)
    made = plan(output.getvalue(), "template.xlsx", into=example_fab())
    assert (made.issues.errors, made.issues.notices, len(made.sheets["usage"].added)) == ([], [], 1)

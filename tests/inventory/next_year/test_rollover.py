import pytest

from estimation.engine import estimate
from estimation.fields import Number, Reference, Table
from estimation.records.declaration import RecordType, key_field
from estimation.snapshot import Snapshot, clean_snapshot
from inventory.next_year.rollover import roll_over
from tests.plants import example_fab, snapshot

SOURCE = {"source": "S", "equipment_type": "other", "hours_per_day": 24, "days_per_week": 7, "weeks_per_year": 50}
PLANT = {
    "sources": [SOURCE],
    "materials": [{"material": "M"}],
    "components": [{"material": "M", "substance": "Toluene", "weight": 100}],
}
USAGE = {"source": "S", "material": "M", "used": 100, "unit": "kg"}


def test_equipment_materials_and_factors_are_copied_and_no_quantity_is():
    before = example_fab()
    after = roll_over(before).snapshot
    assert after.facility == before.facility | {"year": "2026"}
    for sheet in ("materials", "components", "stacks", "sources", "devices", "controls"):
        assert after.records[sheet] == before.records[sheet]
    assert after.records["estimates"][1]["inputs"] == {"factor": "0.006 lb/wafer", "activity": "unknown"}
    assert not any("used" in row for row in after.records["usage"])
    assert clean_snapshot(after.facility, after.records) == after
    assert before == example_fab()
    # Only the stack test has no quantity of its own: it is a rate, times the source's schedule.
    results = estimate(after)
    assert [line.method for line in results.lines if not line.error] == ["source_test"]
    assert results.incomplete


def test_a_fate_cannot_be_forgotten_once_the_amount_used_is_typed():
    after = roll_over(snapshot(**PLANT, usage=[USAGE | {"reclaimed": 60, "in_product": "NA"}])).snapshot
    (row,) = after.records["usage"]
    assert (row["reclaimed"], row["in_product"], "to_waste" in row) == ("unknown", "NA", False)
    row["used"] = "200"
    assert "Reclaimed is unknown" in estimate(after).lines[0].error
    row["reclaimed"] = "50"
    assert estimate(after).lines[0].kg == pytest.approx(200 - 50)


@pytest.mark.parametrize(
    ("method", "inputs", "typed", "missing"),
    [
        ("emission_factor", {"factor": "0.1 kg/kg", "activity": "5 kg"}, {}, "Activity is unknown"),
        ("direct", {"emissions": "1 lb/hr", "hours": "9", "justification": "x"}, {}, "Emissions is blank"),
        (
            "direct",
            {"emissions": "1 lb/hr", "hours": "9", "justification": "x"},
            {"emissions": "2 lb/hr"},
            "Operating time is unknown",
        ),
    ],
)
def test_an_emptied_input_fails_and_does_not_inherit(method, inputs, typed, missing):
    row = {"source": "S", "material": "M", "pollutant": "Toluene", "method": method, "inputs": inputs}
    after = roll_over(snapshot(**PLANT, usage=[USAGE | {"method": "record_only"}], estimates=[row])).snapshot
    after.records["usage"][0]["used"] = "200"
    after.records["estimates"][0]["inputs"] |= typed
    assert missing in estimate(after).lines[0].error


@pytest.mark.parametrize(
    ("programme", "year", "period", "moved"),
    [
        ("us", 2025, "2025", "2026"),
        ("us", 2025, "Q4", "2026-Q4"),
        ("us", 2024, "Feb", "2025-02"),
        ("au", 2025, "2024-25", "2026"),
        ("au", 2025, "2024-Q3", "2025-Q3"),
        ("au", 2025, "June", "2026-06"),
        ("au", 2011, "Dec", "Dec 2011"),  # 2011-12 would read as the whole year.
    ],
)
def test_periods_move_on_a_year(programme, year, period, moved):
    before = snapshot(year=year, programme=programme, **PLANT, usage=[USAGE | {"period": period}])
    assert roll_over(before).snapshot.records["usage"][0]["period"] == moved


def test_a_new_sheet_is_handled_by_its_declaration():
    def kind(sheet, *fields, **more):
        fields = (key_field("id", "ID", ""), *fields)
        return RecordType(sheet, sheet.title(), sheet, help="", identity=("id",), keyed=True, fields=fields, **more)

    table = Table("runs", "Runs", (Number("size", "Size"), Number("count", "Count", yearly=True)))
    kinds = [
        kind("spills", yearly=True),
        kind("samples", Reference("spill", "Spill", "spills", required=True)),
        kind("tests", Reference("sample", "Sample", "samples", required=True)),
        kind("tools", Reference("spill", "Spill", "spills"), Number("wafers", "", required=True, yearly=True), table),
    ]
    records = {
        "spills": [{"id": "A"}],
        "samples": [{"id": "B", "spill": "A"}],
        "tests": [{"id": "C", "sample": "B"}],
        "tools": [{"id": "D", "spill": "A", "wafers": "5", "runs": [{"size": "300", "count": "7"}]}],
    }
    result = roll_over(Snapshot({"name": "Fab", "year": "2025"}, records), {one.sheet: one for one in kinds})
    assert result.snapshot.records == {
        "tools": [{"id": "D", "wafers": "unknown", "runs": [{"size": "300", "count": "unknown"}]}]
    }
    assert result.left_out == {"spills": 1, "samples": 1, "tests": 1}
    assert result.notes == ["Tools D: spill A belongs to one year, so it is left blank. Fill it in again."]

"""LibreOffice's recalculation of the audit workbook agrees with Form F."""

import csv
import io

import openpyxl
import pytest

from estimation.engine import estimate
from reporting.printed.sources import units_for
from reporting.workbooks.audit import audit_workbook
from tests.plants import EXAMPLE_FAB, example_fab, snapshot
from tests.sheets import through_libreoffice

SCHEDULE = {"hours_per_day": 8, "days_per_week": 5, "weeks_per_year": 50}


def estimate_of(method, pollutant, **inputs):
    return {"source": "=S", "method": method, "pollutant": pollutant, "inputs": inputs, "role": "separate"}


def awkward_fab():
    """Each branch of the balance, the factor and the controls, in metric units."""
    return snapshot(
        programme="au",
        materials=[
            {"material": "MIX", "density": "0.9 kg/L", "voc_content": "7 lb/gal"},
            {"material": "SLUDGE", "density": "1.1 kg/L"},
            {"material": "GAS", "molecular_weight": 28},
            {"material": "VAGUE"},
            {"material": "CL2"},
        ],
        components=[
            {"material": "MIX", "substance": "Toluene", "weight": "10-30"},
            {"material": "MIX", "substance": "Toluene", "weight": 5},
            {"material": "MIX", "substance": "Methanol", "weight": 40},
            {"material": "SLUDGE", "substance": "Toluene", "weight": 2},
            {"material": "GAS", "substance": "Chlorine", "ppmv": 500},
            {"material": "GAS", "substance": "Ethylene", "weight": 2},
            {"material": "CL2", "substance": "Chlorine", "weight": 100},
        ],
        stacks=[{"stack": "ST"}],
        sources=[{"source": "=S", "equipment_type": "other", "stack": "ST", "capture": 90, **SCHEDULE}],
        devices=[{"device": "A", **SCHEDULE, "weeks_per_year": 45}, {"device": "B"}],
        controls=[
            {"source": "=S", "device": "A", "flow": 80, "pollutant": "VOC", "efficiency": 95},
            {"source": "=S", "device": "B", "stage": 2, "pollutant": "Methanol", "efficiency": 50},
        ],
        technologies=[{"technology": "A"}, {"technology": "B"}],
        production=[{"technology": name, "period": "2025", "wafers": 100} for name in "AB"],
        wafer_use=[
            {"technology": name, "precursor": "Chlorine", "use_per_wafer": use}
            for name, use in (("A", "1 kg"), ("B", "3 kg"))
        ],
        site_factors=[
            {
                "precursor": "Chlorine",
                "technology": name,
                "factor": factor,
                "includes_controls": "no",
                "citation": "Test",
            }
            for name, factor in (("A", 0.7), ("B", 0.6))
        ],
        usage=[
            {"source": "=S", "material": "CL2", "used": "900 lb", "method": "site_factor"},
            {"source": "=S", "material": "MIX", "used": "900 L", "reclaimed": "200 lb", "to_waste": "50 gal"}
            | {"waste_composition": "SLUDGE", "role": "separate"},
            {"source": "=S", "material": "GAS", "used": "4000 scf", "reclaimed": "100 scf"},
            {"source": "=S", "material": "MIX", "used": "5 L", "role": "comparison"},
            {"source": "=S", "material": "VAGUE", "used": "5 L", "role": "separate"},
        ],
        estimates=[
            estimate_of("water_balance", "Copper", used="90 kg", in_product="20 kg", control_efficiency=80),
            estimate_of("wastewater", "Dichloromethane", table_12="minimum", flow="5 m3/hr", control_efficiency=50),
            estimate_of("leak_average", "Styrene", equipment="connector", service="gas", weight_percent=90, count=3),
            estimate_of(
                "stream_balance",
                "Acetone",
                material_in="6 L/hr",
                concentration_in="0.85 kg/L",
                waste="4 kg/hr",
                concentration_waste="25 %",
            ),
            estimate_of("emission_factor", "Benzene", factor="2 lb/1000 gal", activity="3 kg/hr", density="0.8 kg/L"),
            estimate_of("emission_factor", "Phenol", factor="5 g/kg", activity="70 gal", density="0.8 kg/L"),
            estimate_of("emission_factor", "Ammonia", factor="1 kg/GJ", activity="9 scf", heat_content="1000 Btu/scf"),
            estimate_of(
                "material_balance", "Hexane", material_in="2 gal/hr", material_out="1 L/hr", concentration="5 lb/gal"
            ),
            estimate_of("material_balance", "Xylenes", material_in="80 L", weight_percent=25, density="7 lb/gal"),
        ],
    )


def workbook_of(inventory):
    results = estimate(inventory)
    units = units_for(None, inventory.context)
    content = audit_workbook(results, units, [*results.totals, *results.source_totals])
    return results, openpyxl.load_workbook(io.BytesIO(content))


def without_stored_values(book):
    """openpyxl saves formulas alone, so every figure that comes back is LibreOffice's own."""
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    books = {"example": workbook_of(example_fab())[1], "awkward": workbook_of(awkward_fab())[1]}
    books["edited"] = edited = workbook_of(example_fab())[1]
    next(row for row in edited["Balances"] if row[0].value == "SOLV-1 / IPA / 2025")[1].value += 1000
    contents = {name: without_stored_values(book) for name, book in books.items()}
    saved = through_libreoffice(tmp_path_factory.mktemp("audit"), "xlsx", **contents)
    return {name: openpyxl.load_workbook(io.BytesIO(content), data_only=True) for name, content in saved.items()}


def rows_of(book, tab):
    return list(book[tab].iter_rows(min_row=2, values_only=True))


@pytest.mark.parametrize(
    ("name", "inventory", "kg_each"), [("example", example_fab, 0.45359237), ("awkward", awkward_fab, 1)]
)
def test_every_total_agrees_with_form_f(recalculated, name, inventory, kg_each):
    results, book = estimate(inventory()), recalculated[name]
    for totals, rows in ((results.totals, rows_of(book, "Totals")), (results.source_totals, rows_of(book, "Sources"))):
        assert [row[-5] * kg_each for row in rows] == pytest.approx([total.kg for total in totals], rel=1e-9)
        assert [row[-4] * kg_each for row in rows] == pytest.approx([one.uncontrolled_kg for one in totals], rel=1e-9)
        assert {row[-2] for row in rows} == {"agrees"}


def test_the_totals_are_those_of_the_acceptance_case(recalculated):
    ours = {row[1] or row[0].removeprefix("Total "): row[4] for row in rows_of(recalculated["example"], "Totals")}
    with (EXAMPLE_FAB.parents[2] / "tests/cases/example_fab_expected.csv").open() as file:
        expected = {row["cas"] or row["pollutant"]: float(row["kg"]) / 0.45359237 for row in csv.DictReader(file)}
    assert ours == pytest.approx(expected, rel=1e-3)


def test_changing_an_input_changes_the_total(recalculated):
    before, after = (rows_of(recalculated[name], "Totals")[0] for name in ("example", "edited"))
    # 1,000 gal × 6.55 lb/gal × (1 − 0.97)
    assert (after[4] - before[4], after[7]) == (pytest.approx(196.5), "differs")


@pytest.mark.parametrize("inventory", [example_fab, awkward_fab])
def test_balances_and_factors_are_formulas_and_names_are_text(inventory):
    lines = [row for row in workbook_of(inventory())[1]["Lines"].iter_rows(min_row=2) if row[6].value is not None]
    assert len(lines) > 10
    assert {line.material for line in estimate(inventory()).lines if line.error} <= {"VAGUE"}
    for source, _, _, _, _, method, before, share, after, *_ in lines:
        assert (before.data_type == "f") == (method.value in ("Material balance", "Emission factor"))
        assert (source.data_type, share.data_type, after.data_type) == ("s", "f", "f")


def test_an_australian_workbook_says_nothing_of_haps():
    book = workbook_of(awkward_fab())[1]
    assert [cell for tab in book for row in tab.values for cell in row if "HAP" in str(cell)] == []


def test_a_total_with_a_failed_line_says_so(recalculated):
    assert "Incomplete" in rows_of(recalculated["awkward"], "Totals")[0][-1]


def test_by_page_and_by_api(site, fab, pages, api):
    assert "not been estimated" in pages.get(f"/inventories/{fab.pk}/audit/").text
    run = site.estimate(fab)
    assert api.get(f"/api/v1/runs/{run.pk}/audit.xlsx").status_code == 409
    assert "Download the workbook" in pages.post(f"/runs/{run.pk}/audit/", follow=True).text
    assert api.post(f"/api/v1/runs/{run.pk}/audit/").json()["status"] == "done"
    assert run.audit_workbooks.count() == 1
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"/api/v1/runs/{run.pk}/audit.xlsx").content), data_only=True)
    assert {row[7] for row in rows_of(book, "Totals")} == {"agrees"}

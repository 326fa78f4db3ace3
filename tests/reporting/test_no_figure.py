"""A total none of whose lines has a figure is a zero in no report, file or answer."""

import io

import openpyxl
import pytest

from reporting.closure.document import closure, closure_table, ledger_of, summary_table
from reporting.limits.api import ComplianceSerializer
from reporting.limits.report import Compliance, sections_of
from reporting.limits.years import year_of
from reporting.npi.api import ClosureAccountSerializer, NpiScreeningSerializer
from reporting.npi.report import npi_report, npi_table
from reporting.workbooks.audit import audit_workbook
from tests.estimation.helpers import control, run, use
from tests.npi_plants import australian, data_of, kg_used, screening

LIMIT = {"limit": "L", "measure": "total_voc", "allowed": "1 ton", "window": "calendar_year"}


@pytest.fixture
def nothing_known():
    return run(usage=[use("unknown")], limits=[LIMIT])


def values_in(sections):
    tables = [block for section in sections for block in section.blocks if block.kind == "table"]
    assert tables
    return [cell.value for table in tables for row in table.cells for cell in row]


def audited(results, stated):
    content = audit_workbook(results, data_of(results).units, stated.totals)
    rows = openpyxl.load_workbook(io.BytesIO(content), data_only=True)["Totals"].iter_rows(min_row=2, values_only=True)
    return {row[4:8] for row in rows}


def test_the_audit_workbook(nothing_known):
    assert audited(nothing_known, nothing_known) == {(None, None, None, "agrees")}
    nothing_used = run(usage=[use(0)])
    assert audited(nothing_used, nothing_known) == {(0, 0, None, "differs")}
    assert audited(nothing_known, nothing_used) == {(None, None, 0, "differs")}


def test_the_compliance_report(nothing_known):
    data = data_of(nothing_known)
    compliance = Compliance(data.plant, year_of(data.results, data.context))
    assert 0 not in values_in(sections_of(compliance, data.units))
    answer = ComplianceSerializer(compliance).data
    assert {(one["kg"], one["period_kg"]) for one in answer["limits"][0]["windows"]} == {(None, None)}
    assert {(one["actual_kg"], one["potential_kg"]) for one in answer["potential_to_emit"]} == {(None, None)}


def test_the_closure(nothing_known):
    data = data_of(nothing_known)
    accounts = ledger_of(data).accounts
    table = summary_table(accounts, data.units)
    shown = {
        column.title.split("\n")[0]: cell.value for column, cell in zip(table.columns, table.cells[0], strict=True)
    }
    assert (shown["Came In"], shown["Air"], shown["Unaccounted"], shown["Land"]) == (None, None, None, 0)
    assert 0 not in values_in(closure(data)[1:])
    assert {row[4].value for row in closure_table(data).rows} == {None}
    answer = ClosureAccountSerializer(accounts[0]).data
    assert (answer["came_in_kg"], answer["unaccounted_kg"]) == (None, None)


def in_npi_file(results):
    return {row[5].split(",")[0]: row[6].value for row in npi_table(data_of(results)).rows if row[0] == "Toluene"}


def test_an_npi_emission():
    results = australian(usage=[kg_used(12_000)], controls=[control("unknown")])
    assert in_npi_file(results) == {"Air": None, "Water": 0, "Land": 0}
    answer = NpiScreeningSerializer(screening(results)["Toluene"]).data
    assert (answer["emissions_kg"], answer["transfers_kg"]) == (None, 0)
    assert {one["kg"] for one in answer["figures"]} == {None}


def test_npi_wastewater_that_no_estimate_follows():
    assert in_npi_file(australian(usage=[kg_used(12_000, to_wastewater=12_000)]))["Water"] is None


def test_npi_usage():
    results = australian(usage=[kg_used("unknown")])
    assert 0 not in values_in(npi_report(data_of(results)))
    assert {row[3].value for row in npi_table(data_of(results)).rows} == {None}
    assert NpiScreeningSerializer(screening(results)["Toluene"]).data["usage_kg"] is None

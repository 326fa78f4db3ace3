"""What becomes of an inventory and its figures from one version to the next."""

import csv

import pytest
from django.db import connection

from inventory.errors import ConflictError
from inventory.ghg.models import GasLedger
from inventory.records.storage import model_of, stored_kinds
from reporting.submissions.services import amend
from tests.estimation.ghg.fabs import MADE_UP_I4, SEMICONDUCTOR, fab, ledger, loaded
from tests.submissions import as_user, decided, sign, small_plant, submitted


def with_gas(year=2025, **stocks):
    ledgers = [ledger("C2F6", etch=1, **stocks)]
    return small_plant(year=year, ghg_fabs=[fab(**SEMICONDUCTOR)], ghg_ledgers=ledgers, **loaded({"I-4": MADE_UP_I4}))


def reopened(site, version, reviewer):
    decided(version, reviewer, "returned")
    amend(inventory=version.inventory, user=site.preparer)


def test_an_amendment_is_held_against_last_years_stock_as_it_is_now(site):
    earlier, plant = site.load(with_gas(closing=100)), site.load(with_gas(2026, opening=100))
    first, reviewer = submitted(site, plant)
    reopened(site, first, reviewer)
    GasLedger.objects.filter(inventory=earlier).update(closing="55 kg")
    with pytest.raises(ConflictError, match="results were signed as version 1"):
        sign(site, plant, first.run, note="Explained.")
    (left_out,) = submitted(site, plant)[0].not_certified
    assert (first.not_certified, left_out["reason"]) == ([], "An opening stock is not last year's closing stock.")


def test_a_total_with_no_figure_is_no_zero_to_the_agency(site):
    plant = site.load(with_gas(closing=0))
    reopened(site, *submitted(site, plant))
    GasLedger.objects.update(closing="unknown")
    version, reviewer = submitted(site, plant)
    client, agency = as_user(reviewer), f"/agencies/{version.agency_id}"

    def of_the_gas(url, *names):
        (total,) = [one for one in client.get(f"/api/v1{url}").json()["totals"] if one["key"] == "76-16-4"]
        return [total[name] for name in names]

    assert of_the_gas(f"{agency}/totals/?versions=current", "kg", "incomplete") == [None, True]
    rows = csv.reader(client.get(f"{agency}/totals.csv?versions=current").text.splitlines())
    (row,) = [row for row in rows if "76-16-4" in row]
    assert row[-3:] == ["", "1", "incomplete"]
    comparison = f"/submissions/{version.pk}/comparison/"
    assert of_the_gas(comparison, "after_kg", "change_kg", "incomplete") == [None, None, True]
    (cause,) = of_the_gas(comparison, "causes")[0]
    assert (cause["after_kg"], cause["change_kg"]) == (None, None)
    assert 'class="number">-' not in client.get(comparison).text


def test_every_sheet_is_logged_so_that_any_change_makes_a_run_stale(db):
    with connection.cursor() as cursor:
        # The bits of tgtype for INSERT, DELETE and UPDATE are 4, 8 and 16.
        cursor.execute("SELECT tgrelid::regclass::text FROM pg_trigger WHERE NOT tgisinternal AND tgtype & 28 = 28")
        logged = {table for (table,) in cursor.fetchall()}
    assert [sheet for sheet in stored_kinds() if model_of(sheet)._meta.db_table not in logged] == []

import csv
import html
import re

import pytest
from django.db import connection
from django.db.models.signals import post_init
from django.test.utils import CaptureQueriesContext
from kombu.exceptions import OperationalError

from benchmarks.large_fab import large_fab
from estimation.engine import estimate
from inventory import jobs
from reporting.models import ResultLine, Run
from reporting.results import ComputedResults
from reporting.runs import models
from reporting.runs.reading import StoredResults
from reporting.runs.services import start_run
from tests.plants import example_fab
from tests.submissions import small_plant


def change(api, fab, sheet, **values):
    base = f"/api/v1/inventories/{fab.pk}/{sheet}/"
    assert api.patch(f"{base}{api.get(base).json()['results'][0]['id']}/", values).status_code == 200


def test_stored_results_are_the_engines(site, fab):
    stored, computed = StoredResults(site.estimate(fab)), ComputedResults(estimate(example_fab()))
    assert stored.totals() == computed.totals()
    assert stored.source_totals() == computed.source_totals()
    assert stored.lines() == computed.lines()
    assert [stored.trace(line) for line in stored.lines()] == [computed.trace(line) for line in computed.lines()]


def test_the_lines_behind_each_total_add_up_to_it(site, fab):
    site.add(fab, "usage", source="SOLV-1", material="IPA", used="5 gal", role="comparison")
    stored = StoredResults(site.estimate(fab))
    for total in stored.totals() + stored.source_totals():
        behind = stored.lines_behind(total.key, total.medium, total.source)
        assert (len(behind), sum(line.kg for line in behind)) == (total.lines, pytest.approx(total.kg))


def test_every_figure_on_form_f_opens_its_trace(pages, site, fab):
    page = pages.get(site.estimate(fab).get_absolute_url()).text
    figures = re.findall(r'<td class="number[^"]*">(.*?)</td>', page)
    assert len(figures) > 100
    assert [figure for figure in figures if figure and not figure.startswith("<a ")] == []
    for link in {html.unescape(link) for link in re.findall(r'href="([^"]+)"', "".join(figures))}:
        assert "After controls" in pages.get(link, follow=True).text, link


def test_a_trace_has_the_inputs_the_defaults_the_equation_and_the_controls(api, site, fab):
    run = site.estimate(fab)
    line = api.get(f"/api/v1/runs/{run.pk}/lines/", {"source": "ETCH-1", "cas": "7664-39-3"}).json()["results"][0]
    steps = {step["label"]: step for step in api.get(f"/api/v1/runs/{run.pk}/lines/{line['number']}/").json()["trace"]}
    assert steps["Emission factor"]["text"] == "0.006 lb/wafer"
    assert (steps["Operating time"]["kind"], steps["Operating time"]["value"]) == ("default", 24 * 7 * 50)
    assert "Equation 6.5-3" in steps["Emission rate"]["source"]
    assert steps["Share emitted"]["value"] == pytest.approx((1 - 0.9 * 0.99) * (1 - 0.7))


def test_an_edit_makes_results_stale_everywhere_and_leaves_them_as_they_were(api, pages, site, fab):
    run = site.estimate(fab)
    before = api.get(f"/api/v1/runs/{run.pk}/totals/").json()
    assert api.get(f"/api/v1/runs/{run.pk}/").json()["stale"] is False
    change(api, fab, "usage", used=13000)
    assert api.get(f"/api/v1/runs/{run.pk}/").json()["stale"] is True
    assert api.get(f"/api/v1/runs/{run.pk}/totals/").json() == before
    assert "records have changed" in pages.get(run.get_absolute_url()).text
    assert "out of date" in pages.get(fab.get_absolute_url()).text
    assert "stale" in pages.get(f"/inventories/{fab.pk}/forms/f.csv").text


def test_an_unknown_amount_marks_only_the_totals_that_it_touches(api, pages, site, fab):
    change(api, fab, "usage", used="unknown")
    run = site.estimate(fab)
    totals = api.get(f"/api/v1/runs/{run.pk}/totals/").json()["results"]
    assert {total["pollutant"] for total in totals if total["incomplete"]} == {"VOC", "Isopropyl alcohol"}
    finding = api.get(f"/api/v1/runs/{run.pk}/findings/", {"level": "error"}).json()["results"][0]
    assert (finding["record"], finding["field"]) == ("SOLV-1 / IPA / 2025", "used")
    assert "too low" in pages.get(run.get_absolute_url()).text


def test_a_total_with_no_line_estimated_has_no_figure_by_api_or_in_a_file(api, pages, site):
    run = site.estimate(site.load(small_plant(used="unknown")))
    totals = api.get(f"/api/v1/runs/{run.pk}/totals/").json()["results"]
    assert {(total["kg"], total["kg_per_hour"], total["incomplete"]) for total in totals} == {(None, None, True)}
    rows = csv.DictReader(pages.get(f"/runs/{run.pk}/forms/f.csv").content.decode("utf-8-sig").splitlines())
    assert {(row["emissions"], row["hourly"], row["status"]) for row in rows} == {("", "", "incomplete")}


def test_an_estimate_asked_for_on_the_checks_goes_back_to_them_and_nowhere_else(pages, fab):
    def ends_at(back):
        return pages.post(f"/inventories/{fab.pk}/estimate/", {"back": back}, follow=True).request["PATH_INFO"]

    assert ends_at("checks") == f"/inventories/{fab.pk}/checks/"
    assert ends_at("//elsewhere.example") == fab.runs.first().get_absolute_url()


def test_more_sources_lines_and_runs_make_no_more_queries(api, pages, site):
    def queries(inventory, runs):
        run = [site.estimate(inventory) for _ in range(runs)][-1].get_absolute_url()
        lists = [f"{run}{name}/" for name in ("totals", "source-totals", "lines", "lines/1", "findings")]
        with CaptureQueriesContext(connection) as captured:
            answers = [pages.get(url) for url in (run, f"{run}total/?key=VOC", f"{run}lines/1/")]
            answers += [api.get(f"/api/v1{url}") for url in (*lists, f"/inventories/{inventory.pk}/runs/")]
        assert {answer.status_code for answer in answers} == {200}
        # A trace's blocks lie in one to three batches, wherever they happen to fall.
        return len([query for query in captured if "tracebatch" not in query["sql"]])

    assert queries(site.load(large_fab(0.001, year=2024)), runs=1) == queries(site.load(large_fab(0.01)), runs=3)


def test_a_task_delivered_twice_writes_its_results_once(site, fab):
    run = site.estimate(fab)
    jobs.perform_job("reporting.Run", run.pk)
    assert ResultLine.objects.count() == run.line_count > 0


def test_a_run_that_ends_elsewhere_just_as_a_worker_takes_it_up_stays_done(site, fab):
    run = Run.objects.create(inventory=fab, requested_by=site.preparer)

    def finish_once_it_is_read(**_):
        post_init.disconnect(finish_once_it_is_read, Run)
        run.perform_here()

    post_init.connect(finish_once_it_is_read, Run)
    jobs.perform_job("reporting.Run", run.pk)
    run.refresh_from_db()
    assert (run.status, ResultLine.objects.count()) == ("done", run.line_count)


def test_a_run_that_breaks_says_so_and_shows_no_results(pages, site, fab, monkeypatch):
    def write_half(run_id, results, write=models.write_results):
        write(run_id, results)
        raise RuntimeError

    monkeypatch.setattr(models, "write_results", write_half)
    run = Run.objects.create(inventory=fab, requested_by=site.preparer)
    with pytest.raises(RuntimeError):
        jobs.perform_job("reporting.Run", run.pk)
    assert not ResultLine.objects.exists()
    assert "Try again" in pages.get(run.get_absolute_url()).text
    refusal = pages.get(f"/api/v1/runs/{run.pk}/totals/")
    assert (refusal.status_code, "its status is failed" in refusal.text) == (409, True)


def test_a_run_that_cannot_be_queued_says_so(site, fab, monkeypatch):
    def refuse(*_, **__):
        raise OperationalError

    monkeypatch.setattr(jobs.perform_job, "apply_async", refuse)
    run = start_run(inventory=fab, user=site.preparer)
    assert (run.status, "queue could not be reached" in run.error) == ("failed", True)


def test_a_second_click_shares_a_waiting_run_whose_page_shows_progress(pages, fab, monkeypatch):
    monkeypatch.setattr(jobs.perform_job, "apply_async", lambda *_, **__: None)
    first, second = (pages.post(f"/inventories/{fab.pk}/estimate/").url for _ in range(2))
    assert first == second
    assert "Waiting for a worker" in pages.get(first).text

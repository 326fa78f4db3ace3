import pytest
from django.urls import reverse
from lxml import html

from estimation.uncertainty import analysis
from reporting.runs.models import ResultTotal, Run
from reporting.uncertainty.services import start_analysis
from tests.estimation.helpers import KG_PER_LB, entered, run, use
from tests.estimation.uncertainty.cases import limit, ranged
from tests.facilities import pdf_pages

NAME = "<b>M</b> #1"


@pytest.fixture
def plant(site):
    """1,000 ± 100 lb of toluene, against a limit at the top of that interval."""
    sheets = {"usage": [use()], "limits": [limit("1100 lb")], "input_ranges": [ranged("usage", "used", 10)]}
    return site.load(run(**sheets).plant.snapshot)


def words(response):
    assert response.status_code == 200
    return " ".join(html.fromstring(response.content).text_content().split())


def analyze(pages, inventory, **settings):
    return pages.post(reverse("uncertainty", args=[inventory.pk]), {"method": "responses"} | settings, follow=True)


def test_the_api_estimates_first_and_gives_the_outcome(api, plant):
    url = reverse("api:analyses-list", args=[plant.pk])
    started = api.post(url, {"seed": 5}, format="json")
    assert started.status_code == 202
    found = api.get(f"{url}{started.data['id']}/").json()
    voc, cap = found["outcome"]["totals"][0], found["outcome"]["limits"][0]
    assert (found["status"], found["draws"], found["seed"], found["stale"]) == ("done", 1000, 5, False)
    assert (voc["id"], found["outcome"]["method"]) == ("air:VOC", "whole_engine")
    assert [voc["interval"][end] / KG_PER_LB for end in ("low_kg", "high_kg")] == pytest.approx([900, 1100], abs=0.1)
    assert (cap["chance_exceeded"], cap["chance_within"]) == pytest.approx((0.025, 0.975))

    again = api.post(url, {"run": found["run"], "method": "responses"}, format="json")
    assert (again.data["run"], plant.runs.count()) == (found["run"], 1)
    assert [one["id"] for one in api.get(url).data["results"]] == [again.data["id"], found["id"]]


@pytest.mark.parametrize(
    "body", [{"draws": 5}, {"draws": 10**9}, {"seed": -1}, {"method": "guess"}, {"run": 10**30}, {"drawz": 500}]
)
def test_a_bad_setting_is_refused_and_starts_nothing(api, plant, body):
    refused = api.post(reverse("api:analyses-list", args=[plant.pk]), body, format="json")
    assert refused.status_code == 400
    assert next(iter(body)) in refused.content.decode()
    assert not plant.runs.exists()


def test_the_page_and_the_pdf_give_intervals_chances_and_inputs(pages, plant):
    assert "Nothing has been analyzed yet" in words(pages.get(reverse("uncertainty", args=[plant.pk])))
    assert analyze(pages, plant, draws="unknown").status_code == 422
    page = analyze(pages, plant)
    pdf = pages.get(reverse("analysis-file", args=[plant.pk, page.context["job"].pk, "pdf"]))
    for text in (words(page), " ".join(pdf_pages(pdf.content))):
        for expected in ("−10 to +10 %", "2.5 %", "97.5 %", "Usage row S / M: used", "0 % of this estimate", "seed 1"):
            assert expected in text
    of_limit = pages.get(page.context["job"].get_absolute_url(), {"total": "limit:L", "units": "metric"})
    assert "Limit 499 kg" in words(of_limit)


def test_staleness_failed_lines_gaps_and_idle_ranges_are_flagged(site, pages, plant):
    site.add(plant, "estimates", **entered("unknown", "Methanol"))
    site.add(plant, "input_ranges", **ranged("usage", "used", 5, record=NAME))
    job = analyze(pages, plant).context["job"]
    site.add(plant, "stacks", stack="NEW")
    pdf = pages.get(reverse("analysis-file", args=[plant.pk, job.pk, "pdf"]))
    for text in (words(pages.get(job.get_absolute_url())), " ".join(pdf_pages(pdf.content))):
        for expected in ("records have changed", "totals marked incomplete", "may be higher", f"no record “{NAME}”"):
            assert expected in text
    assert analyze(pages, plant).context["job"].run != job.run


def test_a_run_that_the_engine_no_longer_gives_is_flagged(site, pages, plant):
    ResultTotal.objects.filter(run=site.estimate(plant)).update(kg=1)
    assert "gives other totals than the run holds" in words(analyze(pages, plant))


def test_an_analysis_that_is_too_large_says_so_and_has_no_file(pages, plant, monkeypatch):
    monkeypatch.setattr(analysis, "MOST_WORK", 1000)
    page = analyze(pages, plant, method="whole_engine")
    assert "whole estimates at most" in words(page)
    assert pages.get(reverse("analysis-file", args=[plant.pk, page.context["job"].pk, "pdf"])).status_code == 409


def test_an_analysis_that_a_worker_takes_before_its_run_finishes_that_run(site, plant, monkeypatch):
    monkeypatch.setattr(Run, "enqueue", lambda self: None)
    job = start_analysis(inventory=plant, user=site.preparer, settings={"method": "responses"})
    job.refresh_from_db()
    assert (job.status, job.run.status) == ("done", "done")


def test_the_picker_offers_what_the_inventory_has_and_saves_a_range(pages, fab):
    url = f"{reverse('range-pick', args=[fab.pk])}?on_sheet=estimates"
    form = html.fromstring(pages.get(url).content)
    inputs, records = (form.xpath(f"//select[@name='{name}']/option/@value") for name in ("input", "record"))
    assert {"factor", "concentration", "wind_speed"} <= set(inputs)
    assert "moisture" not in inputs
    assert len(records) == 1 + 4
    assert pages.post(url, {"input": "factor", "plus_minus": "-3"}).status_code == 422
    saved = pages.post(url, {"input": "concentration", "record": records[1], "plus_minus": "25"}, follow=True)
    assert records[1] in words(saved)
    assert f"Estimate {records[1]}: concentration" in words(analyze(pages, fab))

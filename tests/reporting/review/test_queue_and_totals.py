import csv
import datetime

import pytest
from django.core import mail
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from reporting.models import ResultLine
from reporting.review.area_totals import GROUPINGS, area_totals
from reporting.review.due_dates import set_due_date
from reporting.review.queue import not_filed, queue_of
from reporting.review.threads import open_thread
from reporting.runs.reading import StoredResults
from tests.facilities import Site
from tests.submissions import Office, amended, as_user, decided, make_ready, post_form, sign, small_plant, submitted

LB = 0.45359237


@pytest.fixture
def office(site):
    return Office().take_on(site)


def file(name, *, agency="AIR", form_a=(), **plant):
    site = Site(name)
    return submitted(site, site.load(small_plant(facility={"name": name, **dict(form_a)}, **plant)), agency=agency)[0]


def due(office, day, **more):
    set_due_date(agency=office.agency, values={"year": 2025, "due_on": day, **more}, user=office.administrator)


def pounds(office, *names, **query):
    totals = area_totals(office.agency, query).totals
    return {tuple(getattr(total, name) for name in names): pytest.approx(total.kg / LB) for total in totals}


def test_the_queue_filters_and_a_day_ends_in_the_last_time_zone(office, monkeypatch):
    due(office, "2026-04-30")
    versions = {}
    for name, hour in (("Prompt", 11), ("Tardy", 12), ("Excused", 13)):
        monkeypatch.setattr(timezone, "now", lambda at=hour: datetime.datetime(2026, 5, 1, at, tzinfo=datetime.UTC))
        versions[name] = file(name)
    due(office, "2026-06-30", facility=versions["Excused"].facility_id)
    decided(versions["Prompt"], office.reviewer, "approved")

    def names(**query):
        return [row.facility_name for row in queue_of(office.agency, query)]

    assert names() == names(q="marico", year="2025") == ["Tardy", "Excused", "Prompt"]
    assert (names(late="yes"), names(late="no")) == (["Tardy"], ["Excused", "Prompt"])
    assert (names(status="waiting"), names(status="approved")) == (["Tardy", "Excused"], ["Prompt"])
    assert (names(q="excu"), names(year="2024")) == (["Excused"], [])


def test_a_facility_with_only_a_draft_has_not_filed_and_is_reminded(site, office):
    site.estimate(site.load(small_plant()))
    file("Filed")
    assert [(one.name, one.is_overdue) for one in not_filed(office.agency, 2025)] == [("Example Fab", False)]
    due(office, "2025-12-31")
    api = as_user(office.reviewer)
    listed = api.get(f"/api/v1/agencies/{office.agency.pk}/not-filed/?year=2025").json()["results"]
    assert [(one["name"], one["due_on"], one["is_overdue"]) for one in listed] == [("Example Fab", "2025-12-31", True)]
    mail.outbox.clear()
    post_form(api, f"/agencies/{office.agency.pk}/remind/", year=2025)
    assert [message.to[0] for message in mail.outbox] == [site.certifier.email, site.preparer.email]


def test_each_facility_year_counts_once(site, office):
    plant, voc = site.load(small_plant()), {"pollutant": "VOC"}
    first, reviewer = submitted(site, plant)
    decided(file("Elsewhere", agency="OTHER"), Office("OTHER").reviewer, "approved")
    decided(file("Earlier", year=2024, used="70 lb"), reviewer, "approved")
    assert area_totals(office.agency, {})[2:] == (1, 1)
    decided(first, reviewer, "approved")
    second = amended(site, plant, used="300 lb")
    # A tenth of what is used gets past the oxidizer.
    assert pounds(office, "year", **voc) == {(2025,): 10, (2024,): 7}
    assert pounds(office, "year", **voc, versions="current") == {(2025,): 30, (2024,): 7}
    decided(second, reviewer, "returned")
    assert pounds(office, "year", **voc, versions="current", year="2025") == {(2025,): 10}
    decided(amended(site, plant, used="200 lb"), reviewer, "approved")
    assert pounds(office, "year", **voc, year="2025") == {(2025,): 20}


def test_totals_by_county_and_scc_whatever_the_spelling(office):
    other_scc = [{"source": "HOOD", "material": "THINNER", "used": "200 lb", "scc": "31306599"}]
    file("=First")
    file("Second", form_a={"county": "maricopa County", "state": "Arizona"}, usage=other_scc)
    file("Third", form_a={"county": "Pinal"}, used="400 lb")
    now = {"versions": "current"}
    # Toluene is 60 % of each, and the only HAP.
    assert pounds(office, "pollutant", **now) == {
        ("VOC",): 70,
        ("HAP",): 42,
        ("Toluene",): 42,
        ("Isopropyl alcohol",): 28,
    }
    assert pounds(office, "county", **now, by="county", pollutant="voc") == {("Maricopa, AZ",): 30, ("Pinal, AZ",): 40}
    assert pounds(office, "scc", **now, by="scc", pollutant="108-88-3") == {("3-13-065-01",): 30, ("3-13-065-99",): 12}
    url = f"/agencies/{office.agency.pk}/totals.csv?versions=current&by=facility&pollutant=HAP"
    rows = csv.DictReader(as_user(office.reviewer).get(url).content.decode("utf-8-sig").splitlines())
    assert {row["Facility"]: row["Total (lb/yr)"] for row in rows} == {"Third": "24", "Second": "12", "'=First": "6"}


@pytest.mark.parametrize("by", GROUPINGS)
def test_pages_of_totals_join_up_and_read_no_result_line(office, by):
    file("First")
    file("Second", form_a={"county": "Pinal"}, used="300 lb")
    file("Third", year=2024)
    client, url = as_user(office.reviewer), f"/api/v1/agencies/{office.agency.pk}/totals/?versions=current&by={by}"
    whole, joined, url = client.get(url).json(), [], f"{url}&page_size=3"
    with CaptureQueriesContext(connection) as queries:
        while url:
            page = client.get(url).json()
            joined, url = joined + page["totals"], page["next"]
    # Two solvents, VOC and HAP: once for 2024, and for 2025 once or else for each of two places.
    assert (joined, len(joined)) == (whole["totals"], 8 if by in ("pollutant", "scc") else 12)
    assert whole["totals"][0]["kg"] / LB == pytest.approx(40 if by in ("pollutant", "scc") else 30)
    assert not any("reporting_resultline" in query["sql"] for query in queries)


def test_a_reviewer_finds_the_way_back_from_a_runs_pages(office):
    version = file("First")
    for page in ("", "lines/1/", "dars/"):
        text = as_user(office.reviewer).get(f"/runs/{version.run_id}/{page}").text
        assert f'href="{version.get_absolute_url()}"' in text


def test_one_facilitys_area_totals_are_its_form_f(site, office, fab):
    submission, _ = submitted(site, fab)
    form_f = {(total.key, total.medium): total.kg / LB for total in StoredResults(submission.run).totals()}
    assert pounds(office, "key", "medium", versions="current") == form_f


def test_media_stay_apart_and_cautions_carry_over(site, office):
    quarters = [{"source": "HOOD", "material": "THINNER", "period": f"Q{n}", "used": "100 lb"} for n in (1, 2, 3)]
    plant = site.load(small_plant(usage=quarters))
    lines = ResultLine.objects.filter(run=(run := make_ready(site, plant)), pollutant="Toluene")
    lines.filter(period="2025-Q2").update(medium="transfer", in_voc=False, in_hap=False, mark="provisional")
    lines.filter(period="2025-Q3").update(subject="ghg", kg=None, error="No factor.")
    sign(site, plant, run)
    url = f"/api/v1/agencies/{office.agency.pk}/totals/?versions=current&pollutant=toluene"
    totals = as_user(office.reviewer).get(url).json()["totals"]
    assert [(one["medium"], one["kg"] / LB, one["incomplete"], one["mark"]) for one in totals] == [
        ("air", pytest.approx(6), True, ""),
        ("transfer", pytest.approx(6), False, "provisional"),
    ]


def test_more_rows_make_no_more_queries(office):
    client, agency, first = as_user(office.reviewer), f"/agencies/{office.agency.pk}/", file("First")
    urls = [agency, f"{agency}totals/?versions=current&by=county_scc", first.get_absolute_url()]
    urls += [f"/api/v1{path}" for path in (f"{agency}queue/", f"{agency}not-filed/", "/submissions/")]
    urls += [f"{base}{agency}totals/?versions=current&by={by}" for base in ("", "/api/v1") for by in GROUPINGS]

    def counts(question):
        open_thread(submission=first, sheet="sources", record="HOOD", text=question, user=office.reviewer)
        for url in urls:
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url).status_code == 200
            yield len(queries)

    before = list(counts("Why?"))
    file("Second", form_a={"county": "Pinal"})
    office.take_on(Site("Third"))
    assert list(counts("How?")) == before


@pytest.mark.parametrize("query", ["year=unknown", "year=99999999999999999999", "status=draft&by=moon"])
def test_a_bad_filter_is_refused_at_its_field(office, query):
    client, agency = as_user(office.reviewer), f"/agencies/{office.agency.pk}/"
    for url, status in ((agency, 422), (f"{agency}totals/", 422), (f"/api/v1{agency}queue/", 400)):
        assert client.get(f"{url}?{query}").status_code == status

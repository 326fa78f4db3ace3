"""The pages of a large run are worked out once. Here a small run is made to count as large, with short pages."""

import re

import pytest

from estimation.confidential.claims import COMPOSITION
from reporting.confidential import paged
from reporting.confidential.decisions import decide
from reporting.kept import lists
from reporting.kept.models import Batch
from reporting.runs.models import Run
from reporting.runs.reading import StoredResults
from tests.submissions import amended, as_user, decided, make_ready, small_plant, submitted

LB = 0.45359237
HOODS = [f"HOOD-{number:02}" for number in range(1, 13)]


def count_as_large(monkeypatch):
    monkeypatch.setattr(lists, "KEPT_FROM_LINES", 0)
    monkeypatch.setattr(lists, "ITEMS_A_BATCH", 5)


def hoods(year, pounds, **sheets):
    """Hood n uses n times `pounds` of thinner, with no control."""
    hood = small_plant().records["sources"][0]
    return small_plant(
        year=year,
        controls=[],
        sources=[hood | {"source": name} for name in HOODS],
        usage=[{"source": name, "material": "THINNER", "used": f"{n * pounds} lb"} for n, name in enumerate(HOODS, 1)],
        **sheets,
    )


def test_every_slice_of_a_kept_list_is_right_and_new_code_works_it_out_again(site, monkeypatch):
    count_as_large(monkeypatch)
    run, numbers, calls = site.estimate(site.load(small_plant())), list(range(12)), []

    def kept():
        return lists.kept_lists(run, ["test"], lambda: calls.append(1) or {"none": [], "a": ["a"], "numbers": numbers})

    found = kept() and kept()
    assert (len(calls), list(found["none"]), found["a"][0]) == (1, [], "a")
    for start in range(13):
        assert [found["numbers"][start:stop] for stop in range(14)] == [numbers[start:stop] for stop in range(14)]
    monkeypatch.setattr(lists, "release", lambda: "next")
    kept()
    assert (len(calls), set(Batch.objects.values_list("release", flat=True))) == (2, {"next"})


def test_kept_pages_are_the_same_and_do_not_load_the_records_again(site, monkeypatch):
    claim = {"material": "THINNER", "covers": COMPOSITION, "justification": "Ours."}
    adjustment = {"source": "HOOD", "measurement_factor": 0.9, "reason": "Weighed."}
    plant = site.load(small_plant(confidential_claims=[claim], dars_adjustments=[adjustment]))
    first, reviewer = submitted(site, plant)
    decided(first, reviewer, "returned")
    second, client = amended(site, plant, used="200 lb"), as_user(reviewer)
    version, run = f"/submissions/{second.pk}", f"/runs/{second.run_id}"
    urls = [f"{version}/{page}/" for page in ("comparison", "public-copy", "claims", "records/usage")]
    urls += [f"{run}/dars/", f"{run}/exports/", f"/api/v1{run}/dars/estimates/", f"/api/v1{version}/comparison/"]
    urls += [f"/api/v1{run}/{name}/" for name in ("exports", "closure", "ghg")] + [f"/api/v1{version}/records/"]

    def read():
        responses = [client.get(url) for url in urls]
        assert {response.status_code for response in responses} == {200}
        return [re.sub(r"\w{64}", "", response.text) for response in responses]

    afresh = read()
    assert "Weighed." in afresh[4]
    count_as_large(monkeypatch)
    assert read() == afresh
    with monkeypatch.context() as patch:
        patch.delattr(Run, "snapshot")
        assert read() == afresh

    decide(submission=second, values={"material": "THINNER", "covers": COMPOSITION, "reason": "No."}, user=reviewer)
    assert ("60 %" in afresh[1], "60 %" in client.get(urls[1]).text) == (False, True)


def test_a_totals_causes_are_paged_and_still_add_up(site, monkeypatch):
    count_as_large(monkeypatch)
    submitted(site, site.load(hoods(2024, 100)))
    version, reviewer = submitted(site, site.load(hoods(2025, 110)))
    client, url = as_user(reviewer), f"/submissions/{version.pk}/comparison/"
    # Hood n rose by 10 n lb: 780 lb in all, of which the two smallest make 30.
    voc = client.get(f"/api/v1{url}").json()["totals"][0]
    assert (voc["cause_count"], len(voc["causes"]), voc["other_causes_kg"] / LB) == (12, 10, pytest.approx(30))
    (last,) = client.get(f"/api/v1{url}?key=VOC&page_size=5&page=3").json()["totals"]
    assert [cause["change_kg"] / LB for cause in last["causes"]] == pytest.approx([20, 10])
    assert last["other_causes_kg"] / LB == pytest.approx(750)
    assert "2 more records" in client.get(url).text
    assert all(name in client.get(f"{url}?key=VOC&medium=air").text for name in HOODS)
    assert client.get(f"/api/v1{url}?key=nothing").status_code == 400


def test_a_long_public_copy_is_read_a_table_at_a_time(site, pages, monkeypatch):
    count_as_large(monkeypatch)
    monkeypatch.setattr(paged, "MOST_ROWS_WHOLE", 20)
    monkeypatch.setattr(paged, "ROWS_A_PAGE", 10)
    site.estimate(plant := site.load(hoods(2025, 100)))
    url = f"/inventories/{plant.pk}/public-copy/"
    assert ("Facility totals" in pages.get(url).text, "HOOD-01" in pages.get(url).text) == (True, False)
    assert re.findall(r"HOOD-\d+", pages.get(f"{url}?table=usage&page=2").text) == HOODS[10:]
    assert "21 to 24 of 24" in pages.get(f"{url}?table=lines&page=3").text
    assert pages.get(f"{url}?table=confidential_claims").status_code == 404


def test_a_versions_records_are_paged_across_its_sheets(site, api, monkeypatch):
    count_as_large(monkeypatch)
    version, _ = submitted(site, site.load(plant := hoods(2025, 100)))
    url = f"/api/v1/submissions/{version.pk}/records/"
    whole = api.get(url).json()["results"]
    assert len(whole) == 1 + sum(map(len, plant.records.values())) == 29
    assert [one for page in range(1, 6) for one in api.get(f"{url}?page_size=7&page={page}").json()["results"]] == whole
    assert [one["record"] for one in api.get(f"{url}?sheet=sources").json()["results"]] == HOODS


def test_compliance_and_readiness_are_kept_until_either_year_changes(site, pages, api, monkeypatch):
    count_as_large(monkeypatch)
    limit = {"limit": "L", "measure": "total_voc", "allowed": "50 lb", "window": "rolling_4_quarters"}
    make_ready(site, plant := site.load(small_plant(limits=[limit])))
    base = f"/inventories/{plant.pk}"

    def read():
        return [re.sub(r"\w{64}", "", pages.get(f"{base}/{page}/").text) for page in ("compliance", "submission")]

    def statuses():
        return [one["status"] for one in api.get(f"/api/v1{base}/compliance/").json()["limits"]]

    first = read(), statuses()
    with monkeypatch.context() as patch:
        patch.delattr(Run, "snapshot")
        patch.delattr(StoredResults, "lines")
        assert (read(), statuses()) == first
    assert first[1] == ["incomplete"]
    site.estimate(site.load(small_plant(year=2024)))
    assert statuses() == ["within"]
    site.add(plant, "limits", **limit | {"limit": "M", "allowed": "1 lb"})
    assert (statuses(), "Exceeded" in first[0][0], "Exceeded" in read()[0]) == (
        ["out_of_date", "exceeded"],
        False,
        True,
    )

import csv
import io

import openpyxl
import pytest

from fabledger.demo import Demo
from fabledger.demo import ghg as demo_step
from reporting.runs.models import ResultLine
from reporting.submissions.readiness import readiness_of
from tests.estimation.ghg.fabs import MADE_UP_I4, SEMICONDUCTOR, STACK, ledger, loaded, records, stack_test
from tests.facilities import pdf_pages

STAND_IN = "Table I-20 stands in for Table I-4"


def estimated(site, *ledgers, **more):
    inventory = site.load(records(*ledgers, **more))
    return inventory, site.estimate(inventory)


def test_every_page_and_file_says_provisional_and_names_the_table(site, pages, api):
    inventory, run = estimated(site, ledger("C2F6", etch=1), fab_cells=SEMICONDUCTOR)
    base = f"/inventories/{inventory.pk}"
    workbook = openpyxl.load_workbook(io.BytesIO(pages.get(f"{base}/forms/ghg.xlsx").content))
    printed = pdf_pages(pages.get(f"{base}/forms/ghg.pdf").content)
    texts = [
        *(
            pages.get(f"{base}/{path}", follow=True).text
            for path in ("", "ghg/", "forms/ghg/", "forms/f/", "forms/f.csv")
        ),
        *(str(list(sheet.values)) for sheet in workbook),
        " ".join(printed),
        pages.get(f"/runs/{run.pk}/lines/1/").text,
        api.get(f"/api/v1/runs/{run.pk}/ghg/").text,
    ]
    assert [("provisional" in text.lower(), STAND_IN in text) for text in texts] == [(True, True)] * len(texts)
    assert all("provisional" in page.lower() for page in printed)


def test_the_report_has_the_total_beside_the_threshold(site, pages):
    inventory, run = estimated(site, ledger("C2F6", etch=1), fab_cells={"description": "<b>North</b>"})
    page = pages.get(f"/inventories/{inventory.pk}/forms/ghg/").text
    # 0.4 t of C2F6 × 11,100 + 0.4 t of CF4 × 6,630 = 7,092 t, which is 28.4 % of 25,000.
    for words in (
        "7,092",
        "28.4 % of the threshold",
        "separate calculation",
        "<svg",
        f"/runs/{run.pk}/lines/2/",
        "&lt;b&gt;",
    ):
        assert words in page
    assert "provisional" not in page
    text = pages.get(f"/inventories/{inventory.pk}/forms/ghg.csv").content.decode("utf-8-sig")
    rows = [(row["gas"], row["formed_from"], row["co2e_metric_tons"]) for row in csv.DictReader(io.StringIO(text))]
    assert rows == [("C2F6", "", "4440"), ("CF4", "C2F6", "2652")]


def test_a_stack_test_result_says_that_its_equations_are_unconfirmed(site, pages):
    inventory, _ = estimated(site, ledger("SF6", etch=1), fab_cells=STACK, **stack_test({"SF6": 2}, {"SF6": 30}))
    page = pages.get(f"/inventories/{inventory.pk}/forms/ghg/").text
    assert "Figures marked unconfirmed" in page
    assert "2025-06-10" in page


@pytest.mark.parametrize(
    ("cells", "sheets", "reason"),
    [
        ({}, {}, STAND_IN),
        ({"closing": "unknown"}, loaded({"I-4": MADE_UP_I4}), "Errors"),
        ({}, loaded({"I-4": MADE_UP_I4}), ""),
    ],
)
def test_only_the_ghg_report_is_held_back_from_certification(site, pages, cells, sheets, reason):
    inventory, _ = estimated(site, ledger("C2F6", etch=1) | cells, fab_cells=SEMICONDUCTOR, **sheets)
    readiness = readiness_of(inventory)
    assert "incomplete" not in [obstacle.code for obstacle in readiness.obstacles]
    assert not [one for one in readiness.findings if one["sheet"].startswith("ghg") and one["blocks_submission"]]
    held = [one["reason"] for one in readiness.not_certified if one["report"].startswith("Greenhouse")]
    assert [reason in text for text in held] == [True] * bool(reason)
    assert pages.get(f"/inventories/{inventory.pk}/forms/ghg.pdf").status_code == 200


def test_a_report_that_no_longer_matches_its_run_says_so(site, api):
    _, run = estimated(site, ledger("C2F6", etch=1))
    ResultLine.objects.filter(run=run).update(kg=1)
    assert "differ from those stored" in api.get(f"/api/v1/runs/{run.pk}/ghg/").json()["why_uncertifiable"]


def test_the_demo_adds_gases_and_changes_no_other_total(site, fab, pages):
    def totals():
        lines = ResultLine.objects.filter(run=site.estimate(fab))
        assert not lines.exclude(error="")
        return list(lines.filter(in_voc=True).values_list("kg", flat=True)), lines.filter(subject="ghg").count()

    voc, _ = totals()
    demo_step.load(Demo(users={"preparer": site.preparer}, inventories={"example_fab": fab}))
    voc_after, ghg_lines = totals()
    assert voc_after == voc
    assert ghg_lines
    # NF3: 400 − 420 + 3,000 − 0.05 × 14 × 200.
    assert "2840 kg" in pages.get(f"/inventories/{fab.pk}/forms/b/").text

import csv
import io

import openpyxl
import pytest

from estimation.engine import estimate
from reporting.documents.blocks import Cell, Column, Document, Section, Table
from reporting.documents.charts import Bar, Branch, bar_chart, flow_diagram
from reporting.documents.pdf import to_pdf
from reporting.documents.spreadsheet import to_csv, to_xlsx
from reporting.printed.registry import PACKET, build_document
from reporting.printed.sources import FormData
from reporting.results import ComputedResults
from tests.facilities import pdf_pages
from tests.plants import example_fab

HOSTILE = '#panic("x") $a$ *b* <c> @d \\ ] " & =1+1'


def printed(form_id, **options):
    results = estimate(example_fab())
    return pdf_pages(to_pdf(build_document(form_id, FormData.of(results.plant, ComputedResults(results), **options))))


def test_the_packet_has_every_form_and_each_page_its_facility_year_and_number():
    pages = printed(PACKET)
    for number, page in enumerate(pages, start=1):
        assert "Example Fab, reporting year 2025" in page
        assert f"Page {number} of {len(pages)}" in page
    for form in ("A", "B1", "B2", "B3", "B4", "C1", "C2", "C3", "C4", "D", "E", "F"):
        assert f"FORM {form}:" in " ".join(pages)


@pytest.mark.parametrize(
    ("form_id", "expected"),
    [
        # Longitude -111.93 lies between -114 and -108, which is zone 12.
        ("a", ["SIC code: 3674", "UTM zone: 12", "3-13-065-31", "Facility ID at the agency: 0042"]),
        (
            "b",
            [
                "Solvent Station Hoods 4 12 unknown 2004-06-01 NA",
                "Toluene: 25 %",
                "2025-Q2 1100 gal 700 gal",
                "6000 ft3",
            ],
        ),
        ("c", ["Wet Scrubber (141)", "stage 2", "Chlorine 7782-50-5 53 %", "No control device"]),
        ("d", ["Stack Diameter (inch): 36", "(dscf/hr): 790,000", "Unit ID: SOLV-1, COAT-1"]),
        ("e", ["Density: 1.04 kg/L", "Novolac resin 9016-83-5 25 % no"]),
        # 0.002 lb/wafer x 30 wafers/hr x 8,400 hr = 504 lb, of which 47 % passes the scrubber.
        ("f", ["Emission factor 236.9 lb/yr 504 0.0282 0.06 0.002 lb/wafer Tool test"]),
    ],
)
def test_a_form_shows_what_was_entered(form_id, expected):
    text = " ".join(printed(form_id))
    assert [words for words in expected if words not in text] == []


@pytest.mark.parametrize(
    ("units", "voc"), [("metric", "2,026 kg/yr"), ("us_tons", "2.234 short ton/yr"), ("tonnes", "2.026 tonne/yr")]
)
def test_form_f_in_other_units(units, voc):
    # 2,026.24 kg, which over 907.185 kg a short ton is 2.234.
    assert voc in printed("f", units=units)[0]


def test_the_blank_packet_has_the_listed_units_and_nothing_of_the_facility(pages, site, fab):
    site.estimate(fab)
    text = " ".join(pdf_pages(pages.get(f"/inventories/{fab.pk}/forms/packet.pdf?blank=1").content))
    assert all(
        words in text
        for words in ("Spin-On Dopant/Glass Applicator", "Ion Implantation Chambers", "(cubic feet)", "FORM F")
    )
    assert not any(words in text for words in ("Example Fab", "SOLV-1", "2025"))


def test_a_stale_pdf_says_so_on_every_page(pages, site, fab):
    site.estimate(fab)
    site.add(fab, "stacks", stack="NEW")
    assert all(
        "Results out of date" in page
        for page in pdf_pages(pages.get(f"/inventories/{fab.pk}/forms/packet.pdf").content)
    )


def test_form_f_before_any_estimate(api, fab):
    assert "not been estimated" in pdf_pages(api.get(f"/api/v1/inventories/{fab.pk}/forms/f.pdf").content)[0]
    assert api.get(f"/api/v1/inventories/{fab.pk}/forms/f.csv").status_code == 409
    assert api.get(f"/api/v1/inventories/{fab.pk}/forms/f.pdf?units=stone").status_code == 400


def test_a_long_table_repeats_its_header():
    table = Table([Column("Pollutant heading"), Column("Value")], [[f"row {number}", "1"] for number in range(150)])
    pages = pdf_pages(to_pdf(Document("Long", "Fab", [Section("Long", [table])])))
    assert len(pages) > 2
    assert all("Pollutant heading" in page for page in pages)


def test_users_text_stays_text_in_every_kind_of_file():
    table = Table([Column("Name"), Column("Value")], [[HOSTILE, Cell("-5", value=-5)], ["=SUM(A1)", Cell("")]])
    charts = [
        bar_chart([Bar("<b>&", {"</text>": 1, "x": 2})], "kg"),
        flow_diagram("<b>&", 3, [Branch("</text>", 3)], "kg"),
    ]
    document = Document(HOSTILE, HOSTILE, [Section(HOSTILE, [table, *charts])])

    page = pdf_pages(to_pdf(document))[0]
    assert (page.count(HOSTILE), page.count("</text>")) == (4, 2)
    assert list(csv.reader(io.StringIO(to_csv(table))))[1:] == [[HOSTILE, "-5"], ["'=SUM(A1)", ""]]
    cells = {
        cell.value: cell.data_type
        for row in openpyxl.load_workbook(io.BytesIO(to_xlsx(document))).active
        for cell in row
    }
    assert (cells["=SUM(A1)"], cells[-5]) == ("s", "n")

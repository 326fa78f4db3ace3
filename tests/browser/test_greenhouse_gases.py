from playwright.sync_api import expect

from tests.browser.actions import add_facility, add_row, download_pdf, estimate, fill, open_menu, save
from tests.estimation.ghg.fabs import MADE_UP_I4


def test_from_cylinder_records_to_the_report(sign_in):
    page = sign_in()
    add_facility(page, "Cylinder Fab")
    open_menu(page, "Fabs")
    page.goto(f"{page.url}new/")
    fill(page, fab="F1", product="semiconductor", wafer_size="300")
    save(page)

    open_menu(page, "Gas ledgers")
    page.goto(f"{page.url}new/")
    fill(page, ledger="C2F6", fab="F1", gas="C2F6", opening="200", acquired="1000", closing="160", etch="0.9")
    save(page)
    expect(page.locator("#field-etch-note")).to_contain_text("add up to 0.9")
    fill(page, etch="1")
    save(page)
    add_row(page, "ghg_containers", container="44 L cylinder", full="40", heel_factor="0.05", returned="20")
    page.get_by_role("link", name="Work it out again").click()
    # 200 − 160 + 1,000 − 0.05 × 20 × 40
    expect(page.get_by_role("row", name="C2F6 consumed")).to_contain_text("1,000")

    estimate(page)
    open_menu(page, "Subpart I report")
    expect(page.locator("main")).to_contain_text("It is provisional: Table I-20 stands in for Table I-4")

    open_menu(page, "Tables of the rule")
    fill(page, table="I-4", citation="Made up for a test", text=MADE_UP_I4)
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Load this table").click()
    expect(page.get_by_text("Loaded Table I-4.")).to_be_visible()

    estimate(page)
    open_menu(page, "Subpart I report")
    report = download_pdf(page, page.get_by_role("link", name="PDF", exact=True))
    # 0.6 t of C2F6 × 11,100 + 0.1 t of CF4 × 6,630
    assert "7,323" in report
    assert "provisional" not in report.lower()

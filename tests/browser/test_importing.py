import re

from playwright.sync_api import expect

from tests.browser.actions import estimate, open_menu
from tests.sheets import example_rows, workbook


def send(page, rows):
    page.get_by_label("File").set_input_files({"name": "fab.xlsx", "mimeType": "", "buffer": workbook(**rows)})
    page.get_by_role("button", name="Preview").click()


def test_a_workbook_with_mistakes_shows_them_all_and_the_mended_one_imports(sign_in):
    page, mended, wrong = sign_in(), example_rows(), example_rows()
    mended["facility"][1][0] = "Imported Fab"
    wrong["components"][2][2], wrong["usage"][1][1], wrong["usage"][3][8] = "108-88-4", "IPAA", "Mgal"
    wrong["usage"][6][5] = "4000"
    page.get_by_role("link", name="Import a workbook").click()
    send(page, wrong)
    expect(page.locator("#errors tbody tr")).to_have_text(
        [
            re.compile(r"components3cas108-88-4.*check digit"),
            re.compile(r"usage2materialIPAA.*no material"),
            re.compile(r"usage4unitMgal.*1000 gal or million gal"),
            re.compile(r"usage7to_waste4000.*More leaves"),
        ]
    )
    expect(page.get_by_role("button", name="Import", exact=True)).to_have_count(0)

    page.get_by_role("link", name="Upload another file").click()
    send(page, mended)
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_role("link", name="Open the inventory").click()
    estimate(page)
    # The acceptance case's total VOC, in pounds.
    expect(page.locator("#facility-totals")).to_contain_text("4,467")

    open_menu(page, "Usage")
    page.get_by_role("link", name="Paste rows").click()
    page.get_by_label("Rows").fill("source\tmaterial\tperiod\tused\nSOLV-1\tIPA\t2025\t12500")
    page.get_by_role("button", name="Preview the rows").click()
    expect(page.locator("main")).to_contain_text("used 12000 → 12500")
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("0 added, 1 changed")).to_be_visible()

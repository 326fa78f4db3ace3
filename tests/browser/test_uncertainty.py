from playwright.sync_api import expect

from tests.browser.actions import add_facility, add_row, download_pdf, fill, open_menu, save


def test_a_range_is_picked_from_lists_and_a_worker_analyzes_it(sign_in):
    page = sign_in()
    add_facility(page, "Uncertain Fab")
    open_menu(page, "Materials")
    page.get_by_role("link", name="Add material").click()
    fill(page, material="MEOH", voc_content="100 %")
    save(page)
    open_menu(page, "Sources")
    page.get_by_role("link", name="Add source").click()
    fill(page, source="BATH", equipment_type="solvent_station")
    save(page)
    add_row(page, "usage", material="MEOH", used="1000", unit="lb")

    open_menu(page, "Add a range")
    page.get_by_role("link", name="The amount used, in every usage row").click()
    fill(page, record="BATH / MEOH", plus_minus="20", distribution="uniform")
    save(page)
    open_menu(page, "Uncertainty")
    page.get_by_role("button", name="Analyze", exact=True).click()

    # 95 % of a flat 1,000 ± 200 lb.
    expect(page.get_by_role("img", name="95 % of draws: 810 lb to 1,190 lb")).to_be_visible()
    assert "Usage row BATH / MEOH: used" in download_pdf(page, page.get_by_role("link", name="PDF"))

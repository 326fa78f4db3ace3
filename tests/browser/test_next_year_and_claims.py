from playwright.sync_api import expect

from tests.browser.actions import add_facility, add_row, download_pdf, estimate, fill, open_menu, save


def test_a_claim_a_public_copy_next_year_and_its_history(sign_in):
    page = sign_in()
    add_facility(page, "Guarded Fab")
    base = page.url
    page.goto(f"{base}records/materials/new/")
    fill(page, material="ZQX", name="Zyntherix")
    save(page)
    add_row(page, "components", substance="Toluene", weight="100")
    page.get_by_role("link", name="Add confidentiality claim").click()
    fill(page, covers="identity", justification="It is our own blend.")
    save(page)
    page.goto(f"{base}records/sources/new/")
    fill(page, source="HOOD", equipment_type="solvent_station")
    save(page)
    add_row(page, "usage", material="ZQX", used="900", reclaimed="150", unit="lb")
    estimate(page)

    open_menu(page, "Public copy")
    expect(page.locator(".findings")).to_contain_text("The emissions name Toluene")
    text = download_pdf(page, page.get_by_role("link", name="PDF"))
    assert "750" in text  # 900 − 150
    assert "Zyntherix" not in text
    assert "ZQX" not in text

    page.locator(".side-head > a").click()
    page.get_by_role("link", name="Start next year").click()
    page.get_by_role("button", name="Start 2026").click()
    expect(page.get_by_text("Started 2026")).to_be_visible()
    page.wait_for_load_state()
    open_menu(page, "Usage")
    table = page.locator("#table-usage")
    table.get_by_role("link", name="Edit HOOD").click()
    expect(table.locator(".input-row")).to_contain_text("2025: 900 lb")
    expect(table.locator("[name=used]")).to_be_focused()
    for key in (*"1000", "Tab", *"200", "Enter"):
        page.keyboard.press(key)
    expect(table.locator(".saved")).to_contain_text("2025: 150 lb")
    open_menu(page, "History")
    expect(page.locator("tbody tr").first).to_contain_text("Reclaimed: unknown → 200")

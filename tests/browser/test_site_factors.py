from playwright.sync_api import expect

from tests.browser.actions import add_facility, add_row, download_pdf, estimate, fill, open_menu, save


def add_methanol_and_its_source(page):
    open_menu(page, "Materials")
    page.get_by_role("link", name="Add material").click()
    fill(page, material="MEOH")
    save(page)
    add_row(page, "components", substance="Methanol", weight="100")
    open_menu(page, "Sources")
    page.get_by_role("link", name="Add source").click()
    fill(page, source="LITHO", equipment_type="coating_application")
    save(page)
    add_row(page, "usage", material="MEOH", period="2025-Q1", used="9000", unit="lb", method="site_factor")


def test_from_tool_test_runs_to_a_limit_that_is_exceeded(sign_in):
    page = sign_in()
    add_facility(page, "Limited Fab")
    add_methanol_and_its_source(page)
    open_menu(page, "Process technologies")
    add_row(page, "technologies", technology="A")
    open_menu(page, "Production")
    add_row(page, "production", technology="A", period="2025-Q1", wafers="5000")

    open_menu(page, "Tool tests")
    page.get_by_role("link", name="Add tool test").click()
    fill(page, test="T-1", technology="A", precursor="Methanol", control_efficiency="96")
    save(page)
    for emitted in ("0.0051", "0.0039", "0.0062", "0.0046"):
        add_row(page, "tool_test_runs", step="Lithography", used="0.0162 lb", emitted=f"{emitted} lb")
    result = page.locator("#test-result")
    expect(result).to_contain_text("0.3056")
    fill(result, includes_controls="yes", rating="B")
    result.get_by_role("button", name="Add to the factor library").click()
    expect(page.locator("#table-site_factors")).to_contain_text("0.0122222")

    open_menu(page, "Permit limits")
    add_row(page, "limits", limit="HAP-1", measure="single_hap", allowed="100 lb", window="calendar_year")
    estimate(page)
    open_menu(page, "Compliance")
    # 9,000 lb × 0.3056 × (1 − 0.96)
    summary = page.get_by_role("row").filter(has_text="HAP-1")
    for words in ("Methanol", "110", "Exceeded"):
        expect(summary).to_contain_text(words)
    assert "Exceeded" in download_pdf(page, page.get_by_role("link", name="PDF"))

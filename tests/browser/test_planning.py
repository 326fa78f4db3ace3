from playwright.sync_api import expect

from tests.browser.actions import download_pdf, fill, open_menu, save


def test_from_a_chart_to_its_lines_and_from_a_suggestion_to_a_scenario(sign_in):
    page = sign_in()
    page.goto("/")
    page.locator("tbody th").get_by_role("link", name="Example Fab", exact=True).click()
    page.locator("section", has_text="Largest sources").locator("svg a", has_text="SOLV-2").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Total VOC: SOLV-2")

    open_menu(page, "Sources")
    page.get_by_role("link", name="SOLV-2", exact=True).click()
    page.get_by_role("button", name="Try in a what-if").first.click()
    expect(page.get_by_label("Technology")).to_have_value("Regenerative thermal oxidizer")
    fill(page, device="RTO-9", efficiency="90")
    save(page)
    # Only SOLV-2's isopropyl alcohol changes: (1,500 − 400) lb × 90 %.
    expect(page.get_by_role("row", name="Isopropyl alcohol")).to_contain_text("−990")
    assert "Add RTO-9" in download_pdf(page, page.get_by_role("link", name="PDF"))

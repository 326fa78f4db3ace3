from playwright.sync_api import expect

from tests.browser.actions import add_facility, add_row, download_pdf, estimate, fill, open_menu, save


def test_a_board_plant_from_usage_to_its_npi_report(sign_in):
    page = sign_in()
    add_facility(page, "Browser Boards", programme="au")
    open_menu(page, "Materials")
    page.get_by_role("link", name="Add material").click()
    fill(page, material="STRIP", density="1.25 kg/L")
    save(page)
    add_row(page, "components", substance="Dichloromethane", weight="100")

    open_menu(page, "Sources")
    page.get_by_role("link", name="Add source").click()
    fill(page, source="STRIP-1", equipment_type="circuit_board")
    fill(page, hours_per_day="8", days_per_week="5", weeks_per_year="50")
    save(page)
    add_row(page, "usage", material="STRIP", used="10,000", to_waste="6000", to_wastewater="400", unit="L")
    page.locator("summary", has_text="Leak survey").click()
    add_row(
        page,
        "leak_survey",
        tag="P-1",
        equipment="light_liquid_pump",
        pollutant="DCM",
        weight_percent="100",
        screening_value="20",
    )
    page.reload()
    expect(page.get_by_text("NPI manual, Table 10")).to_be_visible()

    page.get_by_role("link", name="Add estimate").click()
    fill(page, pollutant="Dichloromethane", method="water_balance")
    fill(page, inputs__control_efficiency="180", inputs__sludge_to="landfill")
    save(page)
    expect(page.locator("#field-inputs-control_efficiency-note")).to_contain_text("too high")
    expect(page.locator('[name="inputs.sludge_to"]')).to_have_value("landfill")
    fill(page, inputs__control_efficiency="80")
    save(page)
    estimate(page)

    # 12,500 kg used. 7,500 is waste, and 500 goes to wastewater, of which 80 % is sludge. The other 4,500 evaporates
    # or leaks, with no stack.
    open_menu(page, "NPI report")
    row = page.get_by_role("row").filter(has_text="75-09-2").first
    expect(row.locator("td.number")).to_have_text(["0", "4,500", "100", "0", "4,600", "7,900"])
    assert "4,500 100 0 4,600 7,900" in download_pdf(page, page.get_by_role("link", name="PDF"))
    open_menu(page, "Closure")
    expect(page.get_by_role("img", name="Flow diagram. Dichloromethane, 12,500 kg")).to_be_visible()

from playwright.sync_api import expect

from tests.browser.actions import add_facility, add_row, download_pdf, estimate, fill, open_menu, save


def add_solvent_and_source(page):
    open_menu(page, "Materials")
    page.get_by_role("link", name="Add material").click()
    fill(page, material="BLEND", name="Cleaning blend", density="7.5 lb/gal", voc_content="80 %")
    save(page)
    page.locator("#table-components [name=substance]").press_sequentially("tolu")
    page.get_by_role("option", name="Toluene 108-88-3").click()
    expect(page.locator("#table-components [name=cas]")).to_have_value("108-88-3")
    add_row(page, "components", weight="20-30")

    open_menu(page, "Sources")
    page.get_by_role("link", name="Add source").click()
    fill(
        page,
        source="SOLV-1",
        equipment_type="solvent_station",
        hours_per_day="8",
        days_per_week="5",
        weeks_per_year="50",
    )
    page.locator("[name=scc]").press_sequentially("31306501")
    page.get_by_role("option", name="3-13-065-01").click()
    save(page)


def test_a_facility_from_nothing_to_form_f_and_its_pdf(sign_in):
    page = sign_in()
    add_facility(page, "Browser Fab")
    expect(page.locator(".steps li.next")).to_contain_text("Form A")
    page.get_by_role("link", name="Open Form A").click()
    fill(page, city="Chandler", state="AZ", latitude="33.295", longitude="-111.93")
    save(page)
    open_menu(page, "Control devices")
    add_row(page, "devices", device="TO-1", code="021")
    open_menu(page, "Stacks")
    add_row(page, "stacks", stack="ST-1", height="60", diameter="36")
    add_solvent_and_source(page)
    add_row(page, "usage", material="BLEND", used="4,000", reclaimed="3000", unit="GAL")
    add_row(page, "controls", device="TO-1", pollutant="VOC", efficiency="90", uptime="100")
    page.locator("summary", has_text="Stack shares").click()
    add_row(page, "vents", stack="ST-1", share="100")

    page.get_by_role("link", name="Add estimate").click()
    fill(page, pollutant="HF", method="source_test")
    expect(page.locator("#suggestion")).to_contain_text("A source test is preferred")
    fill(
        page,
        inputs__concentration="15.4 ppmvd",
        inputs__flow="1817 acfm",
        inputs__molecular_weight="20",
        after_controls="yes",
    )
    save(page)
    expect(page.locator("#field-inputs-flow-note")).to_contain_text("not on a dry standard basis")
    expect(page.locator('[name="inputs.concentration"]')).to_have_value("15.4 ppmvd")
    fill(page, inputs__flow="1817 dscfm")
    save(page)
    estimate(page)

    # Net 1,000 gal x 7.5 lb/gal = 7,500 lb. VOC is 80 % and toluene 25 % of it; a tenth passes the oxidizer.
    # HF: 15.4 x 20 x 109,020 / 385,500,000 = 0.0871 lb/hr, over 8 x 5 x 50 = 2,000 hours.
    totals = page.locator("#facility-totals")
    for pollutant, pounds in {
        "Total VOC": "600",
        "Toluene": "187.5",
        "Hydrogen fluoride": "174.2",
        "Total HAP": "361.7",
    }.items():
        expect(totals.get_by_role("row", name=pollutant).get_by_role("cell").nth(2)).to_have_text(pounds)
    packet = download_pdf(page, page.get_by_role("link", name="All forms (PDF)"))
    assert "Total VOC Material balance 600 lb/yr 6,000" in packet
    assert "187.5 lb/yr 1,875" in packet
    assert "Browser Fab, reporting year 2025" in packet

    totals.get_by_role("link", name="187.5", exact=True).click()
    expect(page.get_by_role("row", name="midpoint of the range")).to_contain_text("25")
    expect(page.get_by_role("row", name="TO-1 removes")).to_contain_text("90 % efficiency")

    page.get_by_role("link", name="SOLV-1 / BLEND").click()
    page.get_by_role("link", name="Edit", exact=True).click()
    fill(page, used="5000")
    save(page)
    open_menu(page, "Emission results")
    expect(page.locator("#facility-totals")).to_contain_text("The records have changed")


def type_row(page, *cells):
    for number, cell in enumerate(cells, start=1):
        page.keyboard.type(cell)
        page.keyboard.press("Enter" if number == len(cells) else "Tab")


def test_a_year_of_monthly_usage_by_keyboard_alone(sign_in):
    page = sign_in()
    add_facility(page, "Keyboard Fab")
    add_solvent_and_source(page)
    rows, keys = page.locator("#table-usage tbody tr:not(.input-row)"), page.keyboard
    page.locator("#table-usage [name=material]").focus()
    type_row(page, "BLEND", "Jan", "100", "", "", "", "", "gal")
    for month in range(2, 13):
        # The material, the unit and the next month are ready, and the cursor is in Used.
        expect(rows).to_have_count(month - 1)
        expect(page.locator("#table-usage [name=used]")).to_be_focused()
        type_row(page, str(month * 100))
    expect(rows).to_have_count(12)
    expect(rows.last).to_contain_text("2025-12")
    expect(rows.last).to_contain_text("1200")

    type_row(page, "BLEND", "", "-5", "", "", "", "", "mt")
    alert = page.locator("#table-usage [role=alert]")
    expect(alert).to_contain_text("negative")
    expect(alert).to_contain_text("metric ton")
    expect(page.locator("#table-usage [name=used]")).to_be_focused()
    expect(page.locator("#table-usage [name=material]")).to_have_value("BLEND")

    rows.first.get_by_role("link", name="Edit").press("Enter")
    expect(page.locator("#table-usage [name=used]")).to_have_value("100")
    page.locator("#table-usage [name=used]").fill("150")
    keys.press("Enter")
    expect(rows.first).to_contain_text("150")

    page.get_by_role("button", name="Duplicate").press("Enter")
    expect(page.locator("[name=source]")).to_have_value("SOLV-2")
    save(page)
    expect(rows).to_have_count(12)


def test_properties_are_looked_up_on_the_worker_and_a_sheet_is_attached(sign_in, tmp_path):
    page = sign_in()
    add_facility(page, "Look-up Fab")
    open_menu(page, "Materials")
    page.get_by_role("link", name="Add material").click()
    fill(page, material="MEOH")
    save(page)
    (tmp_path / "sheet.txt").write_text("Section 3")
    page.get_by_label("File").set_input_files(tmp_path / "sheet.txt")
    page.get_by_role("button", name="Attach").click()
    expect(page.get_by_role("link", name="sheet.txt")).to_be_visible()

    page.locator("#lookup-cas").fill("67-56-1")
    page.get_by_role("button", name="Look up properties").click()
    page.get_by_role("button", name="Copy to the material").click()
    # EIIP Example 6.5-4 gives methanol a molecular weight of 32.
    expect(page.locator(".facts")).to_contain_text("32.04")
    expect(page.locator(".facts")).to_contain_text("Source of the properties")


def test_the_api_reference_is_served_from_this_server(sign_in, stack):
    page, addresses = sign_in(), []
    page.on("request", lambda request: addresses.append(request.url))
    page.goto("/api/v1/docs/")
    expect(page.get_by_role("heading", name="Fabledger API")).to_be_visible()
    assert [address for address in addresses if not address.startswith((stack.url, "data:"))] == []

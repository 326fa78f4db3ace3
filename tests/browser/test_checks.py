from playwright.sync_api import expect

from tests.browser.actions import add_facility, add_row, estimate, fill, open_menu, save


def test_a_finding_leads_to_its_field_and_a_warning_is_explained(sign_in):
    page = sign_in()
    add_facility(page, "Checked Fab")
    open_menu(page, "Stacks")
    add_row(page, "stacks", stack="ST-1", height="2", diameter="36", temperature="5000", velocity="45")
    estimate(page)
    open_menu(page, "Checks")

    wide = page.locator(".findings li", has_text="stack_wider_than_tall")
    wide.get_by_role("textbox").fill("It is a roof vent.")
    page.get_by_role("button", name="Save explanations").click()
    expect(wide.locator(".tag")).to_have_text("explained")

    page.locator(".findings li", has_text="stack_out_of_range").get_by_role("link").click()
    page.wait_for_url("**/edit/#field-temperature")
    fill(page, temperature="500")
    save(page)
    estimate(page)
    open_menu(page, "Checks")
    expect(wide.get_by_role("textbox")).to_have_value("It is a roof vent.")
    expect(page.locator(".findings li", has_text="stack_out_of_range")).to_have_count(0)

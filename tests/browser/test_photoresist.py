from playwright.sync_api import expect

from tests.browser.actions import download_pdf, fill, save


def test_section_6_is_assessed_and_printed(sign_in):
    page = sign_in("viewer@example.com")
    page.get_by_role("link", name="Photoresist assessments").click()
    page.get_by_role("link", name="New assessment").click()
    fill(page, name="Sensitizer review", inputs__production_volume="5000", inputs__weight_percent="15")
    save(page)
    expect(page.get_by_text("“5000” has no unit")).to_be_visible()
    expect(page.get_by_label("Chemical in the photoresist")).to_have_value("15")

    fill(page, inputs__production_volume="5000 kg")
    save(page)
    expect(page.get_by_role("heading", level=1)).to_have_text("Sensitizer review")
    expect(page.get_by_role("img", name="Flow diagram")).to_be_visible()

    text = download_pdf(page, page.get_by_role("link", name="PDF"))
    for printed in (
        "These are screening estimates",
        "Sites 3",
        "Containers emptied at a site in a year 2,924",
        # 0.994 × 5,000 × 0.99 × 0.93 = 4,576 kg, over 3 sites and 360 days.
        "3. Spin-off Incineration 360 4.237 1,525 4,576",
        "The five releases add up to 5,000 kg a year",
        "Operators 48 144 44.1 132.3 250",
        "Production volume 5000 kg",
        "Stays on the wafer 7 % OECD ESD 9, section 4.4",
    ):
        assert printed in text

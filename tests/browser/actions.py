"""What a user does again and again."""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.facilities import pdf_pages


def add_facility(page, name, year="2025", programme="us"):
    page.goto("/")
    fill(page, name=name, year=year, programme=programme)
    page.get_by_role("button", name="Add the facility").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text(name)


def open_menu(page, title):
    link = page.locator(".side li a").filter(has_text=re.compile(f"^{re.escape(title)}[A-F]?$"))
    for folded in link.locator("xpath=ancestor::details[not(@open)]/summary").element_handles():
        folded.click()
    with page.expect_navigation():
        link.click()


def fill(scope, **values):
    """By field name. Write `inputs__flow` for `inputs.flow`."""
    for name, value in values.items():
        field = scope.locator(f'[name="{name.replace("__", ".")}"]:not([type=hidden])')
        if field.evaluate("element => element.tagName") == "SELECT":
            field.select_option(value)
        else:
            field.fill(value)


def click(page, name, role="button"):
    with page.expect_navigation():
        page.get_by_role(role, name=name, exact=True).first.click()


def save(page):
    with page.expect_navigation():
        page.get_by_role("button", name="Save", exact=True).click()


def add_row(page, sheet, **values):
    table = page.locator(f"#table-{sheet}")
    before = table.locator("tbody tr:not(.input-row)").count()
    fill(table, **values)
    table.locator(".input-row input").last.press("Enter")
    expect(table.locator("tbody tr:not(.input-row)")).to_have_count(before + 1)


def estimate(page):
    page.get_by_role("button", name="Estimate", exact=True).click()
    expect(page.get_by_role("heading", name="Facility totals")).to_be_visible()


def download_pdf(page, link):
    """The text of the PDF behind a link."""
    with page.expect_download() as download:
        link.click()
    return " ".join(pdf_pages(Path(download.value.path()).read_bytes()))

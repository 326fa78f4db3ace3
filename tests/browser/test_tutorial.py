"""Follows docs/tutorial.md, typing what its tables say into the fields that they name."""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.actions import add_facility, click, estimate, fill, open_menu, save
from tests.submissions import EXPLANATION, SIGNATURE

TUTORIAL = Path(__file__).parents[2] / "docs" / "tutorial.md"


def tables():
    for text in re.findall(r"(?m)(?:^\|.*\n)+", TUTORIAL.read_text(encoding="utf-8")):
        head, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in text.splitlines())
        yield head, rows


def type_in(scope, table):
    head, rows = table
    for labels, cell in rows if head == ["Field", "Type"] else zip(head, rows[0], strict=True):
        values = re.findall("`(.+?)`", cell) or [cell]
        for number, label in enumerate(labels.split(", ")):
            named = scope.get_by_label(re.compile(rf"^\s*{re.escape(label)}\s*(\(.*|\*\s*)?$".replace("/", r"\/")))
            field, value = named.and_(scope.locator("input, select")).first, values[number % len(values)]
            if field.evaluate("element => element.tagName") == "SELECT":
                field.select_option(label=value)
            else:
                field.fill(value)


def add_row(page, sheet, table):
    type_in(page.locator(f"#table-{sheet}"), table)
    page.locator(f"#table-{sheet} .input-row input").last.press("Enter")
    expect(page.locator(f"#table-{sheet} tbody tr:not(.input-row)")).to_have_count(1)


def test_the_tutorial_leads_to_its_figures_and_a_signed_version(stack, sign_in):
    form_a, stacks, devices, material, components, source, usage, controls, (_, figures), _ = tables()
    page = sign_in()
    add_facility(page, "Tutorial Fab")
    click(page, "Open Form A", "link")
    type_in(page.locator("main"), form_a)
    save(page)
    open_menu(page, "Stacks")
    add_row(page, "stacks", stacks)
    open_menu(page, "Control devices")
    add_row(page, "devices", devices)
    open_menu(page, "Materials")
    click(page, "Add material", "link")
    type_in(page.locator("main"), material)
    save(page)
    add_row(page, "components", components)
    open_menu(page, "Sources")
    click(page, "Add source", "link")
    type_in(page.locator("main"), source)
    save(page)
    add_row(page, "usage", usage)
    add_row(page, "controls", controls)

    estimate(page)
    for pollutant, *expected in figures:
        shown = page.locator("#facility-totals").get_by_role("row", name=pollutant).get_by_role("cell")
        for column, figure in zip((2, 4, 5), expected, strict=True):
            expect(shown.nth(column)).to_have_text(figure)

    open_menu(page, "Checks")
    if page.locator("main textarea").count():  # From 2027, the report is an old one.
        page.locator("main textarea").fill(EXPLANATION)
        click(page, "Save explanations")
    open_menu(page, "Submission")
    page.locator(".findings a").click()
    page.get_by_label("Agency").select_option("EXAMPLE")
    click(page, "Ask to report to it")

    agency = sign_in("agency@example.com")
    click(agency, "Review", "link")
    click(agency, "Staff, facilities and due dates", "link")
    agency.get_by_role("row", name="Tutorial Fab").get_by_role("button", name="Accept").click()
    expect(agency.get_by_role("row", name="Tutorial Fab")).to_contain_text("Remove")

    page.goto("/")
    click(page, "Tutorial Fab, 2025", "link")
    open_menu(page, "Submission")
    fill(page, **SIGNATURE, password=stack.passwords["certifier@example.com"])
    click(page, "Sign and submit")
    expect(page.get_by_role("heading", level=1)).to_have_text("Tutorial Fab, 2025, version 1 Submitted")
    click(page, "Verify the digest", "link")
    expect(page.locator(".notice.success")).to_contain_text("give the digest")

"""Follows the demo's links as each kind of user, and holds one of every kind of page to WCAG 2.1 AA."""

from collections import deque
from urllib.parse import urldefrag, urljoin, urlsplit

import lxml.html
import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import Resolver404, resolve

WCAG = {
    "runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]},
    "resultTypes": ["violations"],
}
# The pages of these URL names lead to different kinds of page for each value of this argument.
BRANCHES = {"records": "sheet", "record": "sheet"} | dict.fromkeys(
    ("overview", "scenarios", "spreadsheets"), "inventory_id"
)
# Each visitor, with some pages that the links must lead to, so that a walk that stops early fails.
VISITORS = {
    None: {"sign-in", "calculators", "api:docs"},
    "certifier@example.com": {"run-line", "record-edit", "form", "ghg", "scenario", "uncertainty", "submit"},
    "reviewer@example.com": {"submission", "submission-records"},
    "agency@example.com": {"agency-settings"},
    "admin@example.com": {"agencies", "ghg-library"},
}


def kind_of(url):
    """The URL's name, and what else makes it worth following."""
    try:
        match = resolve(urlsplit(url).path)
    except Resolver404:
        return url, None
    return match.view_name, match.kwargs.get(BRANCHES.get(match.view_name))


def walk(page, site, problems):
    """The address of one page for each URL name that links lead to."""
    pages, waiting, followed = {}, deque([(f"{site}/", "the start")]), set()
    while waiting:
        url, origin = waiting.popleft()
        response = page.request.get(url)
        if response.status >= 400:
            problems.append(f"{origin} links to {url}, which answers {response.status}")
        elif "text/html" in response.headers.get("content-type", ""):
            pages.setdefault(kind_of(response.url)[0], response.url)
            for href in lxml.html.fromstring(response.text()).xpath("//a/@href"):
                link = urldefrag(urljoin(response.url, href)).url
                if link.startswith(f"{site}/") and kind_of(link) not in followed:
                    followed.add(kind_of(link))
                    waiting.append((link, response.url))
    return pages


def faults(page):
    # What is folded away is part of the page too.
    page.evaluate("document.querySelectorAll('details').forEach((folded) => (folded.open = true))")
    if (width := page.evaluate("document.documentElement.scrollWidth")) > page.viewport_size["width"]:
        yield f"is {width} pixels wide"
    for violation in Axe().run(page, options=WCAG).response["violations"]:
        if violation["impact"] in ("serious", "critical"):
            yield f"breaks {violation['id']} at {[node['target'] for node in violation['nodes'][:10]]}"


@pytest.mark.parametrize("email", VISITORS)
def test_every_kind_of_page_is_accessible_and_fits_a_tablet(sign_in, stack, email):
    page, problems = sign_in(email), []
    page.set_viewport_size({"width": 768, "height": 1024})
    pages = walk(page, stack.url, problems)
    for name, url in pages.items():
        if email and name in VISITORS[None]:
            continue
        page.goto(url)
        if name == "api:docs":
            page.locator(".opblock-tag[data-tag=facilities]").click()
            page.locator(".opblock-post .opblock-summary-control").first.click()
            page.locator(".responses-table").wait_for()
        if name == "overview":
            page.get_by_role("button", name="Menu").click()
        problems += [f"{url} {fault}" for fault in faults(page)]
    assert not problems, "\n".join(problems)
    assert VISITORS[email] <= set(pages)

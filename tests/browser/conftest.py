import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

# The headless shell is Chromium without its window, and loads a page in about half the time.
PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser")
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
PATIENCE_MS = 30_000


@pytest.fixture(scope="module")
def browser():
    """For one module at a time: while Playwright's event loop runs, Django refuses to touch a database."""
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, PROGRAMS)), None)
    if not path:
        reason = "Chromium was not found. Install it, or name it in CHROMIUM, to run the browser tests."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def cookies_by_account():
    """Each account signs in once, since checking a password is slow on purpose."""
    return {}


@pytest.fixture
def sign_in(browser, stack, cookies_by_account):
    """A window of its own for a demo account, or signed out. A script error or a blocked resource fails the test."""
    windows, problems = [], []

    def open_window(email="certifier@example.com"):
        windows.append(browser.new_context(base_url=stack.url, viewport={"width": 1440, "height": 900}))
        page = windows[-1].new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and problems.append(line.text))
        page.context.add_cookies(cookies_by_account.get(email, []))
        page.goto("/")
        if email is None or email in cookies_by_account:
            return page
        page.get_by_label("E-mail address").fill(email)
        page.get_by_label("Password").fill(stack.passwords[email])
        page.get_by_role("button", name="Sign in").click()
        page.get_by_role("button", name="Sign out").wait_for()
        cookies_by_account[email] = page.context.cookies()
        return page

    yield open_window
    for window in windows:
        window.close()
    assert problems == []

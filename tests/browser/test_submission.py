from concurrent.futures import ThreadPoolExecutor

import pytest
from playwright.sync_api import expect

from tests.browser.actions import click, download_pdf, estimate, fill, open_menu, save
from tests.submissions import EXPLANATION, SIGNATURE, small_plant


@pytest.fixture
def plant(stack, request):
    """The address of an estimated inventory, at a new facility of the demo's agency."""
    name, api, agency = request.param, stack.client(), stack.client("agency@example.com")
    snapshot, facility = small_plant(facility={"name": name}), api.post("facilities/", {"name": name})["id"]
    inventory = f"inventories/{api.post('inventories/', snapshot.facility | {'facility': facility})['id']}/"
    for sheet in ("materials", "components", "sources", "devices", "controls", "usage"):
        for cells in snapshot.records[sheet]:
            api.post(f"{inventory}{sheet}/", cells)
    api.finished(f"runs/{api.post(f'{inventory}runs/')['id']}/")
    for finding in api.get(f"{inventory}checks/")["findings"]:
        api.request("PUT", f"{inventory}checks/{finding['key']}/explanation/", {"text": EXPLANATION})
    api.request("PUT", f"facilities/{facility}/agency/", {"agency": "EXAMPLE"})
    requests = f"agencies/{next(one['id'] for one in agency.get('agencies/')['results'] if one['role'])}/requests/"
    agency.post(f"{requests}{agency.get(requests)['results'][0]['id']}/accept/")
    return inventory


@pytest.mark.parametrize("plant", ["Review Fab"], indirect=True)
def test_submit_comment_return_amend_compare_and_approve_in_both_roles(stack, sign_in, plant):
    fab, agency = sign_in(), sign_in("reviewer@example.com")
    password = stack.passwords["certifier@example.com"]
    click(agency, "Review", "link")
    expect(agency.locator("#not-filed")).to_contain_text("Review Fab")
    expect(agency.locator("#queue")).to_contain_text("Example Sensor Plant")

    fab.goto(f"/{plant}")
    open_menu(fab, "Submission")
    fill(fab, **SIGNATURE, password="not my password")
    click(fab, "Sign and submit")
    expect(fab.locator("#password-note")).to_contain_text("not your password")
    fill(fab, password=password)
    fab.get_by_role("button", name="Sign and submit").dblclick()
    expect(fab.get_by_role("heading", level=1)).to_have_text("Review Fab, 2025, version 1 Submitted")

    agency.reload()
    click(agency, "Review Fab, 2025, version 1", "link")
    assert "under penalty of law" in download_pdf(agency, agency.get_by_role("link", name="packet.pdf"))
    click(agency, "Records", "link")
    click(agency, "Usage (1)", "link")
    click(agency, "HOOD / THINNER / 2025", "link")
    click(agency, "6", "link")
    expect(agency.locator(".trace")).to_contain_text("90 % efficiency")
    agency.go_back()
    fill(agency, text="Your purchases show more than this.")
    click(agency, "Send the comment")
    click(agency, "Summary", "link")
    expect(agency.get_by_role("heading", level=1)).to_contain_text("In review")
    fill(agency, reasons="Correct the usage.")
    click(agency, "Return")

    open_menu(fab, "Submission")
    expect(fab.locator("main")).to_contain_text("returned version 1: Correct the usage.")
    click(fab, "Start an amendment")
    click(fab, "HOOD / THINNER / 2025", "link")
    fill(fab, text="A drum was missed.")
    click(fab, "Resolve")
    click(fab, "Open it as it is now", "link")
    click(fab, "Edit", "link")
    fill(fab, used="150 lb")
    save(fab)
    estimate(fab)
    open_menu(fab, "Submission")
    fill(fab, note="Added the drum.", password=password)
    click(fab, "Sign and submit")

    click(agency, "Queue", "link")
    click(agency, "Review Fab, 2025, version 2", "link")
    expect(agency.locator("#threads")).to_contain_text("resolved")
    for page in (fab, agency):
        click(page, "Comparison", "link")
        voc = page.locator("#changed-totals tbody").first
        expect(voc).to_contain_text("+50 %")
        expect(voc).to_contain_text("Used: 100 lb → 150 lb")
    click(agency, "Summary", "link")
    click(agency, "Approve")
    click(agency, "Verify the digest", "link")
    expect(agency.locator(".notice.success")).to_contain_text("give the digest")
    open_menu(fab, "Submission")
    expect(fab.locator("tbody .tag")).to_have_text(["Approved", "Returned"])
    assert "Subject: Approved: Review Fab, 2025, version 2" in stack.output


@pytest.mark.parametrize("plant", ["Race Fab"], indirect=True)
def test_races_make_one_submission_and_one_decision(stack, plant):
    api, reviewer = stack.client(), stack.client("reviewer@example.com")
    filing = f"{plant}submission/"
    signed = SIGNATURE | {"run": api.get(filing)["run"], "password": stack.passwords["certifier@example.com"]}
    with ThreadPoolExecutor(4) as pool:
        signings = pool.map(lambda _: api.request("POST", filing, signed)[0], range(4))
        assert sorted(signings) == [201, 409, 409, 409]
        decision = f"submissions/{api.get(filing)['submission']}/decision/"
        verdicts = [{"status": status, "reasons": "Read."} for status in ("approved", "returned") * 2]
        assert sorted(pool.map(lambda body: reviewer.request("POST", decision, body)[0], verdicts)) == [
            200,
            409,
            409,
            409,
        ]

"""What is kept for a large run follows last year's records, which can change while the run stays fresh."""

from inventory.ghg.models import GasLedger
from reporting.kept import lists
from tests.reporting.submissions.test_life import with_gas
from tests.submissions import Office, as_user, make_ready, sign


def test_a_kept_report_follows_last_years_stock_until_it_is_signed(site, pages, monkeypatch):
    monkeypatch.setattr(lists, "KEPT_FROM_LINES", 0)
    reviewer = as_user(Office().take_on(site).reviewer)
    earlier, plant = site.load(with_gas(closing=100)), site.load(with_gas(2026, opening=100))
    run, stocks = make_ready(site, plant), GasLedger.objects.filter(inventory=earlier)

    def is_refused(client):
        return "This report cannot be certified" in client.get(f"/runs/{run.pk}/forms/ghg/").text

    assert not is_refused(pages)
    stocks.update(closing="55 kg")
    assert is_refused(pages)
    sign(site, plant, run)
    stocks.update(closing="100 kg")
    assert is_refused(reviewer)

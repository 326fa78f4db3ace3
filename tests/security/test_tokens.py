import pytest
from rest_framework.test import APIClient

from tests.security.people import ask_for_token, with_token


@pytest.mark.parametrize(("wish", "days"), [({}, 90), ({"days": 1}, 1), ({"days": 365}, 365)])
def test_a_token_expires(site, clock, wish, days):
    script = with_token(site.viewer, **wish)
    clock.advance(days=days, seconds=-1)
    assert script.get("/api/v1/account/").status_code == 200
    clock.advance(seconds=2)
    assert "has expired" in script.get("/api/v1/account/").json()["detail"]


@pytest.mark.parametrize("days", [0, -1, 366, 1.5, "never", "²"])
def test_no_token_outlives_the_maximum(site, pages, days):
    assert list(ask_for_token(site.viewer, days=days).json()["errors"]) == ["days"]
    assert "from 1 to 365" in pages.post("/account/", {"token": "", "days": days}).text


def test_a_misspelled_wish_makes_no_token(site):
    assert list(ask_for_token(site.viewer, readonly=True).json()["errors"]) == ["readonly"]


def test_a_read_only_token_cannot_be_made_to_write_by_changing_its_start(pages):
    token = pages.post("/account/", {"token": "", "read_only": "on"}).context["new_token"]

    def script(text):
        return APIClient(headers={"Authorization": f"Token {text}"})

    assert [made["read_only"] for made in script(token).get("/api/v1/tokens/").json()["results"]] == [True]
    assert script(token).patch("/api/v1/account/", {"name": "X"}).json() == {"detail": "This token is read-only."}
    assert script(token.removeprefix("read")).patch("/api/v1/account/", {"name": "X"}).status_code == 401

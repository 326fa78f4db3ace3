"""Requests that are too large, too deep or badly made, files, and the headers of every answer."""

import io
import json
import re

import pytest
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.handlers.wsgi import WSGIHandler
from django.db import OperationalError, connection
from django.test import Client, RequestFactory

from inventory.records.storage import stored_kinds
from inventory.security.refusals import MB
from tests.security.people import with_token

JSON, FORM, FILES = "application/json", "application/x-www-form-urlencoded", "multipart/form-data; boundary=b"


def unread_answer(path, content_type, **environ):
    """The answer to a request whose body must not be touched until that answer is out."""
    body, started = io.BytesIO(b"x" * 100), []
    environ = RequestFactory().generic("POST", path).environ | {"CONTENT_TYPE": content_type, **environ}
    response = WSGIHandler()(environ | {"wsgi.input": body}, lambda status, headers: started.append(status))
    assert body.tell() == 0
    return response


@pytest.mark.parametrize(
    ("path", "content_type", "most"),
    [
        ("/account/sign-in/", FORM, 5),
        ("/account/sign-in/", FILES, 5),
        ("/api/v1/tokens/", JSON, 5),
        ("/inventories/1/records/materials/1/attach/", FILES, 20),
        ("/api/v1/inventories/1/attachments/", FILES, 20),
        ("/api/v1/inventories/1/attachments/", JSON, 5),
    ],
)
def test_an_oversized_request_is_refused_unread(db, path, content_type, most):
    response = unread_answer(path, content_type, CONTENT_LENGTH=str((most + 2) * MB))
    assert response.status_code == 413
    assert f"larger than {most} MB" in (json.loads(response.text)["detail"] if "api" in path else response.text)


def test_a_body_of_no_stated_length_is_not_taken_for_an_empty_one(db):
    assert unread_answer("/api/v1/account/", JSON, HTTP_TRANSFER_ENCODING="chunked").status_code == 411


@pytest.mark.parametrize("depth", [21, 500, 200_000])
@pytest.mark.parametrize(("opening", "closing"), [("[", "]"), ('{"a":', "}")])
def test_deeply_nested_json_is_refused(api, depth, opening, closing):
    body = f'{{"name": {opening * depth}1{closing * depth}}}'
    response = api.post("/api/v1/facilities/", body, content_type=JSON)
    assert (response.status_code, "nested too deeply" in response.text) == (400, True)


def test_forms_with_too_much_in_them_say_so(pages):
    assert "more than 10,000 fields" in pages.post("/", "a=1&" * 10_001, content_type=FORM).text
    assert "larger than 5 MB" in pages.post("/", {"name": "x" * (5 * MB + 1)}).text
    assert "more than 100 files" in pages.post("/", {"a": [SimpleUploadedFile("a", b"a") for _ in range(101)]}).text
    assert "malformed" in pages.post("/", "x", content_type="multipart/form-data").text


def test_the_api_refuses_in_json_even_before_a_view(api):
    assert "no such route" in api.get("/api/v1/nothing/").json()["detail"]
    assert "NUL" in str(api.get("/api/v1/facilities/?search=%00").json()["errors"])


def test_every_kind_of_record_can_be_searched(api, site):
    base = f"/api/v1/inventories/{site.empty().pk}"
    assert {api.get(f"{base}/{sheet}/?search=x").status_code for sheet in stored_kinds()} == {200}


def test_attachments_are_limited_and_come_back_only_as_downloads(api, pages, fab):
    def attach(name, content):
        file = SimpleUploadedFile(name, content, "text/html")
        return api.post(f"/api/v1/inventories/{fab.pk}/attachments/", {"file": file}, format="multipart")

    for name in ("page.html", "picture.svg", "sheet.pdf.exe", "no-ending"):
        assert "Attach one of these kinds" in attach(name, b"<script>").text
    assert "over 20 MB" in attach("large.pdf", bytes(20 * MB + 1)).text
    assert attach("large.pdf", bytes(20 * MB)).status_code == 201
    place = f"/inventories/{fab.pk}/attachments/{attach('page.html.txt', b'<script>').json()['id']}/"
    for response in (pages.get(place), api.get(f"/api/v1{place}content/", HTTP_ACCEPT="text/html")):
        assert (response.content, response["Content-Type"]) == (b"<script>", "application/octet-stream")
        assert response["Content-Disposition"].startswith("attachment;")
        assert response["X-Content-Type-Options"] == "nosniff"


@pytest.mark.parametrize("path", ["/", "/nothing/", "/api/v1/docs/", "/api/v1/account/", "/static/icon.svg"])
def test_every_answer_has_the_strict_policy(pages, path):
    policy = pages.get(path)["Content-Security-Policy"]
    assert {"default-src 'self'", "object-src 'none'", "base-uri 'none'", "frame-ancestors 'none'"} <= set(
        policy.split("; ")
    )
    assert not re.search(r"unsafe|\*|http", policy)


def test_no_template_needs_what_the_policy_forbids_or_turns_escaping_off():
    forbidden = re.compile(r"<script(?![^>]* src=)|<style|\s(style|on[a-z]+|hx-on\S*)=|javascript:|autoescape off")
    templates = list((settings.ASSETS / "templates").rglob("*.html"))
    assert templates
    assert [template.name for template in templates if forbidden.search(template.read_text())] == []


def test_a_session_cannot_write_without_the_csrf_token(site):
    client = Client(enforce_csrf_checks=True)
    client.force_login(site.preparer)
    assert client.post("/", {"name": "Forged"}).status_code == 403
    assert client.post("/api/v1/facilities/", {"name": "Forged"}, content_type=JSON).status_code == 403


def test_while_postgres_is_away_the_answer_is_503(site, pages):
    def away(*_):
        raise OperationalError("connection failed")

    script = with_token(site.viewer)
    pages.raise_request_exception = script.raise_request_exception = False
    with connection.execute_wrapper(away):
        answers = [pages.get("/"), pages.get("/calculators/"), script.get("/api/v1/facilities/")]
    assert [(answer.status_code, answer["Retry-After"]) for answer in answers] == [(503, "30")] * 3
    assert "database is not answering" in answers[0].text
    assert "database is not answering" in answers[2].json()["detail"]


def test_a_fault_of_ours_is_not_blamed_on_postgres(site):
    script = with_token(site.viewer)
    script.raise_request_exception = False
    with connection.execute_wrapper(lambda *_: 1 / 0):
        answer = script.get("/api/v1/facilities/")
    assert (answer.status_code, "division" in answer.text) == (500, False)

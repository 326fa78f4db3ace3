import logging

import pytest

from inventory import jobs
from inventory.logs import Formatter
from reporting.models import Run
from reporting.runs import models


@pytest.fixture
def log(caplog):
    caplog.handler.setFormatter(Formatter())
    return caplog


def test_a_failed_request_is_logged_with_the_id_that_its_response_carries(pages, fab, log, monkeypatch):
    monkeypatch.setattr("reporting.overview.views.steps_of", lambda inventory: 1 / 0)
    pages.raise_request_exception = False
    response = pages.get(fab.get_absolute_url())
    assert response.status_code == 500
    assert f"ERROR [request:{response['X-Request-ID']}]" in log.text


def test_a_failed_job_is_logged_with_its_id(site, fab, log, monkeypatch):
    monkeypatch.setattr(models, "estimate", lambda *_: 1 / 0)
    run = Run.objects.create(inventory=fab, requested_by=site.preparer)
    with pytest.raises(ZeroDivisionError):
        jobs.perform_job("reporting.Run", run.pk)
    assert f"ERROR [reporting.Run:{run.pk}]" in log.text


@pytest.mark.parametrize(
    "template", ["/invitations/{}/", "/account/reset/MQ/{}/", "postgres://user:{}@host/db", "redis://:{}@host"]
)
def test_secrets_are_masked(log, template):
    logging.getLogger(__name__).error("At %s", template.format("0123456789abcdef0123456789abcdef"))
    assert f"At {template.format('…')}" in log.text

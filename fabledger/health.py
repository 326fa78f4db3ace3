"""`/healthz`: 200 once the database, the broker and a worker all answer."""

from collections.abc import Callable

from django.contrib.auth.decorators import login_not_required
from django.db import connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from fabledger.celery import app


def _database() -> bool:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")
    return True


def _broker() -> bool:
    with app.connection_for_write() as broker:
        broker.ensure_connection(max_retries=0, timeout=2)
    return True


def _worker() -> bool:
    return bool(app.control.ping(timeout=2, limit=1))


def _answers(probe: Callable[[], bool]) -> bool:
    try:
        return probe()
    except Exception:  # Whatever the driver raises, the answer is no.
        return False


@login_not_required
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    state = {"database": _answers(_database), "broker": _answers(_broker)}
    state["worker"] = state["broker"] and _answers(_worker)
    response = JsonResponse(state, status=200 if all(state.values()) else 503)
    # Django would log each 503 as an error, and there are always a few while the worker starts.
    response._has_been_logged = True  # type: ignore[attr-defined]
    return response

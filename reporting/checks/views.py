"""The checks page: what was found, and a box for each warning's explanation."""

from collections import Counter
from typing import Any, NamedTuple

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods, require_safe

from estimation import catalog
from estimation.checks.findings import SUBMISSION
from estimation.errors import InputError
from estimation.records.facility import FACILITY
from inventory.access import inventory_for, user_of
from inventory.forms import Form
from inventory.history.entries import ADDED, CHANGED, DELETED
from inventory.models import Inventory
from inventory.navigation import inventory_page
from reporting.checks.computed import SCOPE_NOTES
from reporting.checks.models import Checking, Explanation, ExplanationChange
from reporting.checks.services import (
    EXPLANATION,
    CheckedFinding,
    checking_of,
    explain_all,
    with_explanation,
)
from reporting.last_year import compared_with
from reporting.runs.services import latest_results

FINDINGS_A_PAGE = 50
GROUPS = {"errors": "Errors", "unexplained": "To explain", "explained": "Explained", "other": "Not holding you up"}


class Shown(NamedTuple):
    finding: CheckedFinding
    group: str
    kind: str
    note: str
    typed: str
    problem: str
    is_private: bool
    written: Explanation | None = None


@require_http_methods(["GET", "HEAD", "POST"])
def checks(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory, form = inventory_for(request, inventory_id), Form()
    typed: dict[str, str] = {}
    if request.method == "POST":
        typed = _changed_boxes(request)
        seen = {key: request.POST[f"was.{key}"] for key in typed if f"was.{key}" in request.POST}
        with form.catching():
            explain_all(inventory=inventory, texts=typed, user=user_of(request), seen=seen)
            messages.success(request, "Saved the explanations." if typed else "No explanation was changed.")
            return redirect(request.get_full_path())
    run = latest_results(inventory)
    # A refused POST waits, so that what was typed is shown again.
    checking = checking_of(run, wait=request.method == "POST") if run else None
    if checking and not checking.is_done:
        return inventory_page(request, inventory, "runs/progress.html", {"job": checking, "doing": "Checking"})
    context = {"run": run, "form": form} | (_listing(request, inventory, checking, typed) if checking else {})
    return inventory_page(request, inventory, "checks/checks.html", context, status=form.status)


@require_safe
def history(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    changes = inventory.explanation_changes.select_related("user")
    page = Paginator(changes, FINDINGS_A_PAGE).get_page(request.GET.get("page"))
    return inventory_page(request, inventory, "checks/history.html", {"page": page, "entries": list(map(_entry, page))})


def _entry(change: ExplanationChange) -> dict[str, Any]:
    """As the table of the inventory's history takes it."""
    return {name: getattr(change, name) for name in ("at", "user", "via", "record")} | {
        "title": change.code,
        "action": CHANGED if change.before and change.after else ADDED if change.after else DELETED,
        "differences": [{"label": EXPLANATION.label, "before": change.before, "after": change.after}],
    }


def _changed_boxes(request: HttpRequest) -> dict[str, str]:
    """Only what this user changed, so that saving does not undo what a colleague wrote meanwhile."""
    boxes = {name.removeprefix("text."): text for name, text in request.POST.dict().items() if name.startswith("text.")}
    return {
        key: str(text) for key, text in boxes.items() if str(text).split() != request.POST.get(f"was.{key}", "").split()
    }


def _listing(request: HttpRequest, inventory: Inventory, checking: Checking, typed: dict[str, str]) -> dict[str, Any]:
    texts = dict(inventory.explanations.values_list("key", "text"))
    kinds, everything = catalog.record_types(), []
    for one in checking.findings:
        finding = with_explanation(one, texts.get(one.key, ""))
        group = "errors" if one.level == "error" else "explained" if finding.explanation else "unexplained"
        everything.append(
            Shown(
                finding,
                group if one.holds_up == SUBMISSION else "other",
                kinds.get(one.sheet, FACILITY).title,
                SCOPE_NOTES.get(one.holds_up, ""),
                typed.get(one.key, finding.explanation),
                _problem_with(typed[one.key], inventory) if one.key in typed else "",
                one.key in checking.private_keys,
            )
        )
    everything.sort(key=lambda one: list(GROUPS).index(one.group))
    counts, show = Counter(one.group for one in everything), request.GET.get("show", "")
    chosen = [one for one in everything if show not in GROUPS or one.group == show]
    page = Paginator(chosen, FINDINGS_A_PAGE).get_page(request.GET.get("page"))
    on_page = {one.finding.key for one in page}
    written = {one.key: one for one in inventory.explanations.filter(key__in=on_page).select_related("written_by")}
    page.object_list = [one._replace(written=written.get(one.finding.key)) for one in page]
    return {
        "page": page,
        "show": show if show in GROUPS else "",
        "groups": [(name, title, counts[name]) for name, title in GROUPS.items()],
        "counts": dict(counts),
        "last_year": compared_with(inventory).run,
        "has_boxes": any(one.finding.level == "warning" for one in page),
        # Typed for a warning that a newer run no longer has: shown, so that the words are not lost.
        "orphans": [text for key, text in typed.items() if key not in on_page and text],
    }


def _problem_with(text: str, inventory: Inventory) -> str:
    try:
        EXPLANATION.clean(text, inventory.context)
    except InputError as error:
        return error.message
    return ""

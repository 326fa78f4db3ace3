"""Hostile text in every free-text field, and then every page and file that a link leads to."""

import re
from collections import defaultdict
from email.message import EmailMessage
from urllib.parse import parse_qs, urldefrag, urljoin, urlsplit

import lxml.html
from django.apps import apps
from django.conf import settings
from django.core import mail
from django.db import models
from django.test import Client
from django.urls import resolve, reverse

from estimation.context import Context
from inventory.accounts.services import NAME
from inventory.models import Facility, Inventory, User
from inventory.records.storage import model_of, stored_kinds
from reporting.printed.registry import printed_forms
from reporting.workbooks.services import start_workbook
from tests.facilities import Site
from tests.security import hostile, inertness
from tests.submissions import Office

# Text columns outside the records that no user fills in freely. Any other must be given hostile text.
NOT_TYPED = re.compile(
    r"(LoadedCode|Counter|SecondFactor|\w*Change|Result\w+|Batch|Tally)\.\w+"
    r"|\w+\.(\w*email|password|\w*digest|sha256|error|basis|cas|key|sheet|table|covers|form|units|programme|statement)"
    r"|Submission\.(county|state)|Explanation\.finding_message|Signing\.fingerprint"
)

IN_PACKET = {form.id for form in printed_forms(Context()).values() if form.in_packet}


def kind_of(match):
    """Addresses of one kind are drawn by the same code. Those of no kind repeat others, or show no user's text."""
    name, words = match.view_name, [part for part in match.kwargs.values() if isinstance(part, str)]
    if name.startswith(("calculator", "api:", "run-form")) or name.endswith("template"):
        return None
    if name == "form-file" and words[0] in IN_PACKET and words[1] != "csv":
        return None
    if name in ("record-new", "record-delete", "record-find", "submission-records", "submission-record"):
        return (name,)
    return (name, words[-1]) if name == "sheet-export" else (name, *words)


class Reader:
    """Follows links, opening each kind of page or file once, and checks all that it opens."""

    def __init__(self):
        self.seen, self.faults, self.showing = set(), [], defaultdict(set)

    def read(self, user, *urls, is_wanted=lambda match: True):
        client, waiting = Client(raise_request_exception=False), list(urls)
        client.force_login(user)
        while waiting:
            url = waiting.pop(0)
            match, query = resolve(urlsplit(url).path), parse_qs(urlsplit(url).query)
            kind = kind_of(match)
            if kind and kind not in self.seen and is_wanted(match) and "blank" not in query:
                self.seen.add(kind)
                waiting += self.open(client, url, match.view_name)

    def forget(self, *starts):
        self.seen = {kind for kind in self.seen if not kind[0].startswith(starts)}

    def open(self, client, url, name):
        response = client.get(url)
        if response.status_code == 302:
            return [response.url]
        try:
            assert response.status_code < 500
            kind = "html" if "html" in response["Content-Type"] else "json"
            if "Content-Disposition" in response:
                header = EmailMessage()
                header["Content-Disposition"] = response["Content-Disposition"]
                assert header.is_attachment()
                inertness.check_file_name(header.get_filename())
                self.note("file name", name, header.get_filename())
                is_users_own = response["Content-Type"] == "application/octet-stream"
                kind = "" if is_users_own else inertness.kind_of(header.get_filename())
            if kind:
                self.note("ff10" if "ff10" in url else kind, name, inertness.CHECKS[kind](response.content))
        except AssertionError as error:
            self.faults.append(f"{url} ({response.status_code}): {str(error)[:400]}")
            return []
        links = lxml.html.fromstring(response.text).xpath("//a/@href") if kind == "html" else []
        return [found for link in links if (found := urldefrag(urljoin(url, link)).url).startswith("/")]

    def note(self, kind, name, text):
        if "evil" in text:
            self.showing[kind].add(name)


def within(inventory, *starts):
    """The inventory's own pages whose names start so, without those of sheets that it has no record on."""

    def is_wanted(match):
        sheet = match.kwargs.get("sheet")
        is_empty = sheet in stored_kinds() and not hostile.records_of(inventory, sheet).exists()
        return (
            match.kwargs.get("inventory_id", inventory.pk) == inventory.pk
            and match.view_name.startswith(starts)
            and not is_empty
        )

    return is_wanted


def columns_without_hostile_text():
    records = {Inventory, *map(model_of, stored_kinds())}
    return [
        f"{model.__name__}.{field.name}"
        for model in apps.get_models()
        if model._meta.app_config.name in settings.PROJECT_APPS and model not in records
        for field in model._meta.fields
        if isinstance(field, models.CharField | models.TextField) and not field.choices
        if not NOT_TYPED.fullmatch(f"{model.__name__}.{field.name}")
        if not model.objects.filter(**{f"{field.name}__icontains": "evil"}).exists()
    ]


def test_hostile_text_stays_text(jobs_at_once):
    site = Site("Hostile Plant")
    demo, reader = hostile.demo_inventories(), Reader()
    fab, australian = demo["example_fab"], demo["board_plant"]
    for inventory in (fab, australian):
        for membership in site.facility.memberships.all():
            inventory.facility.memberships.create(user=membership.user, role=membership.role)
        hostile.poison(inventory)
    gaps = [hostile.one_of_everything(site, "us", 2025), hostile.one_of_everything(site, "au", 2024)]
    Office()
    User.objects.update(name=hostile.hostile(NAME))
    Facility.objects.update(name=hostile.hostile(NAME))
    for user in (site.preparer, site.certifier):
        user.refresh_from_db()
    fab.facility.refresh_from_db()
    site.facility = fab.facility
    version, office = hostile.file_and_review(site, fab)
    unlinked = [reverse(name, args=[pk]) for name, pk in hostile.the_rest(site, gaps[0])]
    assert columns_without_hostile_text() == []

    start_workbook(run=version.run, user=site.preparer)
    # These have hostile text in every field of every kind of record, and the next two have sound results.
    for inventory in gaps:
        site.estimate(inventory)
        lists = [reverse("records", args=[inventory.pk, sheet]) for sheet in stored_kinds()]
        others = [reverse(name, args=[inventory.pk]) for name in ("form-a", "results", "checks")]
        reader.read(
            site.certifier, *lists, *others, is_wanted=within(inventory, "record", "form-a", "results", "checks")
        )
    files = [("form-file", "packet", "pdf"), ("form-file", "f", "csv"), ("sheet-export", "materials", "csv")]
    reader.read(site.certifier, *(reverse(name, args=[gaps[0].pk, *rest]) for name, *rest in files))
    reader.forget("form", "results", "checks")
    reader.read(site.certifier, fab.get_absolute_url(), *unlinked, is_wanted=within(fab, ""))
    site.estimate(australian)
    reports = ("npi", "closure", "form")
    reader.read(site.certifier, reverse("npi-report", args=[australian.pk]), is_wanted=within(australian, *reports))
    reader.forget("review", "thread", "submission-record", "submission-claims")
    reader.read(office.administrator, "/review/")
    for sent in mail.outbox:
        reader.note("mail", sent.subject, inertness.check_mail(sent))

    assert reader.faults == []
    assert set(reader.showing) == {*inertness.CHECKS, "ff10", "file name", "mail"}

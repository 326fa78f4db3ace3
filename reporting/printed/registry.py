"""The printed forms and reports. An app adds its own with `PRINTED_FORMS` in its `printed_forms.py`."""

from collections.abc import Callable
from typing import NamedTuple

from estimation.context import Context
from inventory.extensions import declared_by_apps
from reporting.documents.blocks import Document, Paragraph, Section, Table
from reporting.printed.sources import FormData

PACKET = "packet"


class PrintedForm(NamedTuple):
    """`build` gives no sections where the inventory has nothing for the form, and the packet then leaves it out."""

    id: str
    title: str
    build: Callable[[FormData], list[Section]]
    position: int
    needs_results: bool = False
    # Whether its programme sets its units, so that the reader has no choice of them.
    has_fixed_units: bool = False
    has_blank: bool = False
    # Whether many inventories have nothing for it, so that a list of forms should look before it offers it.
    is_often_empty: bool = False
    in_packet: bool = True
    programmes: tuple[str, ...] = ()
    # The one flat table that stands for the form in a CSV file.
    table: Callable[[FormData], Table] | None = None
    # Why a certifier's signature cannot cover this report, if it cannot. The rest may still be submitted.
    why_uncertifiable: Callable[[FormData], str] = lambda data: ""


def printed_forms(context: Context) -> dict[str, PrintedForm]:
    forms: list[PrintedForm] = sorted(
        declared_by_apps("printed_forms", "PRINTED_FORMS"), key=lambda form: form.position
    )
    return {form.id: form for form in forms if not form.programmes or context.programme in form.programmes}


def build_document(form_id: str, data: FormData) -> Document:
    """One form or, for `PACKET`, all of them."""
    known = printed_forms(data.context)
    forms = [form for form in known.values() if form.in_packet] if form_id == PACKET else [known[form_id]]
    title = "Emission inventory forms" if form_id == PACKET else forms[0].title
    sections = [section for form in forms if form.has_blank or not data.is_blank for section in form.build(data)]
    stamp = _stamp(data) if any(form.needs_results for form in forms) else ""
    return Document(
        title, data.header, sections or [Section(title, [Paragraph("There is nothing on this form yet.")])], stamp
    )


def _stamp(data: FormData) -> str:
    if data.results is None:
        return ""
    totals = data.results.totals()
    marks = [
        "results out of date" * data.is_stale,
        "some totals incomplete" * any(total.incomplete for total in totals),
    ]
    marks += [f"some totals {mark}" for mark in dict.fromkeys(total.mark for total in totals) if mark]
    return "; ".join(filter(None, marks)).capitalize()

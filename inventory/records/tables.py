"""A table of records in which a row is added or edited in place."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.core.paginator import Page, Paginator
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from estimation import fields as declared
from estimation.fields import Cell, Cells, Field
from estimation.periods import Period, parse_period, period_text, reporting_year
from estimation.records.declaration import RecordType
from estimation.records.equipment import GASEOUS_OPERATION
from estimation.records.usage import RECORD_ONLY, USAGE
from estimation.substances import find_listed
from inventory.codes import known_codes
from inventory.forms import Form, Widget
from inventory.models import Inventory
from inventory.next_year.last_year import NOTHING, LastYear, last_year_of
from inventory.records.listing import listing, search_records
from inventory.records.services import child_kinds
from inventory.records.sorting import Order, is_sortable
from inventory.records.storage import Record, model_of, records_of, records_url

ROWS_A_PAGE = 50
_CODE_LISTS: dict[type[Field], str] = {declared.Scc: "sccs", declared.ControlCode: "control_measures"}
_NUMERIC = (declared.Number, declared.Percent, declared.Quantity, declared.Fraction)


class Shown(NamedTuple):
    """A cell as a page shows it. `detail` is a code's description."""

    field: Field
    text: str
    url: str = ""
    detail: str = ""
    is_default: bool = False
    last_year: str = ""

    @property
    def html(self) -> SafeString:
        """Made here because a template takes several times as long, and a page has 500 cells."""
        html = escape(self.text)
        if self.url:
            html = format_html('<a href="{}">{}</a>', self.url, html)
        elif self.is_default and self.text:
            html = format_html('<span class="muted">{}</span>', html)
        for note in filter(None, (self.detail, self.last_year)):
            html += format_html('<small title="{0}">{0}</small>', note)
        return html

    @property
    def css_class(self) -> str:
        return f"column-{self.field.name}{' number' if isinstance(self.field, _NUMERIC) else ''}"


class Header(NamedTuple):
    """A column's heading. `url` sorts by it, or the other way round; `sorted` is its `aria-sort`."""

    field: Field
    url: str
    sorted: str

    @property
    def is_numeric(self) -> bool:
        return isinstance(self.field, _NUMERIC)


def _text(field: Field, cell: Cell) -> str:
    text = field.display(cell)
    return f"{text} %" if isinstance(field, declared.Percent) and text[-1].isdigit() else text


def show_cells(
    records: list[Record], fields: list[Field], last_year: Mapping[int, LastYear] | None = None
) -> list[list[Shown]]:
    """`last_year` is looked up where the caller does not have it already."""
    if last_year is None:
        last_year = last_year_of(records[0].inventory, records[0].kind, records) if records else {}
    all_cells = [record.cells() for record in records]
    codes = {
        field.name: known_codes(_CODE_LISTS[type(field)], {cells.get(field.name, "") for cells in all_cells})
        for field in fields
        if type(field) in _CODE_LISTS
    }

    def show(record: Record, cells: Cells, field: Field) -> Shown:
        cell, before = cells.get(field.name), last_year.get(record.pk, NOTHING).beside(field.name)
        if not cell and before:
            return Shown(field, "–", last_year=before)
        if not cell:
            return Shown(field, _text(field, field.default) if field.default else "", is_default=True)
        if isinstance(field, declared.Reference):
            return Shown(field, cell, getattr(record, field.name).get_absolute_url())
        detail = ""
        if field.name in codes and cell.isdigit():
            code = codes[field.name].get(cell)
            detail = code.description if code else "not in the list of codes"
        if isinstance(field, declared.SubstanceName) and (listed := find_listed(cell)) and listed.cas == cell:
            cell, detail = listed.name, cell
        url = record.get_absolute_url() if field.name == record.kind.key else ""
        return Shown(field, _text(field, cell), url, detail, last_year=before)

    return [[show(record, cells, field) for field in fields] for record, cells in zip(records, all_cells, strict=True)]


@dataclass
class RecordTable:
    """All the records of a kind, or those that `parent` owns. `editing` is the one whose row is a form."""

    inventory: Inventory
    kind: RecordType
    can_edit: bool
    parent: Record | None = None
    query: str = ""
    page_number: str = "1"
    order: Order | None = None
    editing: Record | None = None
    # The record just saved, which stays in sight wherever the order and the search put it.
    saved: Record | None = None

    @property
    def id(self) -> str:
        return f"table-{self.kind.sheet}"

    @property
    def columns(self) -> list[Field]:
        names = self.kind.columns or self.kind.by_name
        fields = (self.kind.by_name[name] for name in names if not (self.parent and name == self.kind.parent))
        return [field for field in fields if field.applies_to(self.inventory.context)]

    def url(self, **changes: object) -> str:
        state = {"parent": self.parent and self.parent.pk, "q": self.query, "sort": str(self.order or "")} | changes
        query = urlencode({name: value for name, value in state.items() if value})
        return records_url(self.inventory.pk, self.kind.sheet) + f"?{query}"

    def blank_form(self, after: Cells | None = None) -> Form:
        """The row for the next record. What tends to repeat is kept from the one just added."""
        values = {self.kind.parent: self.parent.key} if self.parent else {}
        if self.kind is USAGE and self.parent and self.parent.cells()["equipment_type"] == GASEOUS_OPERATION:
            values["method"] = RECORD_ONLY
        if after:
            values |= self._carried_over(after)
        return Form(values, self.inventory, self.id)

    def context(self, form: Form | None = None, *, focus: bool = False) -> dict[str, Any]:
        page = self._page()
        records: list[Record] = list(page)
        records += [record for record in (self.editing, self.saved) if record and record not in records]
        form = form or (Form(self.editing.cells(), self.inventory, self.id) if self.editing else self.blank_form())
        last_year = last_year_of(self.inventory, self.kind, records)
        if self.editing:
            form.last_year = last_year.get(self.editing.pk, NOTHING)
        widgets = self._widgets(form, focus) if self.can_edit and not self.kind.full_page else []
        return {
            "id": self.id,
            "kind": self.kind,
            "table": self,
            "page": page,
            "rows": list(zip(records, show_cells(records, self.columns, last_year), strict=True)),
            "headers": [self._header(field) for field in self.columns],
            "form": form,
            "widgets": widgets,
            "url": self.url(page=page.number),
            "first_url": self.url(),
            "unsearched_url": self.url(q=""),
            "saved": self.saved,
            "needed_first": self._needed_first() if self.can_edit and not records and not self.query else [],
            "can_duplicate": self.kind.keyed and bool(child_kinds(self.kind)),
        }

    def _header(self, field: Field) -> Header:
        if self.order and self.order.field is field:
            direction = "descending" if self.order.is_descending else "ascending"
            return Header(field, self.url(sort=str(Order(field, not self.order.is_descending))), direction)
        return Header(field, self.url(sort=field.name) if is_sortable(field) else "", "")

    def _needed_first(self) -> list[RecordType]:
        """The kinds that a record of this one must refer to, and of which there is none yet."""
        needed = dict.fromkeys(model_of(field.sheet).kind for field in self.kind.references if field.required)
        return [kind for kind in needed if not records_of(self.inventory.pk, kind).exists()]

    def _page(self) -> Page[Any]:
        records = records_of(self.inventory.pk, self.kind)
        if self.parent:
            records = records.filter(**{self.kind.parent: self.parent})
        paginator: Paginator[Any] = Paginator(records, ROWS_A_PAGE)
        if self.query or self.order:
            found = search_records(records, self.kind, self.query, self.inventory.pk)
            paginator = Paginator(listing(found, self.kind, self.order, self.inventory), ROWS_A_PAGE)
        return paginator.get_page(paginator.num_pages if self.page_number == "last" else self.page_number)

    def _widgets(self, form: Form, focus: bool) -> list[Widget]:
        widgets = form.widgets(self.columns)
        for widget in widgets:
            # A row has no labels to show the unit that a number typed alone is taken in.
            if widget.unit and (not widget.placeholder or widget.placeholder[-1].isdigit()):
                widget.placeholder = f"{widget.placeholder} {widget.unit}".strip()
        if focus:
            wrong = [widget for widget in widgets if widget.errors]
            empty = [widget for widget in widgets if not widget.value and (widget.last_year or not self.editing)]
            (wrong or empty or widgets)[0].autofocus = True
        return widgets

    def _carried_over(self, after: Mapping[str, str]) -> dict[str, str]:
        kept = [self.kind.parent, "unit", "method", "stage", "flow"] if self.kind.parent else []
        values = {}
        if "period" in self.kind.by_name and after.get("period"):
            # Quarters and months of one thing are entered one after another.
            context = self.inventory.context
            period = parse_period(after["period"], context)
            if reporting_year(context).covers(following := Period(period.end, period.months)):
                values["period"] = period_text(following, context)
                kept += [field.name for field in self.kind.references]
        if "material" not in kept and "unit" in kept:
            kept.remove("unit")  # Another material may well be in another unit.
        return values | {name: after[name] for name in kept if name in after and name in self.kind.columns}

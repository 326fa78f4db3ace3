"""The menus. An app adds to them with `INVENTORY_MENU` and `SITE_MENU` in its `menu.py`.

`SELDOM_USED` there names the sheets and URLs that stand folded under "More" in their section.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from estimation.confidential.claims import SUBMIT
from estimation.context import Context
from estimation.records.declaration import DATA_ENTRY
from inventory.access import can_edit, user_of
from inventory.extensions import declared_by_apps
from inventory.models import Inventory, User
from inventory.records.storage import records_url, stored_kinds

RESULTS = "Results"
# What every inventory needs, in the order of the work. Any other section is optional, and folded after these.
_MAIN_SECTIONS = ("", DATA_ENTRY, RESULTS, SUBMIT)


class MenuItem(NamedTuple):
    """A page of an inventory. Its URL takes the inventory's id. `position` orders it among records and pages."""

    section: str
    title: str
    url_name: str
    position: int
    badge: str = ""
    programmes: tuple[str, ...] = ()


class SiteItem(NamedTuple):
    title: str
    url_name: str
    position: int
    is_for: Callable[[User], bool] = lambda user: True
    # Whether those that it is for land there on signing in, if they have no facility.
    is_start: bool = False


class Link(NamedTuple):
    title: str
    url: str
    badge: str = ""
    is_current: bool = False
    is_seldom_used: bool = False


class Section(NamedTuple):
    title: str
    links: list[Link]

    @property
    def is_optional(self) -> bool:
        return self.title not in _MAIN_SECTIONS

    @property
    def is_open(self) -> bool:
        return not self.is_optional or any(link.is_current for link in self.links)

    @property
    def usual(self) -> list[Link]:
        return [link for link in self.links if not link.is_seldom_used] if self.more else self.links

    @property
    def more(self) -> list[Link]:
        """A fold around one link would save no room."""
        seldom_used = [link for link in self.links if link.is_seldom_used]
        return seldom_used if len(seldom_used) > 1 else []

    @property
    def is_more_open(self) -> bool:
        return any(link.is_current for link in self.more)


def inventory_menu(inventory: Inventory, path: str) -> list[Section]:
    sections = _sections(inventory.pk, inventory.context)
    urls = (link.url for section in sections for link in section.links)
    current = max(filter(path.startswith, urls), key=len, default="")
    return [
        Section(title, [link._replace(is_current=True) if link.url == current else link for link in links])
        for title, links in sections
    ]


@lru_cache(maxsize=1024)
def _sections(inventory_id: int, context: Context) -> list[Section]:
    seldom_used = declared_by_apps("menu", "SELDOM_USED")

    def link_to(name: str, title: str, url: str, badge: str) -> Link:
        return Link(title, url, badge, is_seldom_used=name in seldom_used)

    entries = [
        (item, link_to(item.url_name, item.title, reverse(item.url_name, args=[inventory_id]), item.badge))
        for item in declared_by_apps("menu", "INVENTORY_MENU")
        if not item.programmes or context.programme in item.programmes
    ] + [
        (kind, link_to(sheet, kind.plural, records_url(inventory_id, sheet), kind.form))
        for sheet, kind in stored_kinds().items()
        if kind.applies_to(context)
    ]
    sections: dict[str, list[Link]] = {title: [] for title in _MAIN_SECTIONS}
    for declared, link in sorted(entries, key=lambda entry: entry[0].position):
        sections.setdefault(declared.section, []).append(link)
    return [Section(title, links) for title, links in sections.items()]


def site_menu(user: User) -> list[Link]:
    items = sorted(declared_by_apps("menu", "SITE_MENU"), key=lambda item: item.position)
    return [Link(item.title, reverse(item.url_name)) for item in items if item.is_for(user)]


def starting_page(user: User) -> str | None:
    items = (item for item in declared_by_apps("menu", "SITE_MENU") if item.is_start and item.is_for(user))
    return None if user.memberships.exists() else next((reverse(item.url_name) for item in items), None)


def inventory_page(
    request: HttpRequest,
    inventory: Inventory,
    template: str,
    context: dict[str, Any],
    *,
    status: int = 200,
    at: str = "",
) -> HttpResponse:
    """Render a template that extends `inventory.html`. `at` is the menu's URL to mark, if not the request's own."""
    frame = {
        "inventory": inventory,
        "menu": inventory_menu(inventory, at or request.path),
        "can_edit": can_edit(user_of(request), inventory),
    }
    return render(request, template, frame | context, status=status)

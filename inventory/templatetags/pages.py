"""Tags and filters that every template has."""

from django import template

from estimation.numbers import format_number
from inventory import navigation
from inventory.models import User

register = template.Library()


@register.filter
def figure(value: float | None, digits: int = 4) -> str:
    return format_number(value, digits)


@register.simple_tag
def site_menu(user: object) -> list[navigation.Link]:
    return navigation.site_menu(user) if isinstance(user, User) else []

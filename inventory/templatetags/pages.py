"""Tags and filters that every template has."""

from django import template

from estimation.numbers import format_number
from inventory import navigation
from inventory.models import User

register = template.Library()


@register.filter
def figure(value: float | None, digits: int = 4) -> str:
    return format_number(value, digits)


@register.filter
def in_a_sentence(label: str) -> str:
    """Without its first capital, unless that belongs to an abbreviation."""
    return label if label[:2].isupper() else label[:1].lower() + label[1:]


@register.simple_tag
def site_menu(user: object) -> list[navigation.Link]:
    return navigation.site_menu(user) if isinstance(user, User) else []

"""Rates as the settings give them, such as `100/15m`. The settings import this, so it imports no model."""

import re
from typing import NamedTuple

from django.core.exceptions import ImproperlyConfigured

_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86_400}


class Rate(NamedTuple):
    most: int
    seconds: int


def parse_rate(variable: str, text: str) -> Rate | None:
    if text == "off":
        return None
    match = re.fullmatch(r"([1-9][0-9]{0,8})/([1-9][0-9]{0,3})?([smhd])", text)
    if not match:
        raise ImproperlyConfigured(f"{variable} is {text!r}. Give a rate such as 100/15m, 5/h or 20/s, or off.")
    return Rate(int(match[1]), int(match[2] or 1) * _SECONDS[match[3]])

"""Loading, before a server forks, what its first request or job would otherwise wait a second for."""


def preload() -> None:
    """This opens no connection, since the forked processes must not share one."""
    from django.urls import reverse

    from estimation.substances import listed_substances
    from estimation.units import convert

    reverse("home")
    convert(1, "lb", "kg")
    listed_substances()

"""Subcommands. Each has `add_arguments` and `run`, and imports what it needs inside `run`, to start quickly."""

import gc
import os
from pathlib import Path


class CommandError(Exception):
    """Printed to standard error, with exit status 2."""


def set_up_django() -> None:
    """Load the apps. This opens no connection."""
    import django
    from django.core.exceptions import ImproperlyConfigured

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fabledger.settings")
    # Loading and migrating make objects by the million. At the usual 700, a third of the time goes on collecting.
    gc.set_threshold(20_000)
    try:
        django.setup()
    except ImproperlyConfigured as error:
        raise CommandError(str(error)) from None
    import fabledger.celery  # noqa: F401


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from None

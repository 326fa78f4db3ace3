"""Log lines that say which request or job they belong to, and that hold no secret."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_work: ContextVar[str] = ContextVar("work", default="-")
# Links that sign someone in, and the password in a server's URL.
_SECRETS = re.compile(r"(invitations/|/reset/[\w-]+/)[\w-]{20,}|(://[^/:@\s]*:)[^/@\s]+(?=@)")


@contextmanager
def logging_as(work: str) -> Iterator[None]:
    token = _work.set(work)
    try:
        yield
    finally:
        _work.reset(token)


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = f"{self.formatTime(record)} {record.levelname} [{_work.get()}] {record.name}: {super().format(record)}"
        return _SECRETS.sub(lambda found: f"{found[1] or found[2]}…", line)

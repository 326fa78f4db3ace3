"""Run a management command, such as load_codes, against the configured or the embedded servers."""

import argparse
from contextlib import nullcontext

from fabledger.commands import set_up_django

_NEED_NO_SERVER = {"help", "check", "makemigrations", "spectacular", "findstatic"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("command", nargs=argparse.REMAINDER)


def run(options: argparse.Namespace) -> int:
    from django.core.management import execute_from_command_line

    from fabledger.embedded.home import reaching_servers

    command = options.command or ["help"]
    with nullcontext() if command[0] in _NEED_NO_SERVER else reaching_servers():
        set_up_django()
        execute_from_command_line(["fabledger manage", *command])
    return 0

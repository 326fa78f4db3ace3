"""Migrate the database and, on the first start, load the demo or make an administrator."""

import argparse
import re

from fabledger.commands import CommandError, set_up_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--no-demo", action="store_true", help="on the first start, make only an administrator")
    parser.add_argument(
        "--admin", type=_address, default="admin@example.com", metavar="EMAIL", help="the administrator's address"
    )


def _address(text: str) -> str:
    """Password resets go to it, and the first start cannot be made again."""
    if not re.fullmatch(r"[^@\s]+@[^@\s]+", text):
        raise argparse.ArgumentTypeError(f"{text} is not an e-mail address")
    return text


def run(options: argparse.Namespace) -> int:
    from fabledger.embedded.home import reaching_servers

    with reaching_servers():
        prepare_database(options)
    return 0


def prepare_database(options: argparse.Namespace) -> None:
    set_up_django()
    from django.core.management import call_command
    from django.db import OperationalError, connection, transaction

    from fabledger.demo import Demo, load_demo
    from inventory.models import User

    try:
        call_command("migrate", verbosity=0)
    except OperationalError as error:
        raise CommandError(f"Cannot reach the database. Check DATABASE_URL.\n{error}") from None
    if not User.objects.exists():
        demo = Demo()
        # Passwords are printed before the commit: a crash must not leave accounts that nobody can open.
        with transaction.atomic():
            demo.add_account(options.admin, "administrator", is_administrator=True)
            if not options.no_demo:
                load_demo(demo)
            print("These passwords are shown only once:")
            for email, password, role in demo.passwords:
                print(f"  {email:<28} {password}  ({role})", flush=True)
    connection.close()

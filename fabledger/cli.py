"""The `fabledger` command. Each module of `fabledger.commands` is one subcommand."""

import argparse
import importlib
import os
import pkgutil
import sys
from collections.abc import Sequence

from fabledger import commands


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="fabledger", description="Emission inventories for electronics plants.")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for found in pkgutil.iter_modules(commands.__path__):
        if found.ispkg:
            continue
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        subparser = subparsers.add_parser(found.name, help=module.__doc__, description=module.__doc__)
        module.add_arguments(subparser)
        subparser.set_defaults(run=module.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = make_parser().parse_args(arguments)
    try:
        return int(options.run(options))
    except commands.CommandError as error:
        print(error, file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has all that it wants. Python would complain again when it flushes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0

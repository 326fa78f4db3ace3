"""Load a backup into a new FABLEDGER_HOME, or into the empty database at DATABASE_URL."""

import argparse
import os
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path)


def run(options: argparse.Namespace) -> int:
    from fabledger.commands.shared.archives import restore
    from fabledger.embedded.home import reaching_servers

    with reaching_servers():
        restore(os.environ["DATABASE_URL"], options.file)
    return 0

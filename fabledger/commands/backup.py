"""Write the whole database, with attachments and submissions, to one file."""

import argparse
import os
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path)


def run(options: argparse.Namespace) -> int:
    from fabledger.commands.shared.archives import back_up
    from fabledger.embedded.home import reaching_servers

    with reaching_servers(may_create=False):
        back_up(os.environ["DATABASE_URL"], options.file)
    return 0

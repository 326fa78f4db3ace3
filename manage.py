#!/usr/bin/env python
"""Django's commands, against the configured or the embedded servers. The same as `fabledger manage`."""

import sys

from fabledger.cli import main

if __name__ == "__main__":
    sys.exit(main(["manage", *sys.argv[1:]]))

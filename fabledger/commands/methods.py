"""Print the reference of every method as Markdown, which is how docs/methods.md is made."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(options: argparse.Namespace) -> int:
    from estimation.methods.reference import method_reference

    print(method_reference(), end="")
    return 0

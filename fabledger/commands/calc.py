"""Run one method, or a file of requests, and print each answer as JSON."""

import argparse
import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from fabledger.commands import CommandError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("method", nargs="?", help="leave it out to list the methods; give it alone to list its inputs")
    parser.add_argument("inputs", nargs="*", metavar="NAME=VALUE")
    parser.add_argument(
        "--unit", action="append", default=[], metavar="OUTPUT=UNIT", help="the unit wanted for an output"
    )
    parser.add_argument("--batch", metavar="FILE", help="one JSON request a line; - for standard input")


def run(options: argparse.Namespace) -> int:
    from estimation import catalog
    from estimation.calculator import answer

    if options.batch:
        # A refusal is an answer too, so a batch succeeds once every line has one.
        for line in _lines(options.batch):
            if line.strip():
                print(json.dumps(_answer_line(line)), flush=True)
        return 0
    if not options.method:
        for method in catalog.methods().values():
            print(f"{method.id:<28}{method.title}")
        return 0
    if not options.inputs and options.method in catalog.methods():
        for field in catalog.methods()[options.method].inputs:
            notes = ["required" if field.required else "", f"as in {field.example}" if field.example else ""]
            print(f"{field.name:<28}{', '.join(filter(None, [field.label, *notes]))}")
        return 0
    reply = answer({"method": options.method, "inputs": _pairs(options.inputs), "units": _pairs(options.unit)})
    print(json.dumps(reply))
    for name, messages in reply.get("errors", {}).items():
        print(f"{name}: {' '.join(messages)}", file=sys.stderr)
    return 1 if "errors" in reply else 0


def _lines(name: str) -> Iterable[bytes]:
    if name == "-":
        return sys.stdin.buffer
    try:
        content = Path(name).read_bytes()
    except OSError as error:
        raise CommandError(f"Cannot read {name}: {error.strerror}.") from None
    # PowerShell redirects to UTF-16.
    is_utf16 = content[:2] in (b"\xff\xfe", b"\xfe\xff")
    return (content.decode("utf-16", errors="replace").encode() if is_utf16 else content).splitlines()


def _answer_line(line: bytes) -> dict[str, Any]:
    from estimation.calculator import answer

    try:
        request = json.loads(line.decode("utf-8-sig"))
    except (ValueError, RecursionError) as error:
        return {"errors": {"request": [f"This line is not JSON in UTF-8: {error}"]}}
    return answer(request)


def _pairs(arguments: list[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for argument in arguments:
        name, equals, value = argument.partition("=")
        if not equals or name in pairs:
            raise CommandError(f'Cannot read "{argument}". Give each input once, as in flow="109020 dscf/hr".')
        pairs[name] = value
    return pairs

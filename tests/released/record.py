"""Records what today's code offers and stores, in a new folder here: python -m tests.released.record VERSION"""

import json
import sys
from pathlib import Path

from estimation import catalog
from estimation.records.facility import FACILITY
from fabledger.cli import make_parser
from tests.stack import Stack, fabledger, open_folder


def facts_of(client):
    inventories = client.get("inventories/")["results"]
    runs = [run["id"] for one in inventories for run in client.get(f"inventories/{one['id']}/runs/")["results"]]
    return {
        "digests": {str(one["id"]): one["digest"] for one in client.get("submissions/")["results"]},
        "totals": {
            str(run): [[one["key"], one["medium"], one["kg"]] for one in client.get(f"runs/{run}/totals/")["results"]]
            for run in runs
        },
    }


def names_offered():
    """What programs and files rely on besides the API: commands, methods and sheets, in all their parts."""

    def of_command(path, parser):
        for action in parser._actions:
            yield from (f"{path} {name}" for name in action.option_strings or [action.metavar or action.dest.upper()])
            for choice in action.choices or ():
                yield f"{path} {action.metavar or action.dest}={choice}"
                if isinstance(action.choices, dict) and hasattr(action.choices[choice], "_actions"):
                    yield from of_command(f"{path} {choice}", action.choices[choice])

    def of_fields(path, fields):
        for field in fields:
            yield f"{path} {field.name}"
            yield from (f"{path} {field.name}={choice}" for choice in getattr(field, "choices", ()))

    yield from of_command("fabledger", make_parser())
    for method in catalog.methods().values():
        yield from of_fields(f"method {method.id}", method.inputs)
    for kind in (FACILITY, *catalog.record_types().values()):
        yield from of_fields(f"sheet {kind.sheet}", kind.fields)


def record(folder):
    folder.mkdir()
    (folder / "names.txt").write_text("".join(f"{name}\n" for name in sorted(set(names_offered()))))
    with open_folder() as home, Stack(home) as stack:

        def command(*arguments):
            done = fabledger(*arguments, FABLEDGER_HOME=str(home))
            assert done.returncode == 0, done.stderr
            return done.stdout

        # Before anyone signs in, so that it holds no token.
        command("backup", folder / "site.backup")
        for name in ("example.xlsx", "example.json"):
            command("export", 1, folder / name)
        schema = json.loads(command("manage", "spectacular", "--format", "openapi-json"))
        (folder / "openapi.json").write_text(json.dumps(schema, indent=0, ensure_ascii=False) + "\n")
        (folder / "facts.json").write_text(json.dumps(facts_of(stack.client())) + "\n")


if __name__ == "__main__":
    record(Path(__file__).parent / sys.argv[1])

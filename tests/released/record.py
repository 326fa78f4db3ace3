"""Records what today's code offers and stores, in a new folder here: python -m tests.released.record VERSION"""

import json
import sys
from pathlib import Path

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


def record(folder):
    folder.mkdir()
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

"""Builds a small inventory through the API and prints its totals: python api_client.py URL TOKEN"""

import json
import sys
import time
import urllib.request
from typing import Any

URL, TOKEN = sys.argv[1:]


def call(path: str, body: dict[str, Any] | None = None) -> Any:
    """A GET or, with a body, a POST."""
    headers = {"Authorization": f"Token {TOKEN}", "Content-Type": "application/json"}
    data = None if body is None else json.dumps(body).encode()
    with urllib.request.urlopen(urllib.request.Request(f"{URL}/api/v1/{path}", data, headers)) as response:
        return json.load(response)


facility = call("facilities/", {"name": "Client example"})
inventory = f"inventories/{call('inventories/', {'facility': facility['id'], 'year': 2025})['id']}"
call(f"{inventory}/materials/", {"material": "IPA", "density": "0.785 kg/L"})
call(f"{inventory}/components/", {"material": "IPA", "substance": "Isopropyl alcohol", "weight": 100})
call(f"{inventory}/sources/", {"source": "SOLV-1", "equipment_type": "solvent_station"})
call(f"{inventory}/usage/", {"source": "SOLV-1", "material": "IPA", "used": 1500, "reclaimed": 500, "unit": "L"})

run = call(f"{inventory}/runs/", {})
while run["status"] in ("queued", "running"):
    time.sleep(0.2)
    run = call(f"runs/{run['id']}/")
if run["status"] == "failed" or run["incomplete"]:
    sys.exit(run["error"] or f"Some lines have no figure: see runs/{run['id']}/findings/")

for total in call(f"runs/{run['id']}/totals/")["results"]:
    print(f"{total['pollutant']}: {total['kg']:.1f} kg to {total['medium']}")

"""Against real processes. A lock on the inventory holds both requests until both have arrived."""

import json
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from inventory.records.snapshots import LARGE_FROM_RECORDS
from tests.stack import wait_for
from tests.submissions import EXPLANATION, SIGNATURE, small_plant


def ready_inventory(client, database, spare_materials):
    plant = small_plant(facility={"name": f"Racing Fab {spare_materials}"})
    facility = client.post("facilities/", {"name": plant.facility["name"]})["id"]
    inventory = client.post("inventories/", {**plant.facility, "facility": facility})["id"]
    base = f"inventories/{inventory}"
    for sheet in ("sources", "devices", "controls", "materials", "components", "usage"):
        for cells in plant.records[sheet]:
            client.post(f"{base}/{sheet}/", cells)
    database.execute(
        "INSERT INTO inventory_material SELECT (jsonb_populate_record(one, jsonb_build_object("
        "'id', nextval(pg_get_serial_sequence('inventory_material', 'id')), 'material', 'SPARE-' || number))).* "
        "FROM inventory_material AS one, generate_series(1, %s) AS number WHERE inventory_id = %s",
        [spare_materials, inventory],
    )
    database.execute(
        "UPDATE inventory_facility SET agency_id = (SELECT min(id) FROM inventory_agency) WHERE id = %s", [facility]
    )
    run = client.finished(f"runs/{client.post(f'{base}/runs/')['id']}/")["id"]
    for finding in client.get(f"{base}/checks/")["findings"]:
        if finding["blocks_submission"]:
            client.request("PUT", f"{base}/checks/{finding['key']}/explanation/", {"text": EXPLANATION})
    return inventory, run


@pytest.mark.parametrize(("spare_materials", "answers"), [(0, [201, 409]), (LARGE_FROM_RECORDS, [202, 202])])
def test_two_submissions_at_once_make_one(stack, spare_materials, answers):
    client, url = stack.client(), json.loads((stack.home / "environment.json").read_text())["DATABASE_URL"]
    with psycopg.connect(url, autocommit=True) as database:
        inventory, run = ready_inventory(client, database, spare_materials)
        path = f"inventories/{inventory}/submission/"
        signature = SIGNATURE | {"run": run, "password": stack.passwords["certifier@example.com"]}
        with ThreadPoolExecutor() as pool, psycopg.connect(url) as holder:
            holder.execute("SELECT FROM inventory_inventory WHERE id = %s FOR NO KEY UPDATE", [inventory])
            clicks = [pool.submit(client.request, "POST", path, signature) for _ in range(2)]
            wait_for(lambda: database.execute("SELECT count(*) FROM pg_locks WHERE NOT granted").fetchone()[0] >= 2)
    assert sorted(click.result()[0] for click in clicks) == answers
    wait_for(lambda: client.get(path)["state"] == "submitted")
    (made,) = client.get(f"submissions/?inventory={inventory}")["results"]
    assert (made["run"], client.get(f"submissions/{made['id']}/verify/")["intact"]) == (run, True)

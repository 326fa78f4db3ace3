"""The product in real processes."""

import json
import re
import shlex
import socket
import subprocess
import sys

import psutil
import pytest
import yaml

from fabledger.commands.shared.archives import restore
from tests.facilities import pdf_pages
from tests.migrated import migrated_backup
from tests.stack import ROOT, clean_environment, embedded_servers, fabledger, open_folder, wait_for


def test_the_first_start_has_the_example_fab_already_estimated(stack):
    client = stack.client("viewer@example.com")
    facility = client.get("facilities/?search=Example+Fab")["results"][0]
    inventory = client.get(f"inventories/?facility={facility['id']}&year=2025")["results"][0]
    run = client.get(f"inventories/{inventory['id']}/runs/")["results"][0]
    assert (run["status"], run["stale"], run["incomplete"]) == ("done", False, False)
    assert client.get("/healthz") == {"database": True, "broker": True, "worker": True}


def test_a_facility_from_nothing_to_form_f_through_the_api_alone(stack):
    client = stack.client()
    facility = client.post("facilities/", {"name": "API Fab"})
    base = f"inventories/{client.post('inventories/', {'facility': facility['id'], 'year': 2025})['id']}"
    schedule = {"hours_per_day": 8, "days_per_week": 5, "weeks_per_year": 44}
    for sheet, record in [
        ("materials", {"material": "BLEND", "density": "7.5 lb/gal"}),
        ("components", {"material": "BLEND", "substance": "Toluene", "weight": 25}),
        ("stacks", {"stack": "ST-1", "height": 60}),
        ("sources", {"source": "S-1", "equipment_type": "solvent_station", "stack": "ST-1", **schedule}),
        ("devices", {"device": "TO-1", "code": "21"}),
        ("controls", {"source": "S-1", "device": "TO-1", "pollutant": "VOC", "efficiency": 90, "uptime": 100}),
        ("usage", {"source": "S-1", "material": "BLEND", "used": "4,000", "reclaimed": 3000, "unit": "gal"}),
    ]:
        client.post(f"{base}/{sheet}/", record)
    inputs = {"concentration": "15.4 ppmvd", "flow": "109,020 dscf/hr", "molecular_weight": 20}
    test = {"source": "S-1", "method": "source_test", "pollutant": "HF", "after_controls": True, "inputs": inputs}
    client.post(f"{base}/estimates/", test)

    run = client.finished(f"runs/{client.post(f'{base}/runs/')['id']}/")

    pounds = {
        total["pollutant"]: total["kg"] / 0.45359237 for total in client.get(f"runs/{run['id']}/totals/")["results"]
    }
    # 1,000 gal x 7.5 lb/gal x 25 % x (1 - 90 %); and EIIP Example 6.4-3, 0.07665 ton over 1,760 hours.
    assert pounds == pytest.approx({"VOC": 187.5, "Toluene": 187.5, "Hydrogen fluoride": 153.3, "HAP": 340.8}, rel=1e-4)
    assert "340.8 lb/yr" in pdf_pages(client.get(f"{base}/forms/f.pdf"))[0]


def test_the_wheel_has_the_command_and_prints_a_pdf_with_no_server(stack, tmp_path):
    assert "fabledger = fabledger.cli:main" in next(stack.code.glob("*.dist-info/entry_points.txt")).read_text()
    done = fabledger("estimate", "fabledger/demo/example_fab", "--pdf", tmp_path / "forms.pdf", code=stack.code)
    assert done.returncode == 0, done.stderr
    # The example's 2,026.24 kg of VOC / 0.45359237
    assert "4,467 lb/yr" in " ".join(pdf_pages((tmp_path / "forms.pdf").read_bytes()))
    assert str(stack.code) in fabledger("manage", "findstatic", "fabledger.css", code=stack.code).stdout


def test_only_the_web_server_has_a_port_and_a_second_start_is_refused(stack):
    servers = psutil.Process(stack.process.pid).children(recursive=True)
    ports = {one.laddr for server in servers for one in server.net_connections("tcp") if one.status == "LISTEN"}
    assert ports == {("127.0.0.1", int(stack.url.rpartition(":")[2]))}
    assert "already running" in fabledger("serve", "--port", 0, FABLEDGER_HOME=str(stack.home)).stderr


def test_the_commands_of_the_compose_file_work_on_servers_named_by_their_urls():
    """No container is involved: this runs the same commands, with the same variables."""
    compose = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    web = json.loads(re.search(r"^CMD (.*)", (ROOT / "Dockerfile").read_text(), flags=re.MULTILINE)[1])
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"

    with open_folder() as home, embedded_servers() as (children, urls):
        restore(urls["DATABASE_URL"], migrated_backup())
        options = {"cwd": ROOT, "env": clean_environment(**urls, C_FORCE_ROOT="1", FABLEDGER_HOME=str(home / "unused"))}
        prepare = shlex.split(compose["prepare"]["command"].replace("${FABLEDGER_PREPARE_OPTIONS:-}", "--no-demo"))
        prepared = subprocess.run(
            [sys.executable, "-m", *prepare], capture_output=True, text=True, check=True, **options
        )
        children.start("worker", [sys.executable, "-m", *shlex.split(compose["worker"]["command"])], **options)
        children.start(
            "web", [sys.executable, "-m", *(part.replace("0.0.0.0:8000", address) for part in web)], **options
        )

        web_check = [sys.executable, "-c", compose["web"]["healthcheck"]["test"][-1].replace("127.0.0.1:8000", address)]
        wait_for(lambda: subprocess.run(web_check, capture_output=True, check=False).returncode == 0, pause=1)
        worker_check = f"{sys.executable} -m {compose['worker']['healthcheck']['test'][1].replace('$$', '$')}"
        assert subprocess.run(worker_check, shell=True, capture_output=True, check=False, **options).returncode == 0
        assert "admin@example.com" in prepared.stdout
        assert not (home / "unused").exists()


def test_the_client_example_in_the_manual_works(stack):
    command = [sys.executable, ROOT / "docs/api_client.py", stack.url, stack.client().token]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    # (1,500 - 500) L x 0.785 kg/L
    assert printed.splitlines() == ["VOC: 785.0 kg to air", "Isopropyl alcohol: 785.0 kg to air"]

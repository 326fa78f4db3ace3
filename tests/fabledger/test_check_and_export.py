import json

from lxml import etree

from tests.fabledger.test_command_line import EXAMPLE, example_with, run
from tests.stack import fabledger


def test_check_needs_no_server_and_passes_the_example_with_warnings(tmp_path):
    done = fabledger("check", EXAMPLE, "--format", "json", FABLEDGER_HOME=str(tmp_path / "home"))
    findings = json.loads(done.stdout)["findings"]
    assert (done.returncode, {one["level"] for one in findings}) == (0, {"warning"})
    assert all(one["record"] and one["message"] for one in findings)
    assert list(tmp_path.iterdir()) == []


def test_check_exits_1_on_an_error(tmp_path, capsys):
    status, out, _ = run(capsys, "check", example_with(tmp_path, "stacks.csv", "790000", "1790000"))
    assert status == 1
    assert "stack_flow_mismatch  stacks, ST-1, flow" in out


def test_check_compares_with_last_year(tmp_path, capsys):
    earlier = example_with(tmp_path, "facility.csv", "2025", "2024")
    usage = earlier / "usage.csv"
    usage.write_text(usage.read_text().replace("2025", "2024").replace("1500,,400", "1.5,,0.4"))
    _, out, _ = run(capsys, "check", EXAMPLE, "--last-year", earlier)
    assert "thousand_times_last_year  usage, SOLV-2 / IPA / 2025, used" in out
    status, _, err = run(capsys, "check", earlier, "--last-year", EXAMPLE)
    assert (status, "before 2024" in err) == (2, True)


def test_estimate_writes_cers_and_ff10_and_lists_what_has_no_code(tmp_path):
    done = fabledger("estimate", EXAMPLE, "--cers", tmp_path / "cers.xml", "--ff10", tmp_path / "ff10.csv")
    assert done.returncode == 0
    assert etree.parse(tmp_path / "cers.xml").findtext(".//{*}FacilitySiteIdentifier") == "0042"
    assert (tmp_path / "ff10.csv").read_text().startswith("#FORMAT FF10_POINT")
    assert "not exported: Acetone" in done.stderr


def test_estimate_writes_no_export_of_incomplete_results(tmp_path, capsys):
    folder = example_with(tmp_path, "usage.csv", "12000", "unknown")
    status, _, err = run(capsys, "estimate", folder, "--cers", tmp_path / "cers.xml")
    assert (status, "SOLV-1 / IPA" in err, (tmp_path / "cers.xml").exists()) == (2, True, False)

import csv
import io
import json
import shutil

import pytest

from fabledger.cli import main
from tests.facilities import pdf_pages
from tests.stack import ROOT, fabledger

EXAMPLE = ROOT / "fabledger/demo/example_fab"
with (ROOT / "tests/cases/example_fab_expected.csv").open() as file:
    EXPECTED = {(row["pollutant"], row["cas"], row["medium"]): float(row["kg"]) for row in csv.DictReader(file)}


def run(capsys, *arguments):
    status = main(list(map(str, arguments)))
    return status, *capsys.readouterr()


def example_with(tmp_path, sheet, old, new):
    folder = shutil.copytree(EXAMPLE, tmp_path / "fab")
    (folder / sheet).write_text((folder / sheet).read_text().replace(old, new))
    return folder


def test_estimate_needs_no_server_and_leaves_nothing_behind(tmp_path):
    done = fabledger(
        "estimate", EXAMPLE, "--format", "json", "--pdf", tmp_path / "forms.pdf", FABLEDGER_HOME=str(tmp_path / "home")
    )
    totals = {
        (total["pollutant"], total["cas"], total["medium"]): total["kg"] for total in json.loads(done.stdout)["totals"]
    }
    assert done.returncode == 0
    assert totals == pytest.approx(EXPECTED, rel=1e-3)
    # 2,026.24 kg / 0.45359237
    assert "4,467 lb/yr" in " ".join(pdf_pages((tmp_path / "forms.pdf").read_bytes()))
    assert [path.name for path in tmp_path.iterdir()] == ["forms.pdf"]


def test_estimate_as_csv_and_as_a_table(capsys):
    _, output, _ = run(capsys, "estimate", EXAMPLE, "--format", "csv", "--units", "metric")
    rows = [row for row in csv.DictReader(io.StringIO(output)) if row["scope"] == "facility"]
    assert {(row["pollutant"], row["cas"], row["medium"]): float(row["emissions"]) for row in rows} == pytest.approx(
        EXPECTED, rel=1e-3
    )
    _, output, _ = run(capsys, "estimate", EXAMPLE)
    assert "4,467" in next(line for line in output.splitlines() if line.startswith("Total VOC"))


def test_unreadable_input_names_the_sheet_row_and_column(capsys, tmp_path):
    status, output, error = run(capsys, "estimate", example_with(tmp_path, "usage.csv", ",lb,", ",mt,"))
    assert (status, output) == (2, "")
    assert all(word in error for word in ("usage", "row 7", "unit", "metric ton"))


def test_an_incomplete_estimate_is_marked_and_fails(capsys, tmp_path):
    status, output, error = run(capsys, "estimate", example_with(tmp_path, "usage.csv", "12000", "unknown"))
    assert status == 1
    assert "incomplete" in next(line for line in output.splitlines() if line.startswith("Total VOC"))
    assert "Used is unknown" in error


def test_calc_answers_one_request(capsys):
    inputs = ["concentration=15.4 ppmvd", "molecular_weight=20", "flow=109020 dscf/hr"]
    status, output, _ = run(capsys, "calc", "source_test", *inputs)
    assert status == 0
    assert json.loads(output)["outputs"]["rate"]["value"] == pytest.approx(0.0871, rel=1e-3)  # EIIP Example 6.4-3
    status, output, _ = run(capsys, "calc", "source_test", *inputs[:2], "flow=5 cfm")
    assert (status, list(json.loads(output)["errors"])) == (1, ["flow"])


def test_calc_gives_one_answer_a_line_whatever_the_line():
    cases = [json.loads(line) for line in (ROOT / "tests/cases/worked_examples.jsonl").read_text().splitlines()]
    cases = [case for case in cases if case["topic"] == "eiip"]
    done = fabledger("calc", "--batch", "-", stdin="\n".join(["not JSON", "[]", *map(json.dumps, cases)]))
    first, second, *answers = map(json.loads, done.stdout.splitlines())
    assert list(first["errors"]) == list(second["errors"]) == ["request"]
    for case, answer in zip(cases, answers, strict=True):
        if "refuse" in case:
            assert case["refuse"] in answer["errors"]
        else:
            assert {name: answer["outputs"][name]["value"] for name in case["expect"]} == pytest.approx(
                case["expect"], rel=1e-3
            )

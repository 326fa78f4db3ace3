import csv
import io
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import transaction

from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from estimation.fields import ControlCode, Field, Number, Scc, Text, clean_cells
from inventory.models import LoadedCode

_CODE_FIELDS: dict[str, Field] = {
    "sccs": Scc("code", "Code", required=True),
    "control_measures": ControlCode("code", "Code", required=True),
}
_OTHER_FIELDS = (
    Text("description", "Description", required=True, max_length=1000),
    Number("last_year", "Last year", whole=True, minimum=1900, maximum=2100),
)


class Command(BaseCommand):
    help = (
        "Load an agency's full list from a CSV file, in place of any loaded before. Columns: code (or scc), "
        "description (or level1 to level4), and last_inventory_year for a retired code."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("list", choices=list(_CODE_FIELDS))
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        list_name, codes, problems = options["list"], {}, []
        for line, row in _rows(options["file"]):
            levels = ": ".join(filter(None, (value for name, value in row.items() if "level" in name)))
            values = {
                "code": row.get("code") or row.get("scc"),
                "description": row.get("description") or levels,
                "last_year": row.get("last_inventory_year") or row.get("last_year"),
            }
            try:
                cells = clean_cells((_CODE_FIELDS[list_name], *_OTHER_FIELDS), values, CALCULATOR)
            except InvalidInputsError as invalid:
                problems.append(f"Row {line}, {invalid}")
                continue
            year = cells.pop("last_year", "")
            codes[cells["code"]] = LoadedCode(list_name=list_name, last_year=year if year.isdigit() else None, **cells)
        if problems or not codes:
            raise CommandError("\n".join(["Nothing was loaded.", *(problems[:50] or ["The file has no rows."])]))
        with transaction.atomic():
            LoadedCode.objects.filter(list_name=list_name).delete()
            LoadedCode.objects.bulk_create(codes.values())
        self.stdout.write(f"Loaded {len(codes):,} codes.")


def _rows(path: Path) -> list[tuple[int, dict[str, str]]]:
    try:
        reader = csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig")))
        return [
            (
                reader.line_num,
                {"_".join(name.lower().split()): (value or "").strip() for name, value in row.items() if name},
            )
            for row in reader
        ]
    except (OSError, UnicodeDecodeError, csv.Error) as error:
        raise CommandError(f"Cannot read {path} as a CSV file in UTF-8: {error}") from None

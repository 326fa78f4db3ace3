"""Import a workbook, a sheet or a purchasing export into the database, all or nothing."""

import argparse
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fabledger.commands import CommandError
from fabledger.commands.shared.database import database, inventory_numbered
from fabledger.commands.shared.files import PATH_HELP, add_reading_arguments, reading_options

if TYPE_CHECKING:
    from inventory.spreadsheets.files.opening import File


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", type=Path, help=f"{PATH_HELP}, or - for rows on standard input")
    parser.add_argument("--user", required=True, metavar="EMAIL", help="the editor that the changes are logged under")
    target = parser.add_mutually_exclusive_group(required=True)
    target.add_argument("--inventory", type=int, metavar="NUMBER", help="add to and change this inventory")
    target.add_argument("--facility", type=int, metavar="NUMBER", help="make a new inventory of this facility")
    target.add_argument("--new-facility", action="store_true", help="make a new facility with this inventory")
    parser.add_argument("--sheet", default="", help="what the file holds: a sheet such as usage, or purchases")
    parser.add_argument("--mapping", type=Path, metavar="FILE", help="JSON that maps a purchasing export")
    parser.add_argument("--preview", action="store_true", help="show what would change, and write nothing")
    add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    file, mapping = _file(options.path), _mapping(options.mapping)
    with database():
        from django.core.exceptions import PermissionDenied
        from django.db import transaction

        from estimation.errors import InvalidInputsError
        from inventory.errors import ConflictError
        from inventory.jobs import JobFailedError

        try:
            # One transaction, so that a preview or a refusal leaves nothing behind, not even the upload.
            with transaction.atomic():
                _import(options, file, mapping)
                transaction.set_rollback(options.preview)
        except (ConflictError, InvalidInputsError, JobFailedError, PermissionDenied) as error:
            raise CommandError(str(error)) from None
    return 0


def _file(path: Path) -> "File":
    from inventory.spreadsheets.files.grid import LARGEST_FILE_MB, MB, TOO_LARGE
    from inventory.spreadsheets.files.opening import File, load_path
    from inventory.spreadsheets.issues import UnreadableFileError
    from inventory.spreadsheets.reader import PASTED

    try:
        file = File(PASTED, sys.stdin.buffer.read(LARGEST_FILE_MB * MB + 1)) if str(path) == "-" else load_path(path)
    except UnreadableFileError as error:
        raise CommandError(f"{path}: {error}") from None
    if len(file.content) > LARGEST_FILE_MB * MB:
        raise CommandError(f"{path}: {TOO_LARGE}")
    return file


def _mapping(path: Path | None) -> dict[str, Any] | None:
    try:
        mapping = json.loads(path.read_bytes()) if path else None
    except (OSError, ValueError, RecursionError) as error:
        raise CommandError(f"Cannot read the mapping {path}: {error}") from None
    if path and not isinstance(mapping, dict):
        raise CommandError(f"{path} must hold a JSON object, with columns and parts.")
    return mapping


def _import(options: argparse.Namespace, file: "File", mapping: dict[str, Any] | None) -> None:
    from inventory.models import Facility, User
    from inventory.spreadsheets.issues import Issue
    from inventory.spreadsheets.services import start_import, start_preview

    user = User.objects.filter(email__iexact=options.user, is_active=True).first()
    if user is None:
        raise CommandError(f"There is no account {options.user}.")
    facility = Facility.objects.filter(pk=options.facility).first()
    if options.facility is not None and facility is None:
        raise CommandError(f"There is no facility {options.facility}. Its number is in the address of its page.")
    preview = start_preview(
        file=file,
        inventory=None if options.inventory is None else inventory_numbered(options.inventory),
        facility=facility,
        options=reading_options(options) | {"sheet": options.sheet},
        mapping=mapping,
        user=user,
        queue=False,
    )
    preview.perform_here()
    for notice in preview.outcome["notices"]:
        print(f"notice: {Issue(**notice)}", file=sys.stderr)
    if errors := preview.outcome["errors"]:
        raise CommandError("\n".join([*(str(Issue(**error)) for error in errors), "Nothing was imported."]))
    for sheet in preview.outcome["sheets"]:
        print("{sheet}: {added:,} to add, {changed:,} to change, {unchanged:,} the same".format(**sheet))
    if options.preview:
        print("This was a preview. Nothing was imported.")
        return
    job = start_import(preview=preview, user=user, queue=False)
    job.perform_here()
    print(f"Imported into {job.inventory} (inventory {job.inventory_id}).")
    preview.upload.delete()

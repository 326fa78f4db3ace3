"""A plan as JSON: what the preview shows, and the changes that importing then makes."""

from dataclasses import asdict
from typing import Any

from estimation.fields import Cells
from inventory.spreadsheets.matching import SheetPlan, flattened
from inventory.spreadsheets.reader import Plan

MOST_LISTED = 200
_MOST_NOTICES = 1000


def report_of(plan: Plan) -> dict[str, Any]:
    issues = plan.issues
    return {
        "error_count": issues.error_count,
        "errors": [error._asdict() for error in issues.errors],
        "notices": [notice._asdict() for notice in issues.notices[:_MOST_NOTICES]],
        "questions": list(dict.fromkeys(one.question for one in (*issues.errors, *issues.notices) if one.question)),
        "sheets": [_sheet_report(sheet) for sheet in plan.sheets.values()],
        "purchases": asdict(plan.purchases) if plan.purchases else None,
    }


def _sheet_report(plan: SheetPlan) -> dict[str, Any]:
    """Changes are listed before additions, since they replace something."""
    kind = plan.kind
    pairs = [(row, before, after) for row, _, before, after in plan.changed[:MOST_LISTED]]
    pairs += [(row, {}, cells) for row, cells in plan.added[: MOST_LISTED - len(pairs)]]
    return {
        "sheet": kind.sheet,
        "title": kind.plural,
        "added": len(plan.added),
        "changed": len(plan.changed),
        "unchanged": plan.unchanged,
        "not_in_file": plan.untouched,
        "records": [
            {"row": row, "label": kind.label(after), "is_new": not before, "cells": _differences(before, after)}
            for row, before, after in pairs
        ],
    }


def _differences(before: Cells, after: Cells) -> list[dict[str, str]]:
    old, new = flattened(before), flattened(after)
    return [
        {"column": path, "before": str(old.get(path, ""))[:200], "after": str(new.get(path, ""))[:200]}
        for path in {**new, **old}
        if old.get(path) != new.get(path)
    ]


def changes_of(plan: Plan) -> dict[str, Any]:
    """By sheet: the cells to `add`, and the positions and new cells to `change`."""
    return {
        name: {
            "add": [cells for _, cells in sheet.added],
            "change": [(change.position, change.after) for change in sheet.changed],
        }
        for name, sheet in plan.sheets.items()
        if sheet.added or sheet.changed
    }

"""Filling the factor library from a tool test or from the example. Pages and the API both come through here."""

from collections.abc import Mapping
from dataclasses import replace

from estimation.errors import InputError, InvalidInputsError, quoted
from estimation.fields import Cells, Choice, Flag, Reference, SubstanceName, clean_cells
from estimation.fields.plain import squash
from estimation.numbers import format_number
from estimation.plant import Plant
from estimation.records.declaration import RecordType, Row
from estimation.site_factors import records
from estimation.site_factors.examples import COLUMNS, example_factors
from estimation.site_factors.records import APPROVAL, EFFECTIVE_FROM, RATING, SITE_FACTORS, listed_key
from estimation.site_factors.tested import Tested, result_of
from estimation.snapshot import Snapshot, no_such_record
from inventory.errors import ConflictError
from inventory.models import Inventory, User
from inventory.records.editing import editing
from inventory.records.services import add_record, find_by_key
from inventory.records.snapshots import add_records, cells_by_id
from inventory.records.storage import Record, stored_kinds

_ADOPTED_DIGITS = 6
ADOPTION = (
    Flag(
        "includes_controls",
        "Take the abated factor",
        required=True,
        help="Yes takes the factor after controls. No leaves the controls to those of each source.",
    ),
    replace(EFFECTIVE_FROM, help="Needed where the library has an earlier version."),
    RATING,
    APPROVAL,
)
EXAMPLE_COPY = (
    Choice("column", "Column", {name: f"Technology {name}" for name in COLUMNS}, required=True),
    Reference("technology", "For your technology", "technologies", required=True),
    SubstanceName("chemical", "Only this chemical", help="Blank copies them all, the site-wide factors too."),
)


def tested(test: Record) -> Tested:
    """Raises `ConflictError` while the test's records give no factor."""
    kinds = (records.TOOL_TEST_RUNS, stored_kinds()["substances"])
    sheets = {kind.sheet: _all_cells(test.inventory, kind) for kind in kinds}
    plant = Plant(Snapshot(test.inventory.cells(), sheets))
    try:
        return result_of(plant, Row(test.kind, test.cells(), plant.context))
    except InputError as error:
        raise ConflictError(error.message) from None


def adopt_test(*, test: Record, values: Mapping[str, object], user: User, via: str) -> Record:
    """Add the test's factor as the next version. The figure is copied, so later runs leave it as it is."""
    inventory = test.inventory
    with editing(inventory, user, via):
        chosen, result, own = clean_cells(ADOPTION, values, inventory.context), tested(test), test.cells()
        factor = result.abated_factor if chosen["includes_controls"] == "yes" else result.factor
        if factor is None:
            raise InvalidInputsError({"includes_controls": ["Give the test a removal efficiency first."]})
        cells = {name: own.get(name, "") for name in ("precursor", "pollutant", "use", "technology", "test")}
        earlier = [one for one in _all_cells(inventory, SITE_FACTORS) if _pathway(one) == _pathway(cells)]
        latest = max((Row(SITE_FACTORS, one, inventory.context).get("revision") or 1 for one in earlier), default=0)
        cells |= {
            "factor": format_number(factor, _ADOPTED_DIGITS, grouped=False),
            "revision": str(latest + 1),
            "citation": f"Tool test {test.key}" + f" of {own.get('tested')}" * own.get("tested", "")[:1].isdigit(),
        }
        return add_record(inventory=inventory, kind=SITE_FACTORS, values=cells | chosen, user=user, via=via)


def copy_example(*, inventory: Inventory, values: Mapping[str, object], user: User, via: str) -> tuple[int, int]:
    """Gives how many factors were added, and how many were left out because the library has its own."""
    with editing(inventory, user, via):
        chosen = clean_cells(EXAMPLE_COPY, values, inventory.context)
        technology = find_by_key(inventory.pk, records.TECHNOLOGIES.sheet, chosen["technology"])
        if technology is None:
            raise InvalidInputsError({"technology": [no_such_record(records.TECHNOLOGIES.sheet, chosen["technology"])]})
        chemical = chosen.get("chemical", "")
        offered = list(example_factors(column=chosen["column"], technology=technology.key, chemical=chemical))
        if not offered:
            raise InvalidInputsError({"chemical": [f"The example has no factor for {quoted(chemical)}."]})
        held = {_pathway(cells) for cells in _all_cells(inventory, SITE_FACTORS)}
        new = [SITE_FACTORS.clean(cells, inventory.context) for cells in offered if _pathway(cells) not in held]
        add_records(inventory=inventory, records={SITE_FACTORS.sheet: new}, user=user, via=via)
    return len(new), len(offered) - len(new)


def _pathway(cells: Cells) -> tuple[str, ...]:
    """What the versions of one factor have in common."""
    precursor = cells.get("precursor", "")
    pollutant = cells.get("pollutant") or precursor
    return listed_key(precursor), listed_key(pollutant), squash(cells.get("use", "")), cells.get("technology", "")


def _all_cells(inventory: Inventory, kind: RecordType) -> list[Cells]:
    return list(cells_by_id(inventory, kind).values())

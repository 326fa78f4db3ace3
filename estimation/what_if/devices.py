"""A new control device, or a better one."""

from collections.abc import Collection
from contextlib import suppress

from estimation.controls import control_of
from estimation.errors import InputError
from estimation.fields import Percent, Reference, SubstanceName, Text
from estimation.records.declaration import Row
from estimation.records.equipment import CONTROLS
from estimation.substances import VOC
from estimation.values import Values
from estimation.what_if.change import Aim, ChangeKind, Draft, percent


def _add(draft: Draft, change: Values) -> None:
    plant, source = draft.plant, draft.find("sources", change, "source").label
    _check_pollutant(draft, change)
    rows, known = plant.rows_where("controls", "source", source), draft.lookup("devices", change.text("device"))
    device = known.label if known else change.text("device")
    if any(row.text("device") == device for row in rows):
        raise InputError(f"{device} already serves {source}. Use another ID, or improve that device.", "device")
    stage = max((row.need("stage") for row in rows), default=0) + 1
    _settle_tests(draft, [source])
    if known is None:
        draft.add("devices", {"device": device, "description": change.text("technology")})
    figures = {name: change.text(name) for name in ("pollutant", "efficiency", "flow", "uptime")}
    draft.add("controls", {"source": source, "device": device, "stage": stage, **figures})
    draft.aims.append(Aim(draft.number, frozenset([source]), (change.text("pollutant"),)))


def _improve(draft: Draft, change: Values) -> None:
    plant, device = draft.plant, draft.find("devices", change, "device").label
    source = draft.find("sources", change, "source").label if change.has("source") else ""
    figures = {name: change.text(name) for name in ("efficiency", "uptime") if change.has(name)}
    if not figures:
        raise InputError("Give the new efficiency, the new uptime, or both.", "efficiency")
    rows = [row for row in plant.rows_where("controls", "device", device) if source in ("", row.text("source"))]
    if not rows:
        raise InputError(f"{device} does not serve {source or 'any source'}. Add it as a device instead.", "device")
    served = {row.text("source"): row for row in rows}
    _settle_tests(draft, served)
    changed = _rows_for_pollutant(draft, change, rows, served) if change.has("pollutant") else rows
    draft.note(
        f"This is lower than what {device} has today for",
        (
            f"{plant.substance_of(row, 'pollutant').name} at {row.text('source')}"
            for row in changed
            if any(row.has(name) and row.need(name) > change.need(name) for name in figures)
        ),
    )
    for row in changed:
        row.cells.update(figures)
    pollutants = [change.text("pollutant")] if change.has("pollutant") else [row.text("pollutant") for row in rows]
    draft.aims.append(Aim(draft.number, frozenset(served), tuple(dict.fromkeys(pollutants))))


def _rows_for_pollutant(draft: Draft, change: Values, rows: list[Row], served: dict[str, Row]) -> list[Row]:
    """Where the device does not list the pollutant yet, it gains a row for it."""
    _check_pollutant(draft, change)
    plant, wanted = draft.plant, draft.plant.substances.find(change.text("pollutant"))
    listed = {row: plant.substance_of(row, "pollutant") for row in rows}
    own = [row for row, substance in listed.items() if substance.key == wanted.key]
    as_voc = {row.text("source"): row for row, substance in listed.items() if substance.key == VOC}
    covered = {row.text("source") for row in own}
    for source, sibling in served.items():
        if source not in covered:
            if not change.has("efficiency"):
                message = f"{sibling.text('device')} does not list {wanted.name} at {source}. Give its efficiency."
                raise InputError(message, "efficiency")
            like = as_voc.get(source, sibling).cells
            figures = {name: change.text(name) for name in ("pollutant", "efficiency", "uptime") if change.has(name)}
            draft.add("controls", like | figures)
    if wanted.key == VOC:
        named = (one.name for one in listed.values() if one.key != VOC and one.is_voc(plant.context.programme))
        draft.note(f"{rows[0].text('device')} lists these VOCs by name, so they keep today's figures", named)
    return own


def _check_pollutant(draft: Draft, change: Values) -> None:
    for rule in CONTROLS.rules:
        rule(Row(CONTROLS, {"pollutant": change.text("pollutant")}, draft.plant.context))


def _settle_tests(draft: Draft, sources: Collection[str]) -> None:
    """A test of something that nothing controls today was made before controls, whether or not it says so."""
    plant = draft.plant
    for row in plant.rows("estimates"):
        if row.text("source") in sources and not row.cells.get("after_controls"):
            with suppress(InputError):  # The line fails today too, and says why.
                if control_of(plant, row.text("source"), plant.substance_of(row, "pollutant")).emitted == 1:
                    row.cells["after_controls"] = "no"


def _describe_added(change: Values) -> str:
    technology = f" ({change.text('technology')})" * change.has("technology")
    terms = {"flow": "of the flow", "uptime": "uptime"}
    more = "".join(f", {percent(change, name)} {words}" for name, words in terms.items() if change.need(name) != 100)
    return (
        f"Add {change.text('device')}{technology} at {change.text('source')}: "
        f"{percent(change, 'efficiency')} on {change.text('pollutant')}{more}"
    )


def _describe_improved(change: Values) -> str:
    figures = " and ".join(f"{percent(change, name)} {name}" for name in ("efficiency", "uptime") if change.has(name))
    scope = f" on {change.text('pollutant')}" * change.has("pollutant") + f" at {change.text('source')}" * change.has(
        "source"
    )
    return f"Bring {change.text('device')} to {figures}{scope}"


ADD_DEVICE = ChangeKind(
    "add_device",
    "Add a control device",
    "It is a new stage, after the source's present controls. For a second pollutant, improve the device afterwards.",
    (
        Reference("source", "Source", "sources", required=True),
        Text(
            "device", "Device number", required=True, max_length=60, example="RTO-2", help="New, or one that you have."
        ),
        Text("technology", "Technology"),
        SubstanceName("pollutant", "Pollutant controlled", required=True, example="VOC", help="VOC, or one substance."),
        Percent("efficiency", "Control efficiency", required=True, help="From the maker's guarantee or a test."),
        Percent("flow", "Share of the flow", default="100"),
        Percent("uptime", "Uptime", default="100"),
    ),
    _describe_added,
    _add,
)

IMPROVE_DEVICE = ChangeKind(
    "improve_device",
    "Improve a control device",
    "Gives a device a new efficiency or uptime, or has it control a pollutant that it does not list yet.",
    (
        Reference("device", "Device", "devices", required=True),
        Reference("source", "At source", "sources", help="Blank is every source that it serves."),
        SubstanceName("pollutant", "Pollutant", help="Blank is every pollutant that it lists."),
        Percent("efficiency", "New control efficiency", help="Blank keeps today's."),
        Percent("uptime", "New uptime", help="Blank keeps today's."),
    ),
    _describe_improved,
    _improve,
)

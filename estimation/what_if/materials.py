"""One material in the place of another."""

from dataclasses import replace

from estimation.composition import check_adds_up, composition_of
from estimation.errors import InputError, quoted
from estimation.fields import Cells, Keyed, Percent, Range, Reference
from estimation.lists import listed
from estimation.numbers import number_text
from estimation.plant import Plant
from estimation.records.common import COUNTED, SEPARATE
from estimation.records.declaration import Row
from estimation.records.materials import MATERIALS
from estimation.records.usage import AMOUNTS, FATES, RECORD_ONLY
from estimation.values import Values
from estimation.what_if.change import MOST_NAMED, ChangeKind, Draft, percent
from estimation.what_if.production import scale_cells

_NEW = "A replacement that is not in the inventory"
_PROPERTIES = ("density", "voc_content")
# Their figures are those of the material that they name, and nothing says what the replacement's would be.
_TIED_SHEETS = ("estimates", "leak_survey")
# How a source uses a material, which the replacement takes over.
_SETTING_SHEETS = ("material_uses", "photoresist_settings")


def _swap(draft: Draft, change: Values) -> None:
    plant, old = draft.plant, draft.find("materials", change, "material").label
    source = draft.find("sources", change, "source").label if change.has("source") else ""
    rows = [row for row in plant.rows_where("usage", "material", old) if source in ("", row.text("source"))]
    if not rows:
        raise InputError(f"{source or 'The inventory'} has no usage of {old}, so there is nothing to swap.", "material")
    sources = dict.fromkeys(row.text("source") for row in rows)
    _refuse_what_is_tied(plant, old, rows)
    new = _replacement(draft, change)
    if new == old:
        raise InputError("This is the material that is replaced. Choose another.", "replacement")
    already = {row.text("source") for row in plant.rows_where("usage", "material", new)}
    for row in rows:
        row.cells["material"] = new
        scale_cells(row.cells, AMOUNTS, change.need("amount") / 100)
        if row.text("source") in already and row.text("role") == COUNTED:
            row.cells["role"] = SEPARATE  # It is more of the replacement, not a second estimate of the same use.
    _hand_over_settings(draft, old, new, [one for one in sources if one not in already])
    draft.note(
        f"{old} is only recorded here, so the swap changes no release",
        (row.text("source") for row in rows if row.text("method") == RECORD_ONLY),
    )
    draft.note(
        f"These estimates name no material, so swapping {old} leaves them as they are",
        (
            f"{row.text('pollutant') or row.text('cas')} at {row.text('source')}"
            for sheet in _TIED_SHEETS
            for row in plant.rows(sheet)
            if row.text("source") in sources and not row.has("material")
        ),
    )


def _refuse_what_is_tied(plant: Plant, old: str, rows: list[Row]) -> None:
    typed, sources = set(plant.rows("usage")), {row.text("source") for row in rows}
    tied = [
        *(row for row in rows if row not in typed or any(row.has(fate.composition) for fate in FATES)),
        *(
            row
            for sheet in _TIED_SHEETS
            for row in plant.rows_where(sheet, "material", old)
            if row.text("source") in sources
        ),
    ]
    if tied:
        named = listed((f"{row.kind.title.lower()} {row.label}" for row in tied), MOST_NAMED, "; ")
        raise InputError(
            f"These records have figures or stream compositions that hold only for {old}, so it cannot be swapped "
            f"there: {named}. Name another source.",
            "source",
        )


def _replacement(draft: Draft, change: Values) -> str:
    name, own = change.text("replacement"), [field for field in ("components", *_PROPERTIES) if change.cells.get(field)]
    if found := draft.lookup("materials", name):
        if own:
            raise InputError(f"There is already a material {found.label}. Leave this blank, or use a new ID.", own[0])
        return found.label
    if not (change.has("components") or change.has("voc_content")):
        message = f"The inventory has no material {quoted(name)}. Choose one, or give the new one's components."
        raise InputError(message, "replacement")
    draft.add("materials", {"material": name, "name": name} | {field: change.text(field) for field in _PROPERTIES})
    for substance, span in (change.optional("components") or {}).items():
        weight = "-".join(dict.fromkeys(map(number_text, span)))
        draft.add("components", {"material": name, "substance": substance, "weight": weight})
    with_it = Plant(draft.snapshot)
    try:
        check_adds_up(with_it, composition_of(with_it, name))
    except InputError as error:
        raise InputError(error.message, "components") from None
    return str(name)


def _hand_over_settings(draft: Draft, old: str, new: str, sources: list[str]) -> None:
    for sheet in _SETTING_SHEETS:
        olds, news = (
            {row.text("source"): row.cells for row in draft.plant.rows_where(sheet, "material", material)}
            for material in (old, new)
        )
        for source in sources:
            setting: Cells | None = olds.get(source) or olds.get("")
            if setting and source not in news:
                draft.add(sheet, setting | {"material": new, "source": source})


def _describe(change: Values) -> str:
    held = "; ".join(str(change.text(field)) for field in ("components", *_PROPERTIES) if change.has(field))
    where = f"at {change.text('source')}" if change.has("source") else "everywhere"
    amount = f", using {percent(change, 'amount')} as much" * (change.need("amount") != 100)
    replacement = change.text("replacement") + f" ({held})" * bool(held)
    return f"Replace {change.text('material')} with {replacement} {where}{amount}"


SWAP_MATERIAL = ChangeKind(
    "swap_material",
    "Swap a material",
    "The replacement is used, reclaimed and disposed of in the same amounts, in the units that each usage row has.",
    (
        Reference("material", "Material to replace", "materials", required=True),
        Reference(
            "replacement",
            "Replacement",
            "materials",
            required=True,
            help="One of the inventory's, or a new ID that you describe below.",
        ),
        Reference("source", "At source", "sources", help="Blank is everywhere."),
        Percent("amount", "Amount needed, as a share of today's", default="100", positive=True, maximum=10_000),
        Keyed(
            "components",
            "Components, in % by weight",
            Range("weight", "Weight"),
            example="Ethyl lactate: 60; Water: 40",
            group=_NEW,
        ),
        *(replace(MATERIALS.by_name[name], group=_NEW, advanced=False) for name in _PROPERTIES),
    ),
    _describe,
    _swap,
)

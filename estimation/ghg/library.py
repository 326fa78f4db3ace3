"""The factor sets and GWPs of one inventory: those among its records, with those that we ship."""

from estimation.errors import InputError
from estimation.fields import NA
from estimation.ghg.factors import Factor, FactorSet, Library, check_factor
from estimation.ghg.gases import F2, Gas, Gwp, find_gas, gwp_groups, is_in_table, listed_gwp
from estimation.ghg.records.factors import has_one_gwp
from estimation.ghg.rule import edition_of
from estimation.ghg.workings import blaming
from estimation.numbers import number_text
from estimation.plant import Plant, RecordError, needed
from estimation.records.declaration import Row


def edition(plant: Plant) -> str:
    assert plant.context.year is not None
    return edition_of(plant.context.year)


def library_of(plant: Plant) -> Library:
    def make() -> Library:
        loaded: dict[str, FactorSet | InputError] = {}
        for row in plant.rows_where("ghg_factor_sets", "edition", edition(plant)):
            table = row.text("table")
            try:
                if table in loaded:
                    raise RecordError(f"Table {table} is loaded twice for this edition. Delete one.", "table", row)
                loaded[table] = _loaded_set(plant, row)
            except RecordError as error:
                loaded[table] = error
        return Library(edition(plant), loaded)

    return plant.once("ghg library", make)


def _loaded_set(plant: Plant, row: Row) -> FactorSet:
    factors = []
    for cell in plant.rows_where("ghg_factors", "factor_set", row.label):
        value = NA if cell.text("value") == NA else number_text(needed(cell, "value"))
        factors.append(Factor(cell.text("process"), cell.text("gas"), cell.text("byproduct"), value))
        with blaming(cell):
            check_factor(row.text("table"), factors[-1])
    with blaming(row):
        return FactorSet(row.text("table"), f"Table {row.text('table')}, as loaded: {row.text('citation')}", factors)


def _own_gwp_rows(plant: Plant) -> dict[Gas, list[Row]]:
    """By name and by CAS number, so that either finds the row."""

    def make() -> dict[Gas, list[Row]]:
        rows: dict[Gas, list[Row]] = {}
        for row in plant.rows("ghg_gwps"):
            for gas in {find_gas(name) for name in (row.text("chemical"), row.get("cas")) if name}:
                rows.setdefault(gas, []).append(row)
        return rows

    return plant.once("ghg own gwps", make)


def gas_named(plant: Plant, name: str, cas: str = "") -> Gas:
    """The CAS number decides where Table A-1 has it. An unlisted chemical takes what its own GWP's record says."""
    gas = find_gas(cas or name)
    if is_in_table(gas) or gas == F2:
        return gas
    own = _own_gwp_rows(plant)
    row = next(iter(own.get(gas) or own.get(find_gas(name)) or ()), None)
    if row is None:
        return Gas(gas.key, name, name, gas.cas)
    gas = find_gas(row.get("cas") or row.text("chemical"))
    return gas if is_in_table(gas) else Gas(gas.key, name, row.text("chemical"), gas.cas, row.text("formula"))


def is_greenhouse_gas(plant: Plant, gas: Gas) -> bool:
    return is_in_table(gas) or gas in _own_gwp_rows(plant)


def gwp_of(plant: Plant, gas: Gas) -> Gwp:
    """Raises `InputError` where there is none. A blank GWP is never a zero."""
    own = [row for row in _own_gwp_rows(plant).get(gas, ()) if row.text("edition") == edition(plant)]
    if listed := listed_gwp(gas, edition(plant)):
        for row in own:
            message = f"Table A-1 lists {gas.name} at {number_text(listed.value)}, so this record is not used."
            plant.warn("ghg_gwp_not_used", row, message, "gwp")
        return listed
    if not own:
        advice = "Enter it" if gas.cas else "If that is a trade name, give the CAS number. Or enter a GWP"
        raise InputError(f"We have no GWP for {gas.name} in this year. {advice} with its source under Own GWPs.")
    if len(own) > 1:
        raise RecordError(f"{gas.name} has two GWPs for this edition. Delete one.", "chemical", own[1])
    with blaming(own[0]):
        has_one_gwp(own[0])
    if own[0].has("group"):
        return gwp_groups()[own[0].need("group")]
    return Gwp(own[0].need("gwp"), f"As entered: {own[0].text('citation')}")

"""The lines of usage rows as formulas: material balances, and site factors."""

import math
from collections.abc import Sequence

from estimation.balance import Balance
from estimation.composition import Constituent, Content, composition_of
from estimation.methods.gas import MOLAR_VOLUME_FT3
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.records.usage import AMOUNTS, USAGE
from estimation.releases import Release
from estimation.streams import Stream
from estimation.substances import UNSPECIATED_VOC, Substance
from estimation.trace import Step
from estimation.units import Measure, parse_unit
from inventory.spreadsheets.writer import Book
from reporting.workbooks.formulas import HUNDRED, ONE, Formula, Inputs, Tab, Workings, added, multiplied, number

_FIRST_AMOUNT = 1
_NET = _FIRST_AMOUNT + 2 * len(AMOUNTS)


def balances_tab(book: Book, mass: str, volume: str) -> Tab:
    columns = {"Usage row": 44}
    for name in AMOUNTS:
        columns |= {USAGE.by_name[name].label: 12, f"{USAGE.by_name[name].label}: unit": 11}
    return Tab(book, "Balances", columns | {f"Net mass ({mass})": 14, f"Net volume ({volume})": 14})


class Materials:
    """What each material holds, written on the Inputs tab when it is first needed."""

    def __init__(self, plant: Plant, inputs: Inputs) -> None:
        self.plant, self.inputs = plant, inputs

    def content(self, item: Constituent, material: Row) -> Formula:
        """Mass of the constituent in one unit of mass, or of volume where its content is by volume."""
        return self.inputs.once(("content", id(item)), lambda: self._content(item, material))

    def _content(self, item: Constituent, material: Row) -> Formula:
        inputs, owner, content = self.inputs, material.label, content_of(item)
        if item.substance is UNSPECIATED_VOC:
            stated, label = material.need("voc_content"), "Stated VOC content"
            if content.by_volume:
                return inputs.measure(inputs, owner, label, stated, inputs.per_volume)
            return inputs.measure(inputs, owner, label, stated, "%") / HUNDRED
        given = [inputs.add(owner, step.label, step.value or 0, step.unit, step.source) for step in content.steps]
        if not content.by_volume:
            return given[0] / HUNDRED
        per_scf = multiplied(given) / (number(MOLAR_VOLUME_FT3) * number(1e6))
        held = inputs.add(owner, f"{item.substance.name} in the gas", per_scf, "lb/scf", "ppmv × MW / (385.5 × 10⁶)")
        return held * inputs.conversion(parse_unit("lb/scf"), inputs.per_volume)

    def basis(self, amount: Formula, stream: Stream, *, by_volume: bool) -> Formula:
        """An amount as the mass or the volume that a content is a share of."""
        inputs = self.inputs
        amount = amount * inputs.conversion(stream.amount.unit, inputs.volume if stream.is_volume else inputs.mass)
        if stream.is_volume == by_volume:
            return amount
        # Working the stream out is what makes it say which density it takes.
        stream.m3() if by_volume else stream.kg()
        assert stream.density_step is not None
        step = stream.density_step
        density = inputs.once(("density", stream.material.label, step), lambda: self._density(stream.material, step))
        return amount / density if by_volume else amount * density

    def _density(self, material: Row, step: Step) -> Formula:
        inputs, owner = self.inputs, material.label
        given: Formula | float = step.value or 0
        if step.kind == "equation":
            weight = inputs.measure(inputs, owner, "Molecular weight", material.need("molecular_weight"), "lb/lb-mole")
            given = weight / number(MOLAR_VOLUME_FT3)
        density = inputs.add(owner, step.label, given, step.unit, step.source)
        return density * inputs.conversion(parse_unit(step.unit), inputs.per_volume)

    def held(self, amount: Formula, stream: Stream, items: Sequence[Constituent]) -> Formula:
        return added(
            [
                self.basis(amount, stream, by_volume=content_of(item).by_volume) * self.content(item, stream.material)
                for item in items
            ]
        )

    def listings(self, material: Row, substance: Substance) -> list[Constituent]:
        composition = composition_of(self.plant, material.label)
        if substance is not UNSPECIATED_VOC:
            return [item for item in composition.constituents if item.substance.key == substance.key]
        return [composition.stated_voc] if composition.stated_voc else self.voc_species(material)

    def voc_species(self, material: Row) -> list[Constituent]:
        items, programme = composition_of(self.plant, material.label).constituents, self.plant.context.programme
        return [item for item in items if item.is_volatile and item.substance.is_voc(programme)]


def content_of(item: Constituent) -> Content:
    if not isinstance(item.content, Content):
        raise item.content
    return item.content


class BalanceRow:
    """One usage row on the Balances tab. Its lines are asked for in the engine's order, before the next row is made."""

    def __init__(self, materials: Materials, tab: Tab, row: Row) -> None:
        self.materials, self.tab, self.row = materials, tab, row
        self.balance = balance = Balance(materials.plant, row)
        self.material = balance.composition.material
        tab.next_row(row.label)
        self.amounts: dict[str, Formula] = {}
        for stream in (balance.used, *balance.fates, *balance.own_fates):
            column = _FIRST_AMOUNT + 2 * AMOUNTS.index(stream.field)
            self.amounts[stream.field] = tab.put(column, stream.amount.value)
            own = f" of {stream.material.label}" if stream in balance.own_fates else ""
            tab.text(column + 1, stream.amount.unit.name + own)
        self._nets: dict[bool, Formula] = {}
        self._lines: list[tuple[Substance, Formula]] = []

    def before_controls(self, line: Release, workings: Workings) -> Formula:
        """What another record reports as spilled or leaked is an input here, and is taken off."""
        mass = self._of_substance(line.substance)
        self._lines.append((line.substance, mass))
        for step in (step for block in line.trace for step in block if step.label.startswith("Spilled")):
            lost = Measure(step.value or 0, parse_unit(step.unit))
            mass = mass - self.materials.inputs.measure(
                workings, self.row.label, step.label, lost, self.materials.inputs.mass
            )
        return mass

    def _of_substance(self, substance: Substance) -> Formula:
        if substance is UNSPECIATED_VOC:
            stated = self.balance.composition.stated_voc
            assert stated is not None
            programme = self.materials.plant.context.programme
            species = [mass for one, mass in self._lines if one.is_voc(programme)]
            return self._left(stated) - added(species) if species else self._left(stated)
        listings = [item for item in self.materials.listings(self.material, substance) if item.is_volatile]
        return self._left(listings[sum(one is substance for one, _ in self._lines)])

    def _in_net(self, item: Constituent) -> Formula:
        by_volume = content_of(item).by_volume
        if by_volume not in self._nets:
            used, *fates = (
                self.materials.basis(self.amounts[stream.field], stream, by_volume=by_volume)
                for stream in (self.balance.used, *self.balance.fates)
            )
            self._nets[by_volume] = self.tab.put(_NET + by_volume, used - added(fates) if fates else used)
        return self._nets[by_volume] * self.materials.content(item, self.material)

    def _left(self, item: Constituent) -> Formula:
        """What the net material holds, less what the streams with a composition of their own carry off."""
        materials, mass = self.materials, self._in_net(item)
        if not self.balance.own_fates:
            return mass
        carried = added(
            [
                materials.held(self.amounts[stream.field], stream, materials.listings(stream.material, item.substance))
                for stream in self.balance.own_fates
            ]
        )
        listings = materials.listings(self.material, item.substance)
        whole = added([self._in_net(one) for one in listings])
        return mass - carried * (mass / whole if len(listings) > 1 and whole.value else ONE)


def site_factor_formula(materials: Materials, tab: Workings, line: Release) -> Formula | None:
    """Use × share × factor for each technology, where the line's trace has that shape."""
    if len(line.trace) < 2 or not line.trace[0]:
        return None
    row, (used_steps, steps), plant = line.row, line.trace[:2], materials.plant
    material, amount = plant.record("materials", line.material), row.amount("used")
    composition = composition_of(plant, material.label)
    chemicals = [item.substance for item in (*composition.constituents, composition.stated_voc) if item]
    chemical = next((one for one in chemicals if used_steps[-1].label.startswith(f"{one.name} used in ")), None)
    if chemical is None or amount is None:
        return None

    def use_of_chemical() -> Formula:
        stream = Stream(amount, material, "used")
        used = tab.once(("used", id(row)), lambda: tab.add(row.label, "Used", amount.value, amount.unit.name))
        mass = materials.held(used, stream, materials.listings(material, chemical))
        if chemical is UNSPECIATED_VOC:
            mass = mass - materials.held(used, stream, materials.voc_species(material))
        return tab.add(row.label, used_steps[-1].label, mass, materials.inputs.mass)

    use, terms, start = tab.once(("use", id(row), chemical.key), use_of_chemical), [], 0
    for end, step in enumerate(steps):
        if step.text in ("use × factor", "use × share × factor"):
            figures = [one for one in steps[start:end] if one.value is not None]
            if not (picked := _giving(step.value or 0, use.value, figures, has_share="share" in step.text)):
                return None
            cells = [tab.add(row.label, one.label, one.value or 0, one.unit, one.source or one.text) for one in picked]
            cells = [cell / HUNDRED if one.unit == "%" else cell for one, cell in zip(picked, cells, strict=True)]
            terms.append(tab.add(row.label, step.label, multiplied([use, *cells]), step.unit, step.text))
            start = end + 1
    return added(terms) if terms else None


def _giving(mass: float, use: float, figures: list[Step], *, has_share: bool) -> list[Step]:
    """The steps that are the share and the factor behind a mass. The factor is the last of the figures."""
    if not figures or not has_share:
        return figures[-1:]
    *earlier, factor = figures
    products = (
        (share, use * (share.value or 0) / (100 if share.unit == "%" else 1) * (factor.value or 0))
        for share in reversed(earlier)
    )
    return next(([share, factor] for share, product in products if math.isclose(product, mass, rel_tol=1e-9)), [])

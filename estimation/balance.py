"""The material balance of a usage row: a line for each volatile component, and one for unspeciated VOC."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from estimation import catalog
from estimation.composition import Constituent, Content, check_adds_up, composition_of
from estimation.errors import InputError
from estimation.methods.declaration import EIIP, MATERIAL_BALANCE
from estimation.methods.material_balance import net_amount
from estimation.plant import Plant, RecordError
from estimation.records.declaration import Row
from estimation.records.equipment import GASEOUS_OPERATION
from estimation.records.usage import BALANCE, FATES, RECORD_ONLY, USAGE, amounts_fit_period
from estimation.releases import Release, UsageMethod
from estimation.streams import Stream
from estimation.substances import UNSPECIATED_VOC, Substance
from estimation.trace import Block, Step, Trace
from estimation.units import parse_unit

_TOTAL = f"{EIIP}, Equation 6.4-1"
_SPECIATED = f"{EIIP}, Equation 6.4-2"
_OWN_COMPOSITION = "NPI manual for the electronics and computer industry, Equation 2"


class Balance:
    """The streams of one usage row. Building it raises `InputError` where no line of the row can be made."""

    def __init__(self, plant: Plant, row: Row) -> None:
        self.plant, self.row = plant, row
        self.composition = composition_of(plant, row.text("material"))
        self.mass_unit = plant.context.mass_unit
        self._kg_in_unit = parse_unit(self.mass_unit).scale
        check_adds_up(plant, self.composition)
        row.need("used")
        self.used = self._stream("used", self.composition.material)
        # Fates that are the material itself, and fates with a composition of their own.
        self.fates: list[Stream] = []
        self.own_fates: list[Stream] = []
        for fate in FATES:
            if fate.name not in row.cells or row.optional(fate.name) is None:
                continue
            if own := row.cells.get(fate.composition):
                self.own_fates.append(self._stream(fate.name, plant.record("materials", own)))
            else:
                self.fates.append(self._stream(fate.name, self.composition.material))
        streams = (self.used, *self.fates, *self.own_fates)
        if any(stream.amount.unit.per_year for stream in streams):
            amounts_fit_period(row)
        self._inputs = [
            Step("input", row.fields[one.field].label, row.cells[one.field], one.amount.value, one.amount.unit.name)
            for one in streams
        ]
        self._nets: dict[bool, tuple[float, Block]] = {}

    def net_kg(self, constituent: Constituent) -> tuple[float, Trace]:
        """The mass of one constituent that no fate accounts for."""
        content = _content_of(constituent)
        net, row_steps = (not content.by_volume and self._nets.get(False)) or self._net(content)
        kg = net * content.share
        name = "Total VOC" if constituent.substance is UNSPECIATED_VOC else constituent.substance.name
        source = _TOTAL if content.by_volume else _SPECIATED
        step = self.mass_step(f"{name} in the net material", content.equation, kg, source)
        if not self.own_fates:
            return kg, (row_steps, content.steps, (step,))
        steps = [step]
        leaving = math.fsum(self._carried_off(stream, constituent.substance, steps) for stream in self.own_fates)
        if (part := self._part_of_substance(constituent, kg)) < 1:
            leaving *= part
            steps.append(self.mass_step("Carried off from this listing", "in proportion to its mass", leaving))
        kg = net_amount(entering=kg, leaving=leaving)
        if kg < 0:
            raise RecordError(
                f"More {name} leaves than enters. Check the streams' compositions.", "", self.row, "negative_net"
            )
        steps.append(self.mass_step(f"{name} left", "in the net material − in the other streams", kg, _OWN_COMPOSITION))
        return kg, (row_steps, content.steps, tuple(steps))

    def kg_in(self, stream: Stream, substance: Substance) -> float:
        """The mass of a substance in one stream, by the composition of that stream's material."""
        composition = composition_of(self.plant, stream.material.label)
        check_adds_up(self.plant, composition)
        if not composition.constituents and not composition.stated_voc:
            raise _undescribed(stream.material)
        held = [item for item in composition.constituents if item.substance.key == substance.key]
        if substance is UNSPECIATED_VOC:
            programme = self.plant.context.programme
            species = [
                item for item in composition.constituents if item.is_volatile and item.substance.is_voc(programme)
            ]
            held = [composition.stated_voc] if composition.stated_voc else species
        elif not composition.constituents and substance.is_voc(self.plant.context.programme):
            message = "This stream lists no components, so it is taken to carry off none of the VOC species. Add them."
            self.plant.warn("stream_not_speciated", stream.material, message, "voc_content")
        return math.fsum(stream.basis_for(content) * content.share for content in map(_content_of, held))

    def mass_step(self, label: str, equation: str, kg: float, source: str = "") -> Step:
        return Step("equation", label, equation, kg / self._kg_in_unit, self.mass_unit, source)

    def _part_of_substance(self, constituent: Constituent, kg: float) -> float:
        """A substance that a material lists twice still leaves in a stream only once."""
        listings = [item for item in self.composition.constituents if item.substance is constituent.substance]
        if len(listings) < 2:
            return 1.0
        whole = math.fsum(self._net(content)[0] * content.share for content in map(_content_of, listings))
        return kg / whole if whole else 1.0

    def _carried_off(self, stream: Stream, substance: Substance, steps: list[Step]) -> float:
        kg = self.kg_in(stream, substance)
        label = self.row.fields[stream.field].label
        steps.append(self.mass_step(f"{label}, as {stream.material.label}", "amount × its own content", kg))
        return kg

    def _stream(self, name: str, material: Row) -> Stream:
        amount = self.row.amount(name)
        assert amount is not None
        return Stream(amount, material, name)

    def _net(self, content: Content) -> tuple[float, Block]:
        """The net mass or volume, and the steps from the row's inputs to it."""
        # Asked for each content by volume, so that each is checked against the kind of volume.
        entering, leaving = self.used.basis_for(content), math.fsum([fate.basis_for(content) for fate in self.fates])
        if content.by_volume not in self._nets:
            net = net_amount(entering=entering, leaving=leaving)
            if net < 0:
                raise RecordError(
                    "More leaves than was used. Check the amounts and their units.", "used", self.row, "negative_net"
                )
            streams = (self.used, *self.fates)
            equation = _net_equation(tuple([(one.field, one.is_volume) for one in streams]), content.by_volume)
            density = next(filter(None, (stream.density_step_for(content) for stream in streams)), None)
            if content.by_volume:
                unit = self.used.amount.unit if self.used.is_volume else None
                shown = (net / unit.scale, unit.name) if unit else (net, "m3")
                step = Step("equation", "Net volume", equation, *shown)
            else:
                step = self.mass_step("Net mass", equation, net)
            self._nets[content.by_volume] = net, (*self._inputs, *([density] if density else []), step)
        return self._nets[content.by_volume]


@cache
def _net_equation(streams: tuple[tuple[str, bool], ...], by_volume: bool) -> str:
    """`streams` are each amount's field, and whether it is a volume."""
    labels = [USAGE.by_name[name].label.lower() for name, _ in streams]
    converted = [is_volume != by_volume for _, is_volume in streams]
    by_density = " / density" if by_volume else " × density"
    if all(converted) and len(streams) > 1:
        return f"({' − '.join(labels)}){by_density}"
    return " − ".join(label + by_density * needs for label, needs in zip(labels, converted, strict=True))


def _content_of(constituent: Constituent) -> Content:
    if isinstance(constituent.content, InputError):
        raise constituent.content.with_traceback(None)
    return constituent.content


def _undescribed(material: Row) -> RecordError:
    message = f"Material {material.label} has no components and no VOC content. Add either on Form E."
    return RecordError(message, "voc_content", material)


def usage_release(plant: Plant, row: Row, substance: Substance, *, method: str, technique: str) -> Release:
    """A line with no figure yet, for one substance of a usage row."""
    return _line_maker(plant, row, method, technique)(substance)


def _line_maker(plant: Plant, row: Row, method: str, technique: str) -> Callable[[Substance], Release]:
    source, material, period = row.text("source"), row.text("material"), plant.period_of(row)
    scc, role, comment = row.get("scc") or "", row.need("role"), row.text("comment")
    hours = plant.source_hours(source, period)
    return lambda substance: Release(
        row=row,
        substance=substance,
        period=period,
        method=method,
        technique=technique,
        source=source,
        material=material,
        scc=scc,
        role=role,
        hours=hours,
        comment=comment,
    )


def balance_releases(plant: Plant, row: Row) -> list[Release]:
    composition = composition_of(plant, row.text("material"))
    emitted = [item for item in composition.constituents if item.is_volatile and item.substance.is_pollutant]
    line = _line_maker(plant, row, BALANCE, MATERIAL_BALANCE)
    if not composition.constituents and not composition.stated_voc:
        unknown = line(UNSPECIATED_VOC).fail(plant, _undescribed(composition.material))
        unknown.in_hap = True  # Nothing says that it holds no HAP.
        return [unknown]

    _warn_of_plasma(plant, row, emitted)
    lines = [line(item.substance) for item in emitted]
    for release in lines:
        release.in_hap = not release.substance.name  # Nothing says that a nameless component is no HAP.
    rest = [line(UNSPECIATED_VOC)] if composition.stated_voc else []
    try:
        balance = Balance(plant, row)
    except InputError as error:
        return [release.fail(plant, error) for release in lines + rest]
    for release, item in zip(lines, emitted, strict=True):
        try:
            release.uncontrolled_kg, release.trace = balance.net_kg(item)
        except InputError as error:
            release.fail(plant, error)
    return lines + [release for release in rest if _fill_unspeciated(balance, release, lines)]


def _fill_unspeciated(balance: Balance, release: Release, lines: list[Release]) -> bool:
    """Give `release` what the species leave of the stated VOC. False where they leave none."""
    plant, stated = balance.plant, balance.composition.stated_voc
    assert stated is not None
    species = [line for line in lines if line.substance.is_voc(plant.context.programme)]
    try:
        total, trace = balance.net_kg(stated)
    except InputError as error:
        release.fail(plant, error)
        return True
    if failed := [line.substance.name for line in species if line.error]:
        release.error = f"It is what is left after {', '.join(failed)}, which has no figure."
        return True
    speciated = math.fsum(line.uncontrolled_kg or 0 for line in species)
    if speciated >= total * (1 - 1e-9):
        # A stated content is rounded, so a hair's excess is not worth a warning.
        if speciated > total * 1.005:
            material = balance.composition.material
            message = (
                f"The VOC components add up to more than the VOC content, {material.text('voc_content')}. "
                "The components are used."
            )
            plant.warn("species_above_voc", material, message, "voc_content")
        return False
    release.uncontrolled_kg = total - speciated
    release.trace = (
        *trace,
        (
            balance.mass_step("VOC species", " + ".join(line.substance.name for line in species) or "none", speciated),
            balance.mass_step("Unspeciated VOC", "total VOC − VOC species", total - speciated),
        ),
    )
    return True


def _warn_of_plasma(plant: Plant, row: Row, emitted: list[Constituent]) -> None:
    if emitted and plant.record("sources", row.text("source")).text("equipment_type") == GASEOUS_OPERATION:
        message = (
            "A material balance takes all of this material to be emitted unchanged, but gases react in these tools. "
            "Set the row to record only, and add a source test or an emission factor."
        )
        plant.warn("balance_on_reacting_gas", row, message, "method")


def usage_releases(plant: Plant) -> Iterator[Release]:
    """A module's `BALANCE_ADJUSTMENTS` may then take out of these lines what it estimates apart, such as a spill."""
    methods = catalog.usage_methods()
    lines = [line for row in plant.usage for line in methods[row.need("method")].releases(plant, row)]
    for adjust in catalog.declared("BALANCE_ADJUSTMENTS"):
        adjust(plant, lines)
    yield from lines


def _no_releases(plant: Plant, row: Row) -> Iterable[Release]:
    return ()


USAGE_METHODS = (
    UsageMethod(BALANCE, "Material balance", balance_releases),
    UsageMethod(RECORD_ONLY, "Record only", _no_releases),
)
RELEASE_SOURCES = (usage_releases,)

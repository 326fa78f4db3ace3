"""The audit workbook. Its totals are worked out by the spreadsheet, from the figures as they were entered."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from itertools import groupby

from estimation.context import AUSTRALIA, US
from estimation.engine import Progress, Results
from estimation.errors import InputError
from estimation.media import AIR
from estimation.periods import period_text, year_label
from estimation.records.estimates import ESTIMATES
from estimation.records.usage import BALANCE, USAGE
from estimation.releases import Release
from estimation.substances import HAP, VOC, has_haps
from estimation.totals import Total
from estimation.units import convert, parse_unit
from inventory.spreadsheets.files.grid import column_letters
from inventory.spreadsheets.writer import Book
from reporting.printed.form_f import WHOLE_SITE, total_name
from reporting.printed.sources import Units
from reporting.workbooks.controls import Controls
from reporting.workbooks.estimates import estimate_formula
from reporting.workbooks.formulas import ONE, Formula, Inputs, Tab, Workings
from reporting.workbooks.traced import traced_formula
from reporting.workbooks.usage import BalanceRow, Materials, balances_tab, site_factor_formula

_BEFORE, _SHARE, _AFTER, _IN_TOTAL, _IN_VOC, _IN_HAP = range(6, 12)
_ABOUT = (
    "Blue figures are inputs and black ones are formulas. Change an input, and every figure that rests on it follows.",
    "Totals and Sources add up the Lines, and set each sum beside the figure that Form F gives.",
    "Lines has each release before controls, the share that its source's controls leave, and what is emitted.",
    "Balances has each usage row and its net. Estimates has emission factors and the other material balances.",
    "Controls has capture, flow, efficiency and uptime. Inputs has compositions, densities and unit conversions.",
    "A line by any other method starts from Fabledger's own figure, and says so. Its controls are still formulas.",
    "A line counts toward the totals whose numbers it bears.",
)
_OVERLAPS = {
    US: "VOC and HAP overlap, so do not add them together.",
    AUSTRALIA: "Total VOC includes the listed substances that are VOCs, so do not add them to it.",
}


def audit_workbook(
    results: Results, units: Units, stated: Sequence[Total], remark: str = "", progress: Progress = lambda share: None
) -> bytes:
    """`stated` are Form F's totals, for the facility and by source, which the sums are set beside."""
    return _Audit(results, units).write(stated, remark, progress)


class _Audit:
    def __init__(self, results: Results, units: Units) -> None:
        self.results, self.plant, self.units = results, results.plant, units
        self.book = book = Book()
        self.about = book.workbook.add_worksheet("Read me")
        is_metric = self.plant.context.is_metric
        mass, volume = ("kg", "L") if is_metric else ("lb", "gal")
        totals = {"Pollutant": 40, "CAS number": 13, "Medium": 10, "Total no.": 7}
        totals |= {f"Emissions ({units.annual})": 16, f"Before controls ({units.annual})": 16}
        totals |= {f"On Form F ({units.annual})": 16, "Check": 10, "Note": 40}
        self.totals, self.sources = Tab(book, "Totals", totals), Tab(book, "Sources", {"Source": 16} | totals)
        lines = {"Source": 14, "Record": 44, "Period": 9, "Pollutant": 36, "Medium": 9, "Method": 22}
        lines |= {f"Before controls ({mass})": 15, "Share emitted": 11, f"Emitted ({mass})": 15}
        lines |= {"In total no.": 8, "In VOC no.": 8} | ({"In HAP no.": 8} if has_haps(self.plant.context) else {})
        self.lines, self.note_column = Tab(book, "Lines", lines | {"Note": 60}), len(lines)
        self.balances, self.estimates = balances_tab(book, mass, volume), Workings(book, "Estimates")
        self.controls = Controls(self.plant, Workings(book, "Controls"))
        self.inputs = Inputs(book, is_metric=is_metric)
        self.materials = Materials(self.plant, self.inputs)
        # Sums find their lines by number, since a name or a CAS number would be matched as a pattern or a date.
        self.numbers = {(one.medium, one.key): number for number, one in enumerate(results.totals, start=1)}
        self.spans: dict[str | None, tuple[int, int]] = {}

    def write(self, stated: Sequence[Total], remark: str, progress: Progress) -> bytes:
        plant, book = self.plant, self.book
        title = f"Audit workbook: {plant.facility.text('name')}, reporting year {year_label(plant.context)}"
        book.text(self.about, 0, 0, title, book.style(bold=True, font_size=14))
        book.lines(self.about, [(text,) for text in (*_ABOUT, _OVERLAPS[plant.context.programme], "", remark)], start=2)
        by_source = sorted(self.results.lines, key=lambda line: line.source)
        for source, lines in groupby(by_source, key=lambda line: line.source):
            first = self.lines.row + 2
            for _, of_row in groupby(lines, key=lambda line: id(line.row)):
                self._write_lines(list(of_row))
            self.spans[source] = first, self.lines.row + 1
            progress(self.lines.row / len(by_source))
        self.spans[None] = 2, max(self.lines.row + 1, 2)
        on_form = {(total.source, total.medium, total.key): total.kg for total in stated if total.has_figure}
        for total in (*self.results.totals, *self.results.source_totals):
            self._write_total(total, on_form.get((total.source, total.medium, total.key)))
        return book.finish()

    def _write_lines(self, lines: list[Release]) -> None:
        """Those of one record."""
        tab = self.lines
        balance = cache(lambda: BalanceRow(self.materials, self.balances, lines[0].row))
        for line in lines:
            period = period_text(line.period, self.plant.context)
            tab.next_row(line.source, line.row.label, period, line.substance.name, line.medium, line.technique)
            if line.kg is None or line.uncontrolled_kg is None:
                tab.text(self.note_column, f"No figure. {line.error}")
                continue
            formula, mass = self._formula(line, balance), convert(line.uncontrolled_kg, "kg", self.inputs.mass)
            # A formula is shown only if it is the engine's arithmetic, so the two can never part unseen.
            if formula and not math.isclose(formula.value, mass, rel_tol=1e-7, abs_tol=1e-9):
                formula = None
            self._write_outcome(line, tab.put(_BEFORE, formula or mass), is_live=formula is not None)

    def _formula(self, line: Release, balance: Callable[[], BalanceRow]) -> Formula | None:
        """For the mass before controls, where the line's method has one."""
        try:
            if line.row.kind is USAGE and line.method == BALANCE:
                return balance().before_controls(line, self.estimates) if line.medium == AIR else None
            if line.row.kind is USAGE:
                return site_factor_formula(self.materials, self.estimates, line)
            traced = traced_formula(self.inputs, self.estimates, line)
            if traced or line.row.kind is not ESTIMATES:
                return traced
            return estimate_formula(self.plant, self.inputs, self.estimates, line)
        except InputError:
            return None

    def _write_outcome(self, line: Release, before: Formula, *, is_live: bool) -> None:
        tab = self.lines
        is_controlled = line.medium == AIR and line.source and not (line.fugitive or line.after_controls)
        share: Formula | float = self.controls.share_emitted(line.source, line.substance) if is_controlled else ONE
        if line.unabated_kg and line.kg is not None:
            share = line.kg / line.unabated_kg
        tab.put(_AFTER, before * tab.put(_SHARE, share))
        for key in line.total_keys if line.is_summed else ():
            tab.sheet.write_number(tab.row, _column_of(key), self.numbers[line.medium, key])
        notes = (
            "The figure before controls is Fabledger's: see its trace." * (not is_live),
            "Already after controls." * line.before_controls_is_lower_bound,
            "The share emitted is its method's own: see its trace." * bool(line.unabated_kg),
            "A comparison: in no total." * (not line.is_summed),
            line.mark,
        )
        tab.text(self.note_column, " ".join(filter(None, notes)))

    def _write_total(self, total: Total, stated_kg: float | None) -> None:
        tab, owner = (self.totals, []) if total.source is None else (self.sources, [total.source or WHOLE_SITE])
        tab.next_row(*owner, total_name(total), total.cas, total.medium)
        start, (first, last) = len(owner) + 3, self.spans[total.source]
        tab.sheet.write_number(tab.row, start, self.numbers[total.medium, total.key])
        to_unit = self.inputs.conversion(parse_unit(self.inputs.mass), self.units.mass)

        def span(column: int) -> str:
            return f"Lines!{column_letters(column)}{first}:{column_letters(column)}{last}"

        def summed(column: int, kg: float) -> Formula:
            text = f"SUMIF({span(_column_of(total.key))},{column_letters(start)}{tab.row + 1},{span(column)})"
            return Formula(text, convert(kg, "kg", self.inputs.mass)) * to_unit

        after = None
        if total.has_figure:
            after = tab.put(start + 1, summed(_AFTER, total.kg))
            tab.put(start + 2, summed(_BEFORE, total.uncontrolled_kg))
        stated = None if stated_kg is None else tab.put(start + 3, convert(stated_kg, "kg", self.units.mass))
        _write_check(tab, start + 4, after, stated)
        notes = (
            "Incomplete: a line has no figure." * total.incomplete,
            "Before controls is a lower bound." * total.has_after_controls,
            total.mark,
        )
        tab.text(start + 5, " ".join(filter(None, notes)))


def _write_check(tab: Tab, column: int, summed: Formula | None, stated: Formula | None) -> None:
    """None is a total with no figure."""
    if summed is None or stated is None:
        tab.text(column, "agrees" if summed is stated else "differs")
        return
    ours, theirs = (cell.text.partition("!")[2] for cell in (summed, stated))
    check = f'=IF(ABS({ours}-{theirs})<=1E-6*ABS({theirs})+1E-9,"agrees","differs")'
    agrees = math.isclose(summed.value, stated.value, rel_tol=1e-6, abs_tol=1e-9)
    tab.sheet.write_formula(tab.row, column, check, None, "agrees" if agrees else "differs")


def _column_of(key: str) -> int:
    return {VOC: _IN_VOC, HAP: _IN_HAP}.get(key, _IN_TOTAL)

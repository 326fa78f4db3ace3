"""Reads one of the rule's tables from text, as it comes off the eCFR's page or out of a spreadsheet.

Cells may be parted by tabs, bars, commas, spaces or line breaks, or by nothing. A row is never padded or cut to fit.
"""

import csv
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

from estimation.context import CALCULATOR
from estimation.errors import InputError, quoted
from estimation.fields import NA, Choice
from estimation.fields.plain import squash
from estimation.ghg.factors import (
    DRE_CLASSES,
    DRES,
    OTHER_CARBON_GASES,
    OTHER_GASES,
    OTHER_PRODUCTS,
    TABLES,
    WEIGHTS,
    Factor,
    FactorSet,
    check_factor,
    shipped_sets,
)
from estimation.ghg.gases import F2, N2O, find_gas, is_in_table, short_names
from estimation.ghg.rule import ALL, CHAMBER_CLEAN, ETCH, FROM_2025, PROCESS_GROUPS, REMOTE
from estimation.numbers import parse_number

_LONGEST_LINE = 1000
_TYPOGRAPHY = str.maketrans("₀₁₂₃₄₅₆₇₈₉ᵢⱼ−–—‐‑\u00a0\u2009\u202f", "0123456789ij-----   ", '¹²³ᵃᵇ"*\ufeff')
_NUMBER = r"(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_VALUE = rf"(?:N/?A|{_NUMBER})"
# Every figure has one digit before its point, so cells that have run together can be parted in only one way.
_JOINED_VALUE = r"NA|[0-9]\.[0-9]+?(?=[0-9]\.|NA|$)"
_CORNER = r"(?i)process\s*gas\s*i?|process\s*type(?:\s*/\s*sub-?\s*type|\s*factors)?|all\s*processes"
_ASIDE = r"(?i)\W*(?:appendix|table|notes?\b|source|regulations|title|[0-9]+ (?:CFR|FR|mm)|[0-9a] ?Estimate)"
# The first that fits, so each sub-type comes before its type.
_HEADINGS = {
    "insitu(?:plasma)": "in_situ_plasma",
    "thermal": "in_situ_thermal",
    "remote": REMOTE,
    "etch|waferclean": ETCH,
    "chamberclean": CHAMBER_CLEAN,
    "^allprocesses": ALL,
    "^other": "other_n2o",
    "^cvd|deposition": "cvd",
}
_PROCESS = Choice("process", "Process", PROCESS_GROUPS)


class Reading(NamedTuple):
    """`skipped` has the lines that held no figures. `cautions` are reasons to look again before loading."""

    factors: list[Factor]
    skipped: list[str]
    cautions: list[str]


def read_pasted(table: str, text: str) -> Reading:
    """Raises `InputError`, naming the line, for anything that cannot be read in exactly one way."""
    lines = [(number, line.strip()) for number, line in enumerate(text.translate(_TYPOGRAPHY).splitlines(), start=1)]
    lines = [(number, line[:_LONGEST_LINE]) for number, line in lines if line.strip("|-:,\t ")]
    reading = Reading([], [], [])
    if lines and {"process", "gas", "value"} <= set(map(squash, re.split(r"[\t|,]", lines[0][1]))):
        _read_list(table, [line for line in text.splitlines() if line.strip("|-:,\t ")], reading)
    elif TABLES[table].holds == DRES:
        _read_dres(table, _rejoined(lines), reading)
    else:
        _read_grid(table, _rejoined(lines), reading)
    if all(factor.value == NA for factor in reading.factors):
        raise InputError("No figures were found. Paste the whole table, with its row of gases and its headings.")
    reading.cautions.extend(_cautions(FactorSet(table, "", reading.factors), text.translate(_TYPOGRAPHY)))
    return reading


@contextmanager
def _on_line(number: int, line: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"Line {number}, {quoted(' '.join(line.split()))}: {error.message}") from None


def _rejoined(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Some browsers copy each cell onto a line of its own."""
    joined: list[tuple[int, str]] = []
    for number, line in lines:
        if joined and all(re.fullmatch(_VALUE, cell) for cell in re.split(r"[\s|]+", line.strip("| "))):
            joined[-1] = (joined[-1][0], f"{joined[-1][1]}\t{line}")
        else:
            joined.append((number, line))
    return joined


@cache
def _gas_pattern() -> str:
    """The usual formulas, longest first, with room for the spaces that subscripts leave behind."""
    names = sorted((name.removeprefix("c-") for name in short_names()), key=len, reverse=True)
    return rf"(?:c ?- ?)?(?:{'|'.join(' ?'.join(name) for name in names)})"


def _heading(words: str) -> str:
    return next((process for pattern, process in _HEADINGS.items() if re.search(pattern, squash(words))), "")


def _read_grid(table: str, lines: list[tuple[int, str]], reading: Reading) -> None:
    own, formed = (
        (r"(?:γ|gamma) ?(?:i\b)?", "(?:γ|gamma)") if TABLES[table].holds == WEIGHTS else (r"1 ?- ?U ?(?:i ?j?)?", "B")
    )
    label = re.compile(rf"{formed} ?(?P<byproduct>{_gas_pattern()})(?: ?, ?i\b)?|{own}")
    columns: list[tuple[str, bool]] = []
    process, is_header_over = "", False
    for number, line in lines:
        with _on_line(number, line):
            if re.match(_ASIDE, line):
                reading.skipped.append(line)
            elif row := label.search(line):
                process, is_header_over = _heading(line[: row.start()]) or process, True
                byproduct = find_gas(row["byproduct"]).name if row["byproduct"] else ""
                for factor in _row(process, columns, byproduct, line[row.end() :]):
                    check_factor(table, factor)
                    reading.factors.append(factor)
            elif (words := _header_words(line)) is not None:
                if is_header_over and words:
                    columns, is_header_over = [], False
                _add_columns(columns, words)
                process = ALL if _heading(line) == ALL else process
            elif len(re.findall(r"[0-9]\.[0-9]|NA", line)) >= max(min(len(columns), 2), 1):
                raise InputError("This row's label is neither 1-Ui nor B and a gas that we know, as in BCF4.")
            elif len(re.findall(_gas_pattern(), line)) > 2:
                raise InputError("This row of gases has one that we do not know. Check it, or list the factors singly.")
            elif heading := _heading(line):
                process = heading
            else:
                reading.skipped.append(line)


def _header_words(line: str) -> list[str] | None:
    """The gases, and each "Remote", of a line that holds nothing else."""
    word, rest = rf"{_gas_pattern()}|[Rr]emote", re.sub(_CORNER, "", line)
    return None if re.sub(rf"(?:{word})(?: ?a\b)?|[\s|,]", "", rest) else re.findall(word, rest)


def _add_columns(columns: list[tuple[str, bool]], words: list[str]) -> None:
    for word in words:
        if word.lower() != "remote":
            columns.append((find_gas(word).name, False))
        elif columns:
            columns[-1] = (columns[-1][0], True)


def _row(process: str, columns: list[tuple[str, bool]], byproduct: str, rest: str) -> Iterator[Factor]:
    if not columns:
        raise InputError("No row of gases comes before this one. Paste the table from its top.")
    if not process:
        raise InputError("No process heading, such as Etching/Wafer Cleaning, comes before this row.")
    values = _values(rest)
    if len(values) != len(columns):
        raise InputError(f"It has {len(values)} cells for {len(columns)} gases. Each needs a figure or NA.")
    for (gas, is_remote), value in zip(columns, values, strict=True):
        if is_remote and process == ETCH and value != NA:
            raise InputError(f"It gives remote {gas} a figure for etching. Check that the columns line up.")
        # An NA for the gas itself is kept: it shows that this part of the table was loaded and has no default.
        if not (is_remote and process == ETCH) and (value != NA or not byproduct):
            yield Factor(REMOTE if is_remote else process, gas, byproduct, value)


def _values(text: str) -> list[str]:
    if len(re.findall(r"[\t|]", text)) > 1:  # Within a cell, a digit before the figure is a footnote mark.
        text = re.sub(r"(?<=[\t|]) *[0-9] (?=[0-9]\.[0-9]+ *(?:[\t|]|$))", "", text)
    values = []
    for token in filter(None, re.split(r"[\s|,]+", text)):
        parts = [token] if re.fullmatch(_VALUE, token) else re.findall(_JOINED_VALUE, token)
        if "".join(parts) != token:
            raise InputError(f"{quoted(token)} is neither a figure nor NA.")
        values += [part.replace("/", "") for part in parts]
    return values


def _read_dres(table: str, lines: list[tuple[int, str]], reading: Reading) -> None:
    """Table I-16 is a list: a gas or a class of gases, then a percentage."""
    process = ALL
    for number, line in lines:
        row = re.fullmatch(rf"(.*[^\s|,])[\s|,]+({_NUMBER}) ?%?", line.strip("|, \t"))
        with _on_line(number, line):
            if re.match(_ASIDE, line):
                reading.skipped.append(line)
            elif row is None:
                process = _heading(line) or ALL
            else:
                if 0 < (percent := parse_number(row[2])) <= 1:
                    raise InputError("This table is in percent. Type 95, not 0.95.")
                gas = _dre_row(row[1])
                factor = Factor(ALL if gas in (N2O.name, OTHER_PRODUCTS) else process, gas, "", f"{percent / 100:.10g}")
                check_factor(table, factor)
                reading.factors.append(factor)


def _dre_row(label: str) -> str:
    words = squash(label)
    if "n2o" in words:
        return N2O.name
    if "mems" in words:
        return OTHER_PRODUCTS
    if words.startswith("allother"):
        return OTHER_CARBON_GASES if "carbon" in words else OTHER_GASES
    return _known_gas(label)


def _known_gas(name: str) -> str:
    gas = find_gas(name)
    if not (is_in_table(gas) or gas == F2 or gas.cas or name in DRE_CLASSES):
        raise InputError(f"{quoted(name)} is not a gas that we know. Type its formula or its CAS number.")
    return gas.name


def _read_list(table: str, lines: list[str], reading: Reading) -> None:
    """One factor to a line, under the headers process, gas, byproduct and value."""
    delimiter = max("\t|,", key=lines[0].count)
    header, *rows = (next(csv.reader([line], delimiter=delimiter)) for line in lines)
    for number, (line, cells) in enumerate(zip(lines[1:], rows, strict=True), start=2):
        row = {squash(name): cell.strip() for name, cell in zip(header, cells, strict=False)}
        with _on_line(number, line):
            if len(cells) > len(header):
                raise InputError("It has more cells than there are headers.")
            factor = Factor(
                _PROCESS.parse(row.get("process", ""), CALCULATOR),
                _known_gas(row.get("gas", "")),
                _known_gas(row["byproduct"]) if row.get("byproduct") else "",
                row.get("value", ""),
            )
            check_factor(table, factor)
            reading.factors.append(factor)


def _cautions(read: FactorSet, text: str) -> Iterator[str]:
    table, kind = read.table, TABLES[read.table]
    title = re.search(r"Table (I-[0-9]+)", text)
    if title and title[1] != table.partition("/")[0]:
        yield f"The text calls itself Table {title[1]}, but you are loading it as Table {table}."
    figures = {factor for factor in read.factors if factor.value != NA}
    for name, shipped in shipped_sets(FROM_2025).items():
        if name != table and figures == set(shipped.factors):
            yield f"These are the figures of Table {name}, which serves another purpose than Table {table}."
    if table in ("I-3", "I-4", "I-8"):
        for process in kind.processes:
            if not read.covers(process):
                yield f"There is no part on {PROCESS_GROUPS[process].lower()}, so those figures stay provisional."
    if table in ("I-3", "I-4") and read.covers(ETCH):
        usual = dict.fromkeys(factor.gas for factor in shipped_sets(FROM_2025)["I-20"].factors)
        if absent := [gas for gas in usual if gas not in {factor.gas for factor in read.factors}]:
            yield f"There is no column for {', '.join(absent)}, so the rule for a missing default will apply to them."

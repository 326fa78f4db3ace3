"""Source classification codes and control measure codes. US inventories only."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from estimation.checks.estimated import Estimated
from estimation.checks.findings import Found, error, found, required, warning
from estimation.codes import Code, shipped_codes
from estimation.fields.codes import scc_with_dashes
from estimation.records.declaration import Row

# The wet scrubbers of EIIP Table 6.7-2, which EIS retired in 2005 for one code.
AIRS_SCRUBBERS = {"1": "141", "2": "141", "3": "141"}


class CodeLists(NamedTuple):
    """The shipped SCCs are a selection, so a code that they lack is wrong only where an agency has loaded them all."""

    sccs: Mapping[str, Code]
    control_measures: Mapping[str, Code]
    has_every_scc: bool = False

    @classmethod
    def shipped(cls) -> "CodeLists":
        return cls(shipped_codes("sccs"), shipped_codes("control_measures"))


def is_retired(code: Code, year: int) -> bool:
    return code.last_year is not None and code.last_year < year


def check_codes(inventory: Estimated, codes: CodeLists) -> Iterator[Found]:
    plant = inventory.plant
    year = plant.facility.need("year")
    for source in plant.rows("sources"):
        if any(not line.scc for line in inventory.to_air_by_source.get(source.label, ())):
            yield from required("scc_missing", source, "scc")
    seen = set()
    for row in (plant.facility, *plant.rows("sources"), *plant.rows("usage"), *plant.rows("estimates")):
        # Twelve monthly rows with one code are one finding.
        if row.has("scc") and (use := (row.cells.get("source"), row.text("scc"))) not in seen:
            seen.add(use)
            yield from _scc(row, codes, year)
    for device in plant.rows("devices"):
        if device.has("code"):
            yield from _control_measure(device, codes, year)


def _scc(row: Row, codes: CodeLists, year: int) -> Iterator[Found]:
    code, shown = codes.sccs.get(row.text("scc")), scc_with_dashes(row.text("scc"))
    if code is None:
        where = "the agency's list" if codes.has_every_scc else "our list, which has the codes usual at a fab"
        message = f"SCC {shown} is not in {where}. Check the code."
        yield found("error" if codes.has_every_scc else "warning", "scc_unknown", row, "scc", message)
    elif is_retired(code, year):
        yield error("scc_retired", row, "scc", f"EPA retired SCC {shown} after {code.last_year}. Pick a current one.")
    elif code.last_year:
        message = f"SCC {shown} is good for this report, but EPA retired it after {code.last_year}."
        yield warning("scc_retiring", row, "scc", message)


def _control_measure(device: Row, codes: CodeLists, year: int) -> Iterator[Found]:
    code = codes.control_measures.get(device.text("code"))
    if code is None:
        message = f"{device.text('code')} is not a control measure code. Pick one from the list."
        yield error("control_code_unknown", device, "code", message)
    elif is_retired(code, year):
        retired = f"EPA retired code {code.code}, {code.description}, after {code.last_year}."
        if code.code in AIRS_SCRUBBERS:
            yield warning("control_code_retired", device, "code", f"{retired} Exports use {code.note} instead.")
        else:
            yield error("control_code_retired", device, "code", f"{retired} Use {code.note or 'a current one'}.")

"""The files that an export can give. Pages, the API and the command line all come through here."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from estimation.media import MEDIA
from estimation.units import convert
from inventory.errors import ConflictError
from reporting.documents.blocks import Column, Table, figure
from reporting.documents.spreadsheet import to_csv
from reporting.exports.cers import Cers
from reporting.exports.ff10 import ff10
from reporting.exports.site import CERS, FF10, LeftOut, Site

XML, CSV = "application/xml", "text/csv"


class ExportFile(NamedTuple):
    """A file with no `standard` needs only sound results."""

    title: str
    description: str
    standard: str
    media_type: str
    write: Callable[[Site], bytes]


def left_out_table(left_out: Iterable[LeftOut]) -> Table:
    columns = [
        Column("Pollutant"),
        Column("CAS number"),
        Column("Released to"),
        Column("lb", numeric=True),
        Column("Why"),
    ]
    table = Table(columns)
    for one in left_out:
        pounds = None if one.kg is None else convert(one.kg, "kg", "lb")
        table.rows.append([one.pollutant, one.cas, MEDIA[one.medium], figure(pounds), one.reason])
    return table


FILES = {
    "cers.xml": ExportFile(
        "CERS v2.0", "Equipment and emissions in one XML document.", CERS, XML, lambda site: Cers(site).xml()
    ),
    "cers-facility.xml": ExportFile(
        "CERS facility inventory",
        "Units, controls and release points, as CAERS sends them apart.",
        CERS,
        XML,
        lambda site: Cers(site, emissions=False).xml(),
    ),
    "cers-point.xml": ExportFile(
        "CERS point emissions",
        "Each process's emissions, as CAERS sends them apart.",
        CERS,
        XML,
        lambda site: Cers(site, equipment=False).xml(),
    ),
    "ff10-point.csv": ExportFile("FF10 point", "The flat file that SMOKE reads, in short tons.", FF10, CSV, ff10),
    "left-out.csv": ExportFile(
        "What is left out",
        "The totals of Form F that have no EIS code.",
        "",
        CSV,
        lambda site: to_csv(left_out_table(site.left_out)).encode("utf-8-sig"),
    ),
}


def export(site: Site, name: str) -> bytes:
    file = FILES[name]
    if obstacles := site.obstacles(file.standard):
        raise ConflictError(" ".join([f"The file “{file.title}” cannot be written.", *obstacles]))
    return file.write(site)


def conversions(site: Site) -> list[str]:
    """Where the files that can be written say a thing otherwise than the inventory does."""
    has_cers, has_ff10 = not site.obstacles(CERS), not site.obstacles(FF10)
    return [*(site.conversions() if has_cers or has_ff10 else ()), *(Cers(site).conversions() if has_cers else ())]

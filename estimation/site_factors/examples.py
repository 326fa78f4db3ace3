"""Tables 3 and Z of the Intel permit, as an example of a factor library. They are another site's figures."""

from collections.abc import Iterator

from estimation.fields import Cells
from estimation.site_factors.fields import ENCLOSURE
from estimation.site_factors.records import listed_key
from estimation.tables import read_table

COLUMNS = ("A", "G", "H")


def example_rows() -> tuple[dict[str, str], ...]:
    """A row that both tables list is here once. "-" is not used, and `site` holds a site-wide factor."""
    return read_table("example_library", "estimation.site_factors")


def example_factors(*, column: str, technology: str, chemical: str = "") -> Iterator[Cells]:
    """One column as factors of one of the facility's technologies, with the site-wide factors."""
    for row in example_rows():
        if chemical and listed_key(chemical) != listed_key(row["precursor"]):
            continue
        place = "site-wide" if row["site"] else f"column {column}"
        yield {
            **{name: row[name] for name in ("precursor", "pollutant", "use")},
            "technology": "" if row["site"] else technology,
            "factor": row["site"] or row[column],
            "includes_controls": "yes",
            "citation": f"{ENCLOSURE}, Table {row['table']}, {place}",
            "other_site": "yes",
            "comment": row["note"],
        }

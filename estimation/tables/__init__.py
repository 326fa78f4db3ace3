"""The published figures and codes that ship with the product. README.md here gives each table's source."""

import csv
from functools import cache
from importlib import resources


@cache
def read_table(name: str, package: str = __name__) -> tuple[dict[str, str], ...]:
    with resources.files(package).joinpath(f"{name}.csv").open(encoding="utf-8") as file:
        return tuple(csv.DictReader(file))

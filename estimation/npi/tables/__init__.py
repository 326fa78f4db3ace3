"""The NPI's figures and codes. README.md here gives each table's source."""

from estimation.tables import read_table


def npi_table(name: str) -> tuple[dict[str, str], ...]:
    return read_table(name, __name__)

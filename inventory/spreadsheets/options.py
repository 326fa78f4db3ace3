"""What a user may say about a file, where the file itself does not tell."""

from dataclasses import dataclass, field

POINT, COMMA = "point", "comma"
MONTH_FIRST, DAY_FIRST = "month_first", "day_first"
DECIMAL_MARKS = {POINT: "A point: 1,234.5", COMMA: "A comma: 1.234,5"}
DATE_ORDERS = {MONTH_FIRST: "Month first: 03/04 is March 4", DAY_FIRST: "Day first: 03/04 is April 3"}
ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Western European (Windows-1252)",
    "mac_roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
}
# As a sheet's name: the file is a purchasing export, whose lines add up into usage rows.
PURCHASES = "purchases"


@dataclass(frozen=True)
class Options:
    """Each is worked out from the file where it is blank. `units` says what a unit means, as `{"mt": "tonne"}`."""

    sheet: str = ""
    decimal: str = ""
    dates: str = ""
    encoding: str = ""
    units: dict[str, str] = field(default_factory=dict)

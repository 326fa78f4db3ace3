"""The rule's editions, products and processes, and the figures in its running text."""

SUBJECT = "ghg"
SECTION = "Greenhouse gases"
PROVISIONAL = "provisional"
# The mark of a result whose equation the rule's definitions do not settle, and which was not seen in print.
UNCONFIRMED = "unconfirmed"

BEFORE_2025 = "before_2025"
FROM_2025 = "from_2025"
EDITIONS = {BEFORE_2025: "Before 2025", FROM_2025: "From 2025"}
FIRST_YEAR = 2014

SEMICONDUCTOR = "semiconductor"
PRODUCTS = {SEMICONDUCTOR: "Semiconductors", "mems": "MEMS", "lcd": "LCDs", "pv": "PV cells"}
WAFER_SIZES = {"150": "150 mm or less", "200": "200 mm", "300": "300 mm", "450": "450 mm"}

ETCH = "etch"
REMOTE = "remote_plasma"
CHAMBER_CLEAN = "chamber_clean"
ALL = "all"
CLEANING = {
    "in_situ_plasma": "In-situ plasma cleaning",
    REMOTE: "Remote plasma cleaning",
    "in_situ_thermal": "In-situ thermal cleaning",
}
FLUORINATED_PROCESSES = {ETCH: "Etching and wafer cleaning", **CLEANING}
N2O_PROCESSES = {"cvd": "N2O in deposition", "other_n2o": "N2O in other uses"}
PROCESSES = FLUORINATED_PROCESSES | N2O_PROCESSES
# Tables and DREs may also speak of several processes at once.
PROCESS_GROUPS = PROCESSES | {CHAMBER_CLEAN: "Chamber cleaning", ALL: "All processes"}

THRESHOLD_T = 25_000  # § 98.91(a)
TECHNOLOGY_REPORT_T = 40_000  # § 98.96(y)
SMALL_USE_KG = 50  # § 98.93(a)(1), (a)(2) and (b)


def edition_of(year: int) -> str:
    return FROM_2025 if year >= 2025 else BEFORE_2025


def groups_of(process: str) -> tuple[str, ...]:
    """The headings that may cover a process, narrowest first."""
    return (process, CHAMBER_CLEAN, ALL) if process in CLEANING else (process, ALL)


def cfr(paragraph: str, equation: str = "") -> str:
    return f"40 CFR {paragraph}" + (f", Equation {equation}" if equation else "")

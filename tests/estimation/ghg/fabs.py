"""Subpart I records for tests. Every figure in the tables here is made up."""

from estimation.engine import estimate
from estimation.ghg.assessment import assess
from estimation.ghg.pasted import read_pasted
from estimation.plant import Plant
from tests.plants import snapshot

ATTESTED = dict.fromkeys(("maintenance_plan", "uptime_documented", "designed_for_gases", "maker_verified"), "yes")
SEMICONDUCTOR = {"product": "semiconductor", "wafer_size": "300"}
BYPRODUCTS = ("CF4", "C2F6", "CHF3", "CH2F2", "CH3F", "C3F8", "C4F6", "c-C4F8", "C5F8")
STACK = ATTESTED | SEMICONDUCTOR | {"method": "stack_test"}

MADE_UP_I4 = """Table I-4 to Subpart I of Part 98—Made-up figures for 300 mm and 450 mm Wafer Size
Process type/sub-type\tProcess gas i
CF4\tC2F6\tC4F8\tNF3\tC4F8O
Etching/Wafer Cleaning
1-Ui\t0.5\t0.6\t0.25\t0.2\tNA
BCF4\tNA\t0.1\t0.05\t0.04\tNA
BC2F6\t0.02\tNA\tNA\tNA\tNA
Chamber Cleaning
In situ plasma cleaning
1-Ui\tNA\tNA\tNA\t0.3\tNA
BCF4\tNA\tNA\tNA\t0.03\tNA
Remote plasma cleaning
1-Ui\tNA\tNA\tNA\t0.01\tNA
BF2\tNA\tNA\tNA\t0.4\tNA
In situ thermal cleaning
1-Ui\tNA\tNA\tNA\tNA\tNA
Notes: NA = Not applicable.
"""
MADE_UP_I8 = "Process type factors\tN2O\nCVD 1-Ui\t0.7\nOther Manufacturing Process 1-Ui\t0.9"
MADE_UP_I16 = """Manufacturing type/process type/gas\tDefault DRE (percent)
MEMS, LCDs, and PV Manufacturing\t55
Semiconductor Manufacturing:
Plasma Etch/Wafer Clean Process Type:
CF4\t71
All other carbon-based plasma etch/wafer clean fluorinated GHG\t52
Chamber Clean Process Type:
NF3\t83
N2O Processes:
CVD and all other N2O-using processes\t51"""


def fab(**cells):
    items = {"capacity": 100, "production": 80, "substrate": "Silicon", "apportioning": "metered"}
    return {"fab": "F", "product": "mems"} | items | cells


def ledger(gas, kg=1000, **cells):
    return {"ledger": gas, "fab": "F", "gas": gas, "opening": 0, "acquired": kg, "closing": 0} | cells


def dre(gas, value, process="etch", **cells):
    return {"fab": "F", "gas": gas, "process": process, "basis": "measured", "dre": value} | cells


def abated(gas, fraction=0.8, process="etch"):
    """One system, down for a tenth of its time."""
    return {
        "ghg_processes": [{"ledger": gas, "process": process, "abated_fraction": fraction}],
        "ghg_systems": [{"system": "A", "fab": "F", "operating_time": 1000}],
        "ghg_connections": [{"system": "A", "ledger": gas, "process": process}],
        "ghg_downtime": [{"system": "A", "date": "2025-03-15", "duration": 100}],
    }


def stack_test(used, ppbv, name="T", date="2025-06-10", uptime=1):
    readings = dict.fromkeys(BYPRODUCTS, "<2") | ppbv
    return {
        "ghg_tests": [{"test": name, "fab": "F", "date": date, "uptime": uptime}],
        "ghg_test_gases": [{"test": name, "gas": gas, "consumed": kg} for gas, kg in used.items()],
        "ghg_readings": [
            {
                "test": name,
                "stack_system": "S",
                "gas": gas,
                "flow": "2400 m3/min",
                "interval": 60,
                "readings": [value] * 8,
            }
            for gas, value in readings.items()
        ],
    }


def loaded(tables, edition="from_2025"):
    """The sheets that hold these pasted tables, by name."""
    return {
        "ghg_factor_sets": [
            {"factor_set": name, "table": name, "edition": edition, "citation": "Test"} for name in tables
        ],
        "ghg_factors": [
            {"factor_set": name, **factor._asdict()}
            for name, text in tables.items()
            for factor in read_pasted(name, text).factors
        ],
    }


def records(*ledgers, year=2025, fab_cells=None, **sheets):
    return snapshot(year=year, ghg_fabs=[fab(**(fab_cells or {}))], ghg_ledgers=list(ledgers), **sheets)


class Fab:
    """One fab, run through the whole engine."""

    def __init__(self, *ledgers, **more):
        self.results = estimate(records(*ledgers, **more))
        self.plant: Plant = self.results.plant
        self.tally = assess(self.plant)

    @property
    def kg(self):
        """By gas; None for one with a failed line."""
        return {
            gas.name: None if any(one.error for one in own.emissions) else own.tonnes * 1000
            for gas, own in self.tally.by(lambda one: one.gas).items()
        }

    def found(self, level):
        return {(one.code, one.field) for one in self.results.findings if one.level == level}

    @property
    def errors(self):
        return " ".join(one.message for one in self.results.findings if one.level == "error")

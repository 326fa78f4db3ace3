"""The example fab with one more material, whose every claimable field holds a value found nowhere else."""

from estimation.snapshot import clean_snapshot
from tests.plants import example_fab

CODE, SOURCE = "ZQX-77", "zqx77-TRACK"
PROPERTIES = ["8.3719", "0.41937", "291.73", "113.79", "17319"]
SECRETS = {
    "identity": [CODE, "Zyntherix", "Obscura", *PROPERTIES],
    "composition": ["Crypturine", "9003-53-6", "37.419", "21.733", "23.917", "71.317", "5.1379", *PROPERTIES],
    "usage": ["48213.7", "7391.3", "2917.9", "1873.1"],
}
# Left out under any claim.
ALSO_SECRET = ["0.0073193", "Hushword"]
GOSSIP = f"Hushword: {CODE}, Zyntherix Ultra by Obscura Chemie, 37.419 % toluene with Crypturine resin, 48213.7 gal"


def planted_fab(*aspects):
    fab = example_fab()
    schedule = {"hours_per_day": 24, "days_per_week": 7, "weeks_per_year": 50}
    schedule |= dict.fromkeys(("dec_feb", "mar_may", "jun_aug", "sep_nov"), 25)
    added = {
        "materials": [
            {
                "material": CODE,
                "name": "Zyntherix Ultra",
                "manufacturer": "Obscura Chemie",
                "density": "8.3719 lb/gal",
                "vapor_pressure": "0.41937",
                "boiling_point": "291.73",
                "molecular_weight": "113.79",
                "heat_content": "17319 Btu/lb",
                "voc_content": "71.317 %",
                "solids": "23.917",
                "property_source": GOSSIP,
                "comment": GOSSIP,
            },
            {"material": "SPENT", "name": "Spent zyntherix-ultra", "density": "8 lb/gal"},
        ],
        "components": [
            {"material": CODE, "substance": "Toluene", "weight": "37.419"},
            {"material": CODE, "substance": "Methanol", "weight": "21.733"},
            {
                "material": CODE,
                "substance": "Crypturine resin",
                "cas": "9003-53-6",
                "weight": "23.917",
                "volatile": "no",
            },
            {"material": "SPENT", "substance": "Toluene", "weight": "5.1379"},
        ],
        "substances": [
            {"substance": "Crypturine resin", "voc": "no", "hap": "no", "volatile": "no", "comment": GOSSIP}
        ],
        "stacks": [
            {
                "stack": "ST-9",
                "height": 50,
                "diameter": 36,
                "temperature": 70,
                "velocity": 45,
                "description": "Takes 48,213.7 gal a year",
            }
        ],
        "sources": [
            {
                "source": SOURCE,
                "equipment_type": "coating_application",
                "description": "Coats with ZYNTHERIX ULTRA",
                "location": "By the Obscura Chemie drums",
                "scc": "31306505",
                "stack": "ST-9",
                "comment": GOSSIP,
                **schedule,
            }
        ],
        "devices": [{"device": "TO-9", "code": "22", "description": "Burns crypturine resin"}],
        "controls": [
            {"source": SOURCE, "device": "TO-9", "pollutant": "VOC", "efficiency": 90},
            {"source": SOURCE, "device": "TO-9", "pollutant": "Crypturine resin", "efficiency": 99},
        ],
        "usage": [
            {
                "source": SOURCE,
                "material": CODE,
                "used": "48213.7",
                "reclaimed": "7391.3",
                "to_waste": "2917.9",
                "waste_composition": "SPENT",
                "unit": "gal",
                "comment": GOSSIP,
            },
            {"source": SOURCE, "material": "EBR", "used": "500 gal", "comment": GOSSIP},
        ],
        "estimates": [
            {
                "source": SOURCE,
                "pollutant": "Ammonia",
                "method": "emission_factor",
                "inputs": {"factor": "0.0073193 lb/gal", "activity": "1873.1 gal", "factor_source": GOSSIP},
            },
            {
                "source": "SOLV-2",
                "pollutant": "Ammonia",
                "method": "direct",
                "inputs": {"emissions": "3 lb", "justification": "Hushword: a tenth of the resist"},
            },
        ],
        "confidential_claims": [{"material": CODE, "covers": one, "justification": GOSSIP} for one in aspects],
    }
    sheets = {sheet: [*fab.records.get(sheet, ()), *added.get(sheet, ())] for sheet in fab.records | added}
    return clean_snapshot(fab.facility, sheets)


def found_in(text, secrets):
    """However a page or a PDF breaks, groups or cases them."""

    def fold(words):
        return "".join(letter for letter in words.casefold() if letter.isalnum() or letter == ".")

    folded = fold(text)
    return [secret for secret in secrets if fold(secret) in folded]

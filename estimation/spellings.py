"""Every unit that a user may type. Typed text is looked up here and never reaches pint, which guesses."""

from typing import NamedTuple


class Spelling(NamedTuple):
    """`definition` is in pint's language. `basis` says what a volume or count is of, where the unit tells."""

    definition: str
    basis: str = ""


DRY_STANDARD = "dry standard"
STANDARD = "standard"
NORMAL = "normal"
ACTUAL = "actual"
DRY = "dry"
WET = "wet"

# Dimensions of our own keep apart what pint would convert: shaft work is not heat input, and a
# share by volume is not a share by weight.
EXTRA_DEFINITIONS = (
    "item = [count]",
    "shaft_horsepower_hour = [shaft_work]",
    "by_volume = [volume_fraction]",
)

_UNITS: dict[Spelling, str] = {
    Spelling("pound"): "lb|lbs|pound|pounds|lbm",
    Spelling("ounce"): "ounce mass|oz wt",
    Spelling("grain"): "gr|grain|grains",
    Spelling("short_ton"): "ton|tons|short ton|short tons|us ton|us tons",
    Spelling("metric_ton"): "tonne|tonnes|metric ton|metric tons|metric tonne|metric tonnes|megagram|megagrams",
    Spelling("kilogram"): "kg|kgs|kilogram|kilograms",
    Spelling("gram"): "g|gram|grams",
    Spelling("milligram"): "milligram|milligrams|milligrm",
    Spelling("microgram"): "ug|microgram|micrograms",
    Spelling("nanogram"): "ng",
    Spelling("gallon"): "gal|gals|gallon|gallons|us gal|us gallon|us gallons",
    Spelling("1000 * gallon"): "kgal",
    Spelling("1e6 * gallon"): "mmgal",
    Spelling("imperial_gallon"): "imperial gal|imperial gallon|imperial gallons|imp gal",
    Spelling("quart"): "qt|quart|quarts",
    Spelling("fluid_ounce"): "fl oz",
    Spelling("42 * gallon"): "oil barrel|oil barrels",
    Spelling("liter"): "l|liter|liters|litre|litres",
    Spelling("milliliter"): "cc|cm3|milliliter|milliliters|millilitre|millilitres",
    Spelling("kiloliter"): "kl|kiloliter|kiloliters|kilolitre|kilolitres",
    Spelling("megaliter"): "megaliter|megaliters|megalitre|megalitres",
    Spelling("meter ** 3"): "m3|cu m|cubic meter|cubic meters|cubic metre|cubic metres",
    Spelling("foot ** 3"): "ft3|cf|cu ft|cuft|cubic foot|cubic feet|cubic ft",
    Spelling("1e6 * foot ** 3"): "mmcf",
    Spelling("yard ** 3"): "yd3|cu yd",
    Spelling("foot ** 3", STANDARD): "scf|wscf|ft3s|standard cubic feet|standard cubic foot",
    Spelling("1e6 * foot ** 3", STANDARD): "mmscf",
    Spelling("meter ** 3", STANDARD): "scm|sm3",
    Spelling("foot ** 3", DRY_STANDARD): "dscf|ft3sd|dry standard cubic feet",
    Spelling("meter ** 3", DRY_STANDARD): "dscm",
    Spelling("meter ** 3", NORMAL): "nm3",
    Spelling("foot ** 3", ACTUAL): "acf|actual cubic feet",
    Spelling("meter ** 3", ACTUAL): "acm|am3",
    Spelling("second"): "s|sec|secs|second|seconds",
    Spelling("minute"): "min|mins|minute|minutes",
    Spelling("hour"): "h|hr|hrs|hour|hours",
    Spelling("day"): "d|day|days",
    Spelling("inch"): "in|inch|inches",
    Spelling("foot"): "ft|foot|feet",
    Spelling("mile"): "mi|mile|miles",
    Spelling("millimeter"): "mm",
    Spelling("centimeter"): "cm",
    Spelling("meter"): "m|meter|meters|metre|metres",
    Spelling("kilometer"): "km",
    Spelling("inch ** 2"): "in2|sq in|square inch|square inches",
    Spelling("foot ** 2"): "ft2|sq ft|sqft|square foot|square feet",
    Spelling("yard ** 2"): "yd2|sq yd",
    Spelling("centimeter ** 2"): "cm2|sq cm",
    Spelling("meter ** 2"): "m2|sq m|square meter|square meters|square metre|square metres",
    Spelling("atmosphere"): "atm|atmosphere|atmospheres",
    Spelling("psi"): "psia|psi",
    Spelling("pascal"): "pa",
    Spelling("hectopascal"): "hpa|mbar",
    Spelling("kilopascal"): "kpa",
    Spelling("bar"): "bar",
    Spelling("torr"): "torr",
    Spelling("millimeter_Hg"): "mmhg|mm hg",
    Spelling("inch_Hg"): "inhg|in hg",
    Spelling("degF"): "f|degf|deg f|°f|° f|fahrenheit|degrees f",
    Spelling("degC"): "c|degc|deg c|°c|° c|celsius|degrees c",
    Spelling("degR"): "r|degr|deg r|°r|° r|rankine",
    Spelling("kelvin"): "k|°k|degk|kelvin",
    Spelling("Btu"): "btu|btus",
    Spelling("1e6 * Btu"): "mmbtu",
    Spelling("therm"): "therm|therms",
    Spelling("kilojoule"): "kj",
    Spelling("megajoule"): "mj",
    Spelling("gigajoule"): "gj",
    Spelling("shaft_horsepower_hour"): "hp-hr|hp hr|bhp-hr|hph",
    Spelling("shaft_horsepower_hour / hour"): "hp|bhp",
    Spelling("shaft_horsepower_hour * kilowatt / horsepower"): "kwh|kw-hr|kw hr",
    Spelling("shaft_horsepower_hour * megawatt / horsepower"): "mwh|mw-hr",
    Spelling("shaft_horsepower_hour * kilowatt / horsepower / hour"): "kw",
    Spelling("ampere * hour"): "amp-hr|a-hr|ah",
    Spelling("mole"): "mol|mole|gmol|g-mol|g-mole",
    Spelling("kilomole"): "kmol|kg-mol|kg-mole|kgmol",
    Spelling("mole * pound / gram"): "lb-mole|lb-mol|lbmol|lbmole|lb mole|lb mol",
    Spelling("item"): "each|ea|unit|units|item|items",
    Spelling("item", "wafer"): "wafer|wafers",
    Spelling("item", "board"): "board|boards",
    Spelling("item", "batch"): "batch|batches",
    Spelling("percent"): "%|percent|pct|wt%|wt %|% wt|weight %|% by weight",
    Spelling("ppm"): "ppmw",
    Spelling("1e-6 * by_volume"): "ppmv|ppm",
    Spelling("1e-6 * by_volume", DRY): "ppmvd|ppmdv|ppmd|ppmv dry",
    Spelling("1e-6 * by_volume", WET): "ppmvw|ppmwv|ppmv wet",
    Spelling("1e-9 * by_volume"): "ppbv|ppb",
    Spelling("1e-9 * by_volume", DRY): "ppbvd|ppbv dry",
    Spelling("1e-9 * by_volume", WET): "ppbvw|ppbv wet",
    Spelling("0.01 * by_volume"): "vol%|vol %|% vol|% by volume",
}
SPELLINGS = {name: spelling for spelling, names in _UNITS.items() for name in names.split("|")}

# A gas is never measured in these. Liters and cubic units may hold either a gas or a liquid.
LIQUID_MEASURES = ("gallon", "quart", "fluid_ounce")

# Here a capital letter is a factor of a billion, or may mean the short ton, so these are matched as typed.
CASE_SENSITIVE = {
    "t": Spelling("metric_ton"),
    "mg": Spelling("milligram"),
    "Mg": Spelling("metric_ton"),
    "mL": Spelling("milliliter"),
    "ml": Spelling("milliliter"),
    "MPa": Spelling("megapascal"),
    "mPa": Spelling("millipascal"),
}

ABBREVIATIONS = {
    "tpy": "ton/yr",
    "tpa": "tonne/yr",
    "pph": "lb/hr",
    "gpm": "gal/min",
    "gph": "gal/hr",
    "gpd": "gal/day",
    "mph": "mi/hr",
    "kph": "km/hr",
    "fps": "ft/s",
    "fpm": "ft/min",
    "scfm": "scf/min",
    "scfh": "scf/hr",
    "wscfm": "scf/min",
    "dscfm": "dscf/min",
    "dscfh": "dscf/hr",
    "dscmm": "dscm/min",
    "acfm": "acf/min",
    "acfs": "acf/s",
    "acfh": "acf/hr",
}

MULTIPLIERS = {
    "1000": 1e3,
    "1,000": 1e3,
    "10^3": 1e3,
    "1e3": 1e3,
    "thousand": 1e3,
    "1000000": 1e6,
    "1,000,000": 1e6,
    "10^6": 1e6,
    "1e6": 1e6,
    "million": 1e6,
}

YEAR = frozenset({"yr", "year", "y", "annum", "a"})

AMBIGUOUS = {
    "t": "tonne or short ton",
    "mt": "metric ton (or tonne), or 1000 ton",
    "mg": "mg for milligrams or tonne for megagrams",
    "ml": "mL for milliliters or megaliter",
    "mpa": "MPa or mPa, with its capitals",
    "mgal": "1000 gal or million gal",
    "mgd": "million gal/day",
    "mlb": "1000 lb or million lb",
    "mcf": "1000 ft3 or million ft3",
    "mscf": "1000 scf or million scf",
    "mbtu": "1000 Btu or MMBtu",
    "cfm": "acfm or scfm (dscfm if it is dry)",
    "cfh": "acf/hr or scf/hr (dscf/hr if it is dry)",
    "bbl": "oil barrel (42 gal), or the amount in gal",
    "barrel": "oil barrel (42 gal), or the amount in gal",
    "oz": "fl oz for a volume, or the mass in lb or g",
    "psig": "the absolute pressure, in psia",
    "barg": "the absolute pressure, in bar",
    "month": "the amount for the whole period, or a rate per hour or per day",
    "mo": "the amount for the whole period, or a rate per hour or per day",
    "week": "the amount for the whole period, or a rate per hour or per day",
    "wk": "the amount for the whole period, or a rate per hour or per day",
    "quarter": "the amount for the whole period, with no “per quarter”",
}

"""Forms B, C and D: sources, what controls them and where they vent."""

from typing import NamedTuple

from estimation.context import US
from estimation.errors import InputError
from estimation.fields import (
    Choice,
    ControlCode,
    Number,
    Percent,
    Quantity,
    Reference,
    Scc,
    SubstanceName,
    Text,
)
from estimation.fields.plain import squash
from estimation.records.common import COMMENT, PROVENANCE, SCHEDULE, modified_after_installed
from estimation.records.declaration import RecordType, Row, key_field
from estimation.substances import means_all_haps


class EquipmentType(NamedTuple):
    """`number` is that of its Forms B and C."""

    title: str
    number: int
    unit_descriptions: tuple[str, ...]


GASEOUS_OPERATION = "gaseous_operation"
CIRCUIT_BOARD = "circuit_board"
CATHODE_RAY_TUBE = "cathode_ray_tube"

# EIIP Volume II, Chapter 6, Appendix A. Form B5 is ours, for what the four printed forms leave out.
EQUIPMENT_TYPES = {
    "solvent_station": EquipmentType("Solvent Stations", 1, ("Solvent Station Hoods",)),
    "wet_chemical_station": EquipmentType("Wet Chemical Stations", 2, ("Wet Chemical Station Hoods",)),
    "coating_application": EquipmentType(
        "Coating/Solvent Application",
        3,
        (
            "Photoresist Developer Negative",
            "Photoresist Maskant Applicator Negative",
            "Photoresist Developer Positive",
            "Photoresist Maskant Applicator Positive",
            "Polyimide Applicator",
            "Polymer Resin Applicator",
            "Solvent/Solvent Mixture Applicator",
            "Spin-On Dopant/Glass Applicator",
        ),
    ),
    GASEOUS_OPERATION: EquipmentType(
        "Gaseous Operations",
        4,
        (
            "Chemical Vapor Deposition, Atmospheric",
            "Chemical Vapor Deposition, Low Pressure",
            "Diffusion Furnace Chambers",
            "Ion Implantation Chambers",
            "Plasma Ashing Chambers",
            "Plasma/Ion Etch Chambers",
            "Siliconizing Reactors",
            "Sputtering Chambers",
        ),
    ),
    "other": EquipmentType("Other Equipment", 5, ("Boiler", "Generator", "Storage Tank", "Wastewater Treatment")),
    # The steps in sections 2.2 and 2.3 of the NPI manual. Forms B6 and B7 are ours too.
    CIRCUIT_BOARD: EquipmentType(
        "Printed Circuit Board Processes",
        6,
        (
            "Lamination",
            "Drilling and Routing",
            "Board Cleaning",
            "Electroless Plating",
            "Imaging and Developing",
            "Etching",
            "Resist Stripping",
            "Electroplating",
            "Solder Coating and Leveling",
            "Board Testing",
            "Assembly and Soldering",
            "Flux Removal",
        ),
    ),
    CATHODE_RAY_TUBE: EquipmentType(
        "Cathode Ray Tube Processes",
        7,
        (
            "Panel and Shadow Mask Preparation",
            "Carbon and Phosphor Screening",
            "Lacquer and Aluminum Coating",
            "Electron Shield Installation",
            "Funnel Preparation and Frit Sealing",
            "Electron Gun Installation",
            "Tube Finishing",
            "Tube Salvage",
        ),
    ),
}

SEASONS = {"dec_feb": "Dec-Feb", "mar_may": "Mar-May", "jun_aug": "Jun-Aug", "sep_nov": "Sep-Nov"}


def _names_a_pollutant(row: Row) -> None:
    name = row.text("pollutant")
    if means_all_haps(name) or squash(name) in ("all", "acid", "acids"):
        raise InputError("The only class that a device can control is VOC. Add a row for each substance.", "pollutant")


STACKS = RecordType(
    "stacks",
    "Stack",
    "Stacks",
    help="Where exhaust leaves the plant. A source with no stack emits as a fugitive source.",
    form="D",
    identity=("stack",),
    keyed=True,
    fields=(
        key_field("stack", "Stack ID", "ST-1"),
        Quantity("height", "Release height", ("ft",), bare="ft", bare_metric="m", example="18 m or 60 ft"),
        Quantity("diameter", "Diameter", ("in",), bare="in", bare_metric="m", positive=True, example="0.9 m or 36 in"),
        Quantity(
            "temperature",
            "Gas temperature",
            ("degF",),
            bare="°F",
            bare_metric="°C",
            minimum=None,
            example="21 °C or 70 °F",
        ),
        Quantity("velocity", "Gas velocity", ("ft/s",), bare="ft/s", bare_metric="m/s", example="14 m/s or 45 ft/s"),
        Quantity("flow", "Gas flow rate", ("dscf/hr",), bare="dscf/hr", bare_metric="dscm/hr", example="790,000"),
        Percent("moisture", "Moisture by volume", maximum=99),
        Text("description", "Description"),
        COMMENT,
    ),
    columns=("stack", "height", "diameter", "temperature", "velocity", "flow"),
    position=20,
)

SOURCES = RecordType(
    "sources",
    "Source",
    "Sources",
    help="A tool, or a group of like tools, that uses materials or emits.",
    form="B",
    identity=("source",),
    keyed=True,
    full_page=True,
    fields=(
        key_field("source", "Source ID", "SOLV-1"),
        Choice(
            "equipment_type",
            "Equipment type",
            {name: kind.title for name, kind in EQUIPMENT_TYPES.items()},
            required=True,
        ),
        Text("description", "Unit description", lookup="unit_descriptions", help="Pick one, or describe another."),
        Scc("scc", "SCC", example="3-13-065-01", help="Search by code or by words.", programmes=(US,)),
        Text("location", "Location", example="Bay 1"),
        Number("units", "Number of units", whole=True, help="Usage and area are for all the units together."),
        Quantity("surface_area", "Surface area", ("ft2",), bare="ft2", bare_metric="m2"),
        *PROVENANCE,
        *SCHEDULE,
        *(Percent(name, label, example="25", group="Typical share of annual usage") for name, label in SEASONS.items()),
        Reference("stack", "Stack", "stacks", group="Exhaust", help="It takes whatever is not shared to other stacks."),
        Percent(
            "capture",
            "Capture efficiency",
            default="100",
            default_source="All is captured unless the source says otherwise",
            group="Exhaust",
            help="What the hoods miss is fugitive and is not controlled.",
        ),
        COMMENT,
    ),
    columns=("source", "equipment_type", "description", "scc", "location", "stack"),
    rules=(modified_after_installed,),
    position=21,
)

DEVICES = RecordType(
    "devices",
    "Control device",
    "Control devices",
    help="Scrubbers, oxidizers and point-of-use units. Assign each to the sources that it serves.",
    form="C",
    identity=("device",),
    keyed=True,
    fields=(
        key_field("device", "Device number", "TO-1"),
        ControlCode("code", "Device type", example="141", help="Search by code or by words."),
        Text("description", "Description"),
        *PROVENANCE,
        *SCHEDULE,
        COMMENT,
    ),
    columns=("device", "code", "description", "manufacturer", "installed"),
    rules=(modified_after_installed,),
    position=30,
)

CONTROLS = RecordType(
    "controls",
    "Control",
    "Controls",
    help="Devices with the same stage number share the flow side by side; stages follow one another in series.",
    form="C",
    identity=("source", "stage", "device", "pollutant"),
    parent="source",
    fields=(
        Reference("source", "Source", "sources", required=True),
        Number("stage", "Stage", whole=True, minimum=1, maximum=99, default="1"),
        Reference("device", "Device", "devices", required=True),
        Percent("flow", "Flow", default="100", help="The device's share of the stage, once for all its pollutants."),
        SubstanceName(
            "pollutant",
            "Pollutant controlled",
            required=True,
            example="VOC",
            help="VOC, or one substance. A named substance overrides VOC on the same device.",
        ),
        Percent("efficiency", "Control efficiency", required=True, example="97"),
        Percent("uptime", "Uptime", help="Blank is the device's scheduled hours over the source's."),
        COMMENT,
    ),
    columns=("source", "stage", "device", "flow", "pollutant", "efficiency", "uptime"),
    rules=(_names_a_pollutant,),
    position=41,
)

VENTS = RecordType(
    "vents",
    "Stack share",
    "Stack shares",
    help="Only for a source that vents to more than one stack. The source's own stack takes the rest.",
    form="D",
    identity=("source", "stack"),
    parent="source",
    fields=(
        Reference("source", "Source", "sources", required=True),
        Reference("stack", "Stack", "stacks", required=True),
        Percent("share", "Share of the exhaust", required=True, positive=True, example="40"),
    ),
    columns=("source", "stack", "share"),
    position=43,
)

RECORD_TYPES = (STACKS, SOURCES, DEVICES, CONTROLS, VENTS)

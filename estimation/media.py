"""Where a release goes. Totals are kept by medium, so a transfer is never added to an emission."""

AIR = "air"
WATER = "water"
LAND = "land"
TRANSFER = "transfer"

MEDIA = {
    AIR: "Air",
    WATER: "Water",
    LAND: "Land",
    TRANSFER: "Transfer off site",
    "incineration": "Transfer to incineration",
    "landfill": "Transfer to landfill",
    "undivided": "Water, incineration or landfill (undivided)",
}
EMISSION_MEDIA = (AIR, WATER, LAND)

"""Where a release goes. Totals are kept by medium, so a transfer is never added to an emission."""

AIR = "air"
WATER = "water"
LAND = "land"
TRANSFER = "transfer"
INCINERATION = "incineration"
LANDFILL = "landfill"
# Which of the two is not known, but it is a transfer either way.
INCINERATION_OR_LANDFILL = "incineration_or_landfill"
# It may be an emission or a transfer, so it counts as neither.
UNDIVIDED = "undivided"

MEDIA = {
    AIR: "Air",
    WATER: "Water",
    LAND: "Land",
    TRANSFER: "Transfer off site",
    INCINERATION: "Transfer to incineration",
    LANDFILL: "Transfer to landfill",
    INCINERATION_OR_LANDFILL: "Transfer to incineration or landfill",
    UNDIVIDED: "Water, incineration or landfill (undivided)",
}
TRANSFER_MEDIA = (TRANSFER, INCINERATION, LANDFILL, INCINERATION_OR_LANDFILL)

"""Where a mass comes from, and where it ends up."""

from estimation import media
from estimation.media import LAND, MEDIA, TRANSFER_MEDIA, WATER

USED = "used"
PRODUCED = "produced"
FORMED = "formed"
LOST_APART = "lost_apart"
ORIGINS = {
    USED: "Used",
    PRODUCED: "Produced or handled otherwise",
    FORMED: "Formed by neutralization",
    LOST_APART: "Spilled or leaked, outside the usage rows",
}

STACK = "air_stack"
FUGITIVE = "air_fugitive"
EMISSIONS = {STACK: "Air, from a stack", FUGITIVE: "Air, fugitive", WATER: "Water", LAND: "Land"}
TRANSFERS = {medium: MEDIA[medium] for medium in TRANSFER_MEDIA}
UNDIVIDED = media.UNDIVIDED

PRODUCT = "product"
RECYCLED = "recycled"
WASTE = "waste"
LEFT_PROCESS = "left_process"
RECOVERED = "recovered"
CONTROLLED = "controlled"
DESTROYED = "destroyed"
WASTEWATER = "wastewater"
TREATED = "treated"
DESTINATIONS = {
    PRODUCT: "In product",
    RECYCLED: "Reclaimed or recycled",
    WASTE: "Waste sent off site",
    LEFT_PROCESS: "Product, recycling or waste (undivided)",
    RECOVERED: "Recovered from spills",
    CONTROLLED: "Destroyed or caught by air controls",
    DESTROYED: "Neutralized or biodegraded",
    WASTEWATER: "In wastewater, with no estimate",
    TREATED: "In sludge, with no estimate",
    **EMISSIONS,
    **TRANSFERS,
    UNDIVIDED: MEDIA[UNDIVIDED],
}

from estimation.uncertainty.records import PLANNING, RANGES
from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem(PLANNING, "Add a range", "range-pick", 72),)
ADD_PAGES = ((RANGES.sheet, "range-pick"),)

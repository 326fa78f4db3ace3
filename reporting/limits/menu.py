from estimation.limits.records import SECTION
from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem(SECTION, "Compliance", "compliance", 140),)

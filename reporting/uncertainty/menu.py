from estimation.uncertainty.records import PLANNING
from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem(PLANNING, "Uncertainty", "uncertainty", 70),)

from estimation.uncertainty.records import PLANNING
from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem(PLANNING, "Add a range", "range-pick", 72),)

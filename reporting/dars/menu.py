from estimation.context import US
from inventory.navigation import RESULTS, MenuItem

INVENTORY_MENU = (MenuItem(RESULTS, "DARS scores", "dars", 55, programmes=(US,)),)
SELDOM_USED = ("dars_adjustments", "dars")

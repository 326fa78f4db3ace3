from estimation.site_factors.fields import SECTION
from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem(SECTION, "Compliance", "compliance", 140),)

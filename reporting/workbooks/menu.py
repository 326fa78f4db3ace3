from inventory.navigation import RESULTS, MenuItem

INVENTORY_MENU = (MenuItem(RESULTS, "Audit workbook", "audit", 53),)
SELDOM_USED = ("audit",)

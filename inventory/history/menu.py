from inventory.navigation import RESULTS, MenuItem

INVENTORY_MENU = (MenuItem(RESULTS, "History", "history", 52),)

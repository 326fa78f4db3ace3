from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem("Data quality", "DARS scores", "dars", 55),)

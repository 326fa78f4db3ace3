from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem("Submit", "Checks", "checks", 60),)

from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem("", "Dashboard", "inventory-dashboard", 1),)

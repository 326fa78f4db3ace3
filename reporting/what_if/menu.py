from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem("Planning", "What-if", "scenarios", 75),)

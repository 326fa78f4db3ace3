from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem("Submit", "Submission", "submit", 62),)

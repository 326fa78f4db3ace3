from estimation.records.declaration import DATA_ENTRY
from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem(DATA_ENTRY, "Import and export", "spreadsheets", 49),)

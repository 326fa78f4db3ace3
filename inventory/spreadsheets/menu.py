from estimation.records.declaration import DATA_ENTRY
from inventory.navigation import MenuItem, SiteItem

INVENTORY_MENU = (MenuItem(DATA_ENTRY, "Import and export", "spreadsheets", 49),)
SITE_MENU = (SiteItem("Import a workbook", "import-new", 10),)

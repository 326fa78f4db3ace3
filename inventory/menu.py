from estimation.records.declaration import DATA_ENTRY
from inventory.navigation import MenuItem, SiteItem

INVENTORY_MENU = (MenuItem(DATA_ENTRY, "Facility", "form-a", 1, badge="A"),)
SITE_MENU = (
    SiteItem("Facilities", "home", 0),
    SiteItem("Calculators", "calculators", 50),
    SiteItem("API", "api:docs", 90),
)
SELDOM_USED = ("components", "vents", "substances")

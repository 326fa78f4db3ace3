from estimation.context import US
from estimation.ghg.rule import SECTION
from inventory.navigation import MenuItem, SiteItem

INVENTORY_MENU = (MenuItem(SECTION, "Tables of the rule", "ghg-tables", 240, programmes=(US,)),)
SITE_MENU = (SiteItem("Subpart I tables", "ghg-library", 70, lambda user: getattr(user, "is_administrator", False)),)
SELDOM_USED = (
    "ghg_containers",
    "ghg_processes",
    "ghg_connections",
    "ghg_test_gases",
    "ghg_readings",
    "ghg_factor_sets",
    "ghg_factors",
    "ghg_gwps",
)

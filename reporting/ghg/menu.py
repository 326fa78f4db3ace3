from estimation.context import US
from estimation.ghg.rule import SECTION
from inventory.navigation import MenuItem

INVENTORY_MENU = (
    MenuItem(SECTION, "Summary", "ghg", 200, programmes=(US,)),
    MenuItem(SECTION, "Subpart I report", "ghg-report", 201, programmes=(US,)),
)

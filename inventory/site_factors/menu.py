from estimation.context import US
from estimation.site_factors.fields import SECTION
from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem(SECTION, "Example library", "example-factors", 111, programmes=(US,)),)
SELDOM_USED = ("wafer_use", "tool_test_runs", "material_uses")

from estimation.context import AUSTRALIA
from inventory.navigation import RESULTS, MenuItem

INVENTORY_MENU = (
    MenuItem(RESULTS, "NPI report", "npi-report", 330, programmes=(AUSTRALIA,)),
    MenuItem(RESULTS, "Closure", "closure", 331),
)
SELDOM_USED = ("leak_survey", "other_usage", "npi_substances", "closure")

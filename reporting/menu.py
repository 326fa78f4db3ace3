from inventory.navigation import RESULTS, MenuItem

INVENTORY_MENU = (
    MenuItem("", "Overview", "overview", 0),
    MenuItem(RESULTS, "Emission results", "results", 50, badge="F"),
    MenuItem(RESULTS, "Printed forms", "forms", 51),
)

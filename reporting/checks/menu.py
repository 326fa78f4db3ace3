from inventory.navigation import RESULTS, MenuItem

INVENTORY_MENU = (
    MenuItem("Submit", "Checks", "checks", 60),
    MenuItem(RESULTS, "History of explanations", "explanation-history", 53),
)
SELDOM_USED = ("tested_rates", "explanation-history")

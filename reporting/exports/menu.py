from estimation.context import US
from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem("Submit", "CERS and FF10 exports", "exports", 68, programmes=(US,)),)
SELDOM_USED = ("exports",)

from estimation.context import US
from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem("Data quality", "DARS scores", "dars", 55, programmes=(US,)),)

from estimation.confidential.claims import SUBMIT
from inventory.navigation import MenuItem

INVENTORY_MENU = (MenuItem(SUBMIT, "Public copy", "confidentiality", 63),)
SELDOM_USED = ("confidential_claims", "confidentiality")

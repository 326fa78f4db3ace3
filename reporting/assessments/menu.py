from estimation.photoresist.records import SECTION
from inventory.navigation import MenuItem, SiteItem

INVENTORY_MENU = (MenuItem(SECTION, "Photoresist releases", "photoresist-releases", 410),)
SITE_MENU = (SiteItem("Photoresist assessments", "assessments", 40),)

from inventory.navigation import SiteItem

SITE_MENU = (
    SiteItem("Review", "review", 10, lambda user: user.posts.exists(), is_start=True),
    SiteItem("Agencies", "agencies", 11, lambda user: user.is_administrator),
)

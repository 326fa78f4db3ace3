from tests.access.walk import edits, inventory

ROUTES = {"checks": edits(inventory(), "post")}

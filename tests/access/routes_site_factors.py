from tests.access.walk import EDITORS, Route, edits, inventory, reads


def prepare(world):
    world.tool_test = world.site.add(world.inventory, "tool_tests", test="T", precursor="Methanol")
    world.site.add(world.inventory, "tool_test_runs", test="T", step="1", used="2 lb", emitted="1 lb")


tool_test = inventory(lambda world: world.tool_test.pk)
adoption = {"body": lambda world: {"includes_controls": "no"}}
ROUTES = {
    "tool-test-adopt": Route({"post": EDITORS}, tool_test, **adoption),
    "api:tool-test-factor": edits(tool_test, "post", **adoption),
    **{f"{api}example-factors": edits(inventory(), "post") for api in ("", "api:")},
    **{f"{api}compliance": reads(inventory()) for api in ("", "api:")},
    **{f"{api}compliance-file": reads(inventory("xlsx")) for api in ("", "api:")},
    **{f"{api}compliance-carry": Route({"post": EDITORS}, inventory()) for api in ("", "api:")},
}

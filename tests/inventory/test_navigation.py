import pytest

from inventory.navigation import inventory_menu


@pytest.mark.parametrize("programme", ["us", "au"])
def test_the_menu_leads_with_the_main_job_and_folds_the_rest(site, programme):
    menu = inventory_menu(site.empty(programme=programme), "/")
    assert [section.title for section in menu if section.is_open] == ["", "Data entry", "Results", "Submit"]
    assert [link.title for link in menu[3].usual] == ["Checks", "Submission"]
    assert all(len(section.links) > 1 for section in menu)


def test_the_folds_around_the_current_page_are_open(site):
    inventory = site.empty()
    menu = inventory_menu(inventory, f"/inventories/{inventory.pk}/records/ghg_gwps/")
    assert [section.title for section in menu if section.is_more_open and section.is_open] == ["Greenhouse gases"]


def test_the_library_of_an_american_permit_is_not_offered_in_australia(site):
    menu = inventory_menu(site.empty(programme="au"), "/")
    assert "Example library" not in [link.title for section in menu for link in section.links]

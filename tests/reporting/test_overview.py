from django.urls import reverse

from reporting.overview.steps import next_step, steps_of
from tests.facilities import PASSWORD, pdf_pages
from tests.submissions import as_user, small_plant, submitted


def test_the_overview_leads_from_nothing_to_form_f(site):
    inventory = site.empty()

    def next_action():
        step = next_step(steps_of(inventory))
        return step and step.action

    assert next_action() == "Open Form A"
    place = {"state": "AZ", "county": "Maricopa", "latitude": "unknown", "longitude": "unknown"}
    inventory = site.empty(2024, naics="334413", contact_email="air@example.com", **place)
    assert next_action() == "Add a material"
    site.add(inventory, "materials", material="IPA")
    assert steps_of(inventory)[1].gaps == ["No components or VOC content: IPA"]
    site.add(inventory, "components", material="IPA", substance="IPA", weight="100")
    assert next_action() == "Add a source"
    site.add(
        inventory, "sources", source="S", equipment_type="other", hours_per_day=8, days_per_week=5, weeks_per_year=50
    )
    assert next_action() == "Enter usage"
    site.add(inventory, "usage", source="S", material="IPA", used="10 lb")
    assert next_action() == "Estimate"
    site.estimate(inventory)
    assert next(step for step in steps_of(inventory) if "Form F" in step.title).state == "done"


def test_a_total_with_no_figure_is_not_shown_as_zero(site, pages):
    inventory = site.load(small_plant(used="unknown"))
    site.estimate(inventory)
    page = pages.get(inventory.get_absolute_url()).text
    assert ("No figure" in page, "<strong>0 " in page) == (True, False)


def test_form_a_is_asked_for_what_the_checks_need_and_the_last_step_is_always_there(site):
    first, *_, last = steps_of(site.empty())
    assert first.gaps == ["Still blank: NAICS code, state, county, latitude, longitude, a contact."]
    assert (last.title, last.action) == ("Certify and submit", "Choose an agency")


def test_once_submitted_nothing_is_next_and_the_reviewer_is_offered_only_forms_with_something_on_them(site, client):
    inventory = site.load(small_plant(devices=[{"device": "TO", "code": "20"}, {"device": "SPARE", "code": "20"}]))
    assert next_step(steps_of(inventory)).action == "Assign controls"
    version, reviewer = submitted(site, inventory)
    inventory.refresh_from_db()
    assert next_step(steps_of(inventory)) is None
    forms = as_user(reviewer).get(version.get_absolute_url()).context["forms"]
    assert [form.id for form in forms] == [*"abcdef", "dars", "closure"]
    public = as_user(reviewer).get(f"{version.get_absolute_url()}public-copy.pdf").content
    assert all("Public copy" in page for page in pdf_pages(public))
    assert client.post(reverse("sign-in"), {"username": reviewer.email, "password": PASSWORD}).url == "/review/"

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from inventory.lookups import search
from inventory.materials import services


def upload(api, fab, name, content=b"<script>alert(1)</script>"):
    sent = {"material": "IPA", "file": SimpleUploadedFile(name, content, "text/html")}
    return api.post(f"/api/v1/inventories/{fab.pk}/attachments/", sent, format="multipart")


def test_an_attachment_comes_back_whole_and_only_as_a_download(api, site, fab):
    run = site.estimate(fab)
    made = upload(api, fab, 'fiche "sécurité".pdf').json()
    response = api.get(f"/api/v1/inventories/{fab.pk}/attachments/{made['id']}/content/", HTTP_ACCEPT="application/pdf")
    assert (made["material"], response.content) == ("IPA", b"<script>alert(1)</script>")
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"].startswith("attachment;")
    assert not run.is_stale


def test_an_attachment_of_the_wrong_kind_or_size_is_refused(api, fab, monkeypatch):
    assert ".pdf" in upload(api, fab, "sheet.html").json()["errors"]["file"][0]
    monkeypatch.setattr(services, "LARGEST_ATTACHMENT_MB", 1)
    assert "over 1 MB" in upload(api, fab, "sheet.pdf", b"x" * (2**20 + 1)).json()["errors"]["file"][0]


def test_only_the_chosen_properties_are_taken_and_their_source_is_kept(api, fab):
    base = f"/api/v1/inventories/{fab.pk}"
    assert "check digit" in api.post(f"{base}/property-lookups/", {"material": "MEOH", "cas": "67-56-2"}).text
    lookup = api.post(f"{base}/property-lookups/", {"material": "MEOH", "cas": "67561"}).json()
    api.post(f"{base}/property-lookups/{lookup['id']}/adopt/", {"properties": ["molecular_weight", "antoine_a"]})
    methanol = api.get(f"{base}/materials/", {"material": "MEOH"}).json()["results"][0]
    assert methanol["molecular_weight"].startswith("32.0")  # EIIP Example 6.5-4
    assert methanol["density"] == "6.6 lb/gal"
    assert all(methanol[f"antoine_{part}"] for part in ("b", "c", "log", "pressure_unit", "temperature_unit"))
    assert methanol["property_source"].startswith("Molecular weight of 67-56-1")


@pytest.mark.parametrize(
    ("name", "query", "best"),
    [
        ("sccs", "31306505", "3-13-065-05"),
        ("sccs", "3-13-065-05", "3-13-065-05"),
        ("sccs", "photoresist", "3-13-065-05"),
        ("control_measures", "099", "99"),
        ("control_measures", "141", "141"),
        ("control_measures", "RTO", "319"),
        ("sccs", "resist", "3-13-065-05"),
        ("substances", "ipa", "Isopropyl alcohol"),
        ("substances", "HF", "Hydrogen fluoride"),
        ("substances", "108656", "Propylene glycol monomethyl ether acetate"),
        ("unit_descriptions", "implant", "Ion Implantation Chambers"),
    ],
)
def test_a_search_puts_the_right_match_first(db, name, query, best):
    assert search(name, query)[0].value == best


def test_a_search_does_not_run_from_the_middle_of_one_word_into_the_next(db):
    assert search("control_measures", "lerto") == []  # Boiler to Burn Waste Gas
    assert "133" in [one.value for one in search("control_measures", "thermaloxidizer")]


def test_an_agency_list_is_loaded_whole_or_not_at_all(db, tmp_path):
    file = tmp_path / "sccs.csv"
    file.write_text("SCC,Level1,Level2\n9-99-999-99,Invented,Glassblowing\n12,Too,Short\n")
    with pytest.raises(CommandError, match=r"Row 3.*not an SCC"):
        call_command("load_codes", "sccs", file)
    assert search("sccs", "glassblowing") == []
    file.write_text("SCC,Level1,Level2,last_inventory_year\n9-99-999-99,Invented,Glassblowing,2010\n")
    call_command("load_codes", "sccs", file)
    assert search("sccs", "glassblowing")[0][:2] == ("9-99-999-99", "Invented: Glassblowing (retired after 2010)")

import re
from pathlib import Path

from estimation import catalog
from estimation.methods.reference import method_reference

DOCS = Path(__file__).parents[2] / "docs"


def test_the_page_of_methods_is_up_to_date():
    is_current = (DOCS / "methods.md").read_text(encoding="utf-8") == method_reference()
    assert is_current, "Run: fabledger methods > docs/methods.md"


def test_every_published_method_is_in_the_map_of_the_publications():
    named = set(re.findall(r"`(\w+)`", (DOCS / "publications.md").read_text(encoding="utf-8")))
    assert set(catalog.methods()) - named == {"direct"}

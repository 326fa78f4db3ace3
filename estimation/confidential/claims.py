"""A claim is a record, so it is in the snapshot and is certified with the rest."""

from collections.abc import Iterable
from typing import NamedTuple

from estimation.fields import Cells, Choice, Reference, Text
from estimation.records.declaration import RecordType

IDENTITY, COMPOSITION, USAGE = "identity", "composition", "usage"
SUBMIT = "Submit"

MATERIAL = Reference("material", "Material", "materials", required=True)
COVERS = Choice(
    "covers",
    "Covers",
    {IDENTITY: "Identity", COMPOSITION: "Composition", USAGE: "Usage"},
    required=True,
    help="Identity is its code, name and maker. Composition is what it holds. Usage is the amounts. Claim each apart.",
)

CLAIMS = RecordType(
    "confidential_claims",
    "Confidentiality claim",
    "Confidentiality claims",
    help="What the public copy leaves out. The agency still sees everything, and emissions are never withheld.",
    identity=("material", "covers"),
    parent="material",
    full_page=True,
    fields=(
        MATERIAL,
        COVERS,
        Text(
            "justification",
            "Justification",
            required=True,
            multiline=True,
            max_length=4000,
            help="The harm that disclosure would do, and how you keep it secret. It is not in the public copy.",
        ),
    ),
    columns=("material", "covers", "justification"),
    section=SUBMIT,
    position=61,
)

RECORD_TYPES = (CLAIMS,)


class Claim(NamedTuple):
    material: str
    covers: str

    @property
    def label(self) -> str:
        return CLAIMS.label(self._asdict())


def claims_in(records: Iterable[Cells]) -> dict[Claim, str]:
    """Each claim with its justification. One that was entered twice is one claim."""
    claims: dict[Claim, str] = {}
    for cells in records:
        claim = Claim(cells["material"], cells["covers"])
        claims[claim] = f"{claims.get(claim, '')}\n{cells['justification']}".strip()
    return claims

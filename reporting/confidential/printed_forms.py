"""The claims as a page of the packet, so that whoever holds the packet knows that it is not for publication."""

from estimation.confidential.claims import CLAIMS, COVERS, claims_in
from reporting.documents.blocks import Column, Paragraph, Section, Table
from reporting.printed.registry import PrintedForm
from reporting.printed.sources import FormData

_NOTICE = "These forms hold information that the facility claims as confidential. Hand out the public copy instead."


def _claims(data: FormData) -> list[Section]:
    claims = claims_in(data.plant.snapshot.records.get(CLAIMS.sheet, ()))
    table = Table([Column("Material"), Column("Covers"), Column("Justification", 5)])
    table.rows += [[claim.material, COVERS.display(claim.covers), text] for claim, text in claims.items()]
    return [Section("CONFIDENTIALITY CLAIMS", [Paragraph(_NOTICE, "warning"), table])] if claims else []


PRINTED_FORMS = (PrintedForm("claims", CLAIMS.plural, _claims, 7, is_often_empty=True),)

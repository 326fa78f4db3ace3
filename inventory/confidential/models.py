from estimation.confidential.claims import CLAIMS
from inventory.records.storage import Record, stores


@stores(CLAIMS)
class ConfidentialClaim(Record):
    pass

"""A facility's own choices for its photoresist usage."""

from estimation.errors import MissingInputError
from estimation.fields import Choice, Reference
from estimation.media import TRANSFER
from estimation.methods.worksheet import Worksheet
from estimation.photoresist.points import DESTINATIONS, LOSS_FIELDS, MEDIUM_FIELDS, SHIPPED_IN, losses_of
from estimation.records.common import COMMENT
from estimation.records.declaration import RecordType, Row
from estimation.screening.tables import ESD

SECTION = "Photoresist"
REUSED = "reused"

RECLAIMED_MEDIUM = Choice(
    "reclaimed_medium",
    "Solids in reclaimed resist go to",
    DESTINATIONS | {REUSED: "Reuse on site, which is no release"},
    default=TRANSFER,
    default_source=f"{ESD}, section 5.6: an off-site reclaimer",
    group=MEDIUM_FIELDS[0].group,
)


def _losses_work(row: Row) -> None:
    try:
        losses_of(Worksheet(row.fields, row.cells, row.context))
    except MissingInputError:
        return  # "unknown" may be saved. The lines that need it fail.


SETTINGS = RecordType(
    "photoresist_settings",
    "Photoresist setting",
    "Photoresist settings",
    help="Where the solids of a photoresist go, for usage rows whose method is Photoresist. "
    "Without a setting, the OECD scenario's defaults apply.",
    identity=("source", "material"),
    parent="source",
    full_page=True,
    fields=(
        Reference("source", "Source", "sources", required=True),
        Reference(
            "material",
            "Material",
            "materials",
            help="Blank covers all of the source's photoresists, and fills the blanks of a setting that names one.",
        ),
        SHIPPED_IN,
        *LOSS_FIELDS,
        *MEDIUM_FIELDS,
        RECLAIMED_MEDIUM,
        COMMENT,
    ),
    columns=("source", "material", "on_wafer", "container_medium", "equipment_medium"),
    rules=(_losses_work,),
    section=SECTION,
    position=400,
)

RECORD_TYPES = (SETTINGS,)

import inventory.models  # noqa: F401 - the tables that these refer to must be defined first
from estimation.npi.records import NPI_SUBSTANCES, OTHER_USAGE
from estimation.npi.survey import LEAK_SURVEY
from inventory.records.storage import Record, stores


@stores(LEAK_SURVEY)
class LeakSurveyRow(Record):
    pass


@stores(OTHER_USAGE)
class OtherUsage(Record):
    pass


@stores(NPI_SUBSTANCES)
class NpiSubstance(Record):
    pass

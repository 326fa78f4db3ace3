from estimation.photoresist.records import SETTINGS
from inventory.records.storage import Record, stores


@stores(SETTINGS)
class PhotoresistSetting(Record):
    pass

from django.apps import AppConfig


class NpiRecordsConfig(AppConfig):
    name = "inventory.npi"
    label = "npi_records"

from django.apps import AppConfig


class NpiReportsConfig(AppConfig):
    name = "reporting.npi"
    label = "npi_reports"

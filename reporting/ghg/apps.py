from django.apps import AppConfig


class GhgReportConfig(AppConfig):
    name = "reporting.ghg"
    label = "ghg_report"

from django.apps import AppConfig


class WorkbooksConfig(AppConfig):
    name = "reporting.workbooks"
    label = "workbooks"

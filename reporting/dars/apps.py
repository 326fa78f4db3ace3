from django.apps import AppConfig


class DarsConfig(AppConfig):
    name = "reporting.dars"
    label = "dars"

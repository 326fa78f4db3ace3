from django.apps import AppConfig


class KeptConfig(AppConfig):
    name = "reporting.kept"
    label = "kept"

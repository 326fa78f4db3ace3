from django.apps import AppConfig


class UncertaintyConfig(AppConfig):
    name = "reporting.uncertainty"
    label = "uncertainty"

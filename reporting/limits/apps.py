from django.apps import AppConfig


class LimitsConfig(AppConfig):
    name = "reporting.limits"
    label = "limits"

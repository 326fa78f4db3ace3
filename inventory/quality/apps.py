from django.apps import AppConfig


class QualityConfig(AppConfig):
    name = "inventory.quality"
    label = "quality"

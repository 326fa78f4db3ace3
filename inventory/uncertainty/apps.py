from django.apps import AppConfig


class RangesConfig(AppConfig):
    name = "inventory.uncertainty"
    label = "ranges"

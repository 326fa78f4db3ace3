from django.apps import AppConfig


class GhgConfig(AppConfig):
    name = "inventory.ghg"
    label = "ghg"

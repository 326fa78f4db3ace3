from django.apps import AppConfig


class NextYearConfig(AppConfig):
    name = "inventory.next_year"
    label = "next_year"

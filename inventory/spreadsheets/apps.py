from django.apps import AppConfig


class SpreadsheetsConfig(AppConfig):
    name = "inventory.spreadsheets"
    label = "spreadsheets"

from django.apps import AppConfig


class ClaimsConfig(AppConfig):
    name = "inventory.confidential"
    label = "claims"

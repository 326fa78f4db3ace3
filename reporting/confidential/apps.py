from django.apps import AppConfig


class PublicCopyConfig(AppConfig):
    name = "reporting.confidential"
    label = "public_copy"

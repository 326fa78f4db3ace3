from django.apps import AppConfig


class SiteFactorsConfig(AppConfig):
    name = "inventory.site_factors"
    label = "site_factors"

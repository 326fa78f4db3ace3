from django.apps import AppConfig


class SiteFactorReportConfig(AppConfig):
    name = "reporting.site_factors"
    label = "site_factor_report"

from django.apps import AppConfig


class AgencySecurityConfig(AppConfig):
    name = "reporting.security"
    label = "agency_security"

from django.apps import AppConfig


class AssessmentsConfig(AppConfig):
    name = "reporting.assessments"
    label = "assessments"

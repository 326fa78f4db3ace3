from django.apps import AppConfig


class SubmissionsConfig(AppConfig):
    name = "reporting.submissions"
    label = "submissions"

from django.apps import AppConfig


class WhatIfConfig(AppConfig):
    name = "reporting.what_if"
    label = "what_if"

from django.apps import AppConfig


class PhotoresistConfig(AppConfig):
    name = "inventory.photoresist"
    label = "photoresist"

from django.urls import path

from inventory.api.base import UNDER_INVENTORY
from reporting.checks import views

urlpatterns = [path(f"{UNDER_INVENTORY}/checks/", views.checks, name="checks")]

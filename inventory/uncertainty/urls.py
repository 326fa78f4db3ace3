from django.urls import path

from inventory.api.base import UNDER_INVENTORY
from inventory.uncertainty import views

urlpatterns = [path(f"{UNDER_INVENTORY}/add-range/", views.pick, name="range-pick")]

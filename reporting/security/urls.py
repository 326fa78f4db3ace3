from django.urls import path

from reporting.security import api, views

urlpatterns = [path("agencies/<int:pk>/second-factor/", views.second_factor_rule, name="agency-second-factor")]
api_urlpatterns = [
    path("agencies/<int:agency_id>/second-factor/", api.SecondFactorRule.as_view(), name="agency-second-factor")
]

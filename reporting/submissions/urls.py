from django.urls import path

from reporting.submissions import views

urlpatterns = [path("submissions/<int:pk>/", views.submission, name="submission")]

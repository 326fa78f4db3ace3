from django.urls import include, path

from inventory.api.base import router
from reporting.review import agency_api, agency_views, api, thread_views, views

_AGENCY = "agencies/<int:agency_id>"
_SUBMISSION = "submissions/<int:submission_id>"

_agency_pages = [
    path("", views.agency, name="agency"),
    path("remind/", views.remind, name="agency-remind"),
    path("totals/", views.totals, name="agency-totals"),
    path("totals.csv", views.totals, {"as_file": True}, name="agency-totals-file"),
    path("settings/", agency_views.settings, name="agency-settings"),
    path("first-administrator/", agency_views.invite_first, name="agency-invite-first"),
    path("staff/<int:staff_id>/", agency_views.staff, name="agency-staff"),
    path("invitations/<int:entry_id>/withdraw/", agency_views.withdraw, name="agency-invitation-withdraw"),
    path("requests/<int:request_id>/", agency_views.answer, name="agency-request"),
    path("facilities/<int:entry_id>/remove/", agency_views.release, name="agency-release"),
    path("due-dates/<int:entry_id>/delete/", agency_views.delete_due_date, name="agency-due-date-delete"),
]
_submission_pages = [
    path("decision/", views.decide, name="submission-decide"),
    path("comparison/", views.comparison, name="submission-comparison"),
    path("records/<slug:sheet>/", thread_views.records, name="submission-records"),
    path("records/<slug:sheet>/one/", thread_views.record, name="submission-record"),
]
urlpatterns = [
    path("review/", views.review, name="review"),
    path("agencies/", agency_views.agency_list, name="agencies"),
    path("agencies/<int:pk>/", include(_agency_pages)),
    path("agency-invitations/<token>/", agency_views.invitation, name="agency-invitation"),
    path("facilities/<int:pk>/agency/", agency_views.facility_agency, name="facility-agency"),
    path("submissions/<int:pk>/", include(_submission_pages)),
    path("threads/<int:pk>/", thread_views.thread, name="thread"),
]

_routes = router()
_routes.register("agencies", agency_api.AgencyViewSet, "agencies")
_routes.register(f"{_AGENCY}/staff", agency_api.StaffViewSet, "agency-staff")
_routes.register(f"{_AGENCY}/invitations", agency_api.InvitationViewSet, "agency-invitations")
_routes.register(f"{_AGENCY}/facilities", agency_api.FacilityViewSet, "agency-facilities")
_routes.register(f"{_AGENCY}/requests", agency_api.JoinRequestViewSet, "agency-requests")
_routes.register(f"{_AGENCY}/due-dates", agency_api.DueDateViewSet, "agency-due-dates")
_routes.register(f"{_AGENCY}/queue", api.QueueViewSet, "agency-queue")
_routes.register(f"{_AGENCY}/not-filed", api.NotFiledViewSet, "agency-not-filed")
_routes.register(f"{_SUBMISSION}/records", api.RecordViewSet, "submission-records")
_routes.register(f"{_SUBMISSION}/threads", api.SubmissionThreadViewSet, "submission-threads")
_routes.register("threads", api.ThreadViewSet, "threads")

api_urlpatterns = [
    path(f"{_AGENCY}/totals/", api.AreaTotals.as_view(), name="agency-totals"),
    path("agency-invitations/<str:token>/accept/", agency_api.AcceptInvitation.as_view(), name="agency-invitation"),
    path("facilities/<int:facility_id>/agency/", agency_api.FacilityAgency.as_view(), name="facility-agency"),
    path(f"{_SUBMISSION}/decision/", api.Decision.as_view(), name="submission-decide"),
    path(f"{_SUBMISSION}/comparison/", api.VersionComparison.as_view(), name="submission-comparison"),
    *_routes.urls,
]

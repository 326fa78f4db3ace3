"""Agencies, their staff, facilities and due dates."""

from functools import cached_property
from typing import Any

from django.db.models import OuterRef, Subquery
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.access import facility_for, user_of
from inventory.api.base import ViewSet, body_of
from inventory.models import Agency, Facility, User
from reporting.review import agencies, due_dates, joining
from reporting.review.access import agency_for
from reporting.review.models import FACILITY_ROLE, AgencyInvitation, DueDate, JoinRequest, Staff


class AgencySerializer(serializers.ModelSerializer[Agency]):
    email = serializers.EmailField(write_only=True, help_text="Of its first administrator, who is sent an invitation.")
    role = serializers.CharField(read_only=True, allow_null=True, help_text="Yours, if you are on its staff.")

    class Meta:
        model = Agency
        fields = ["id", "name", "code", "email", "role"]


class AgencyViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ViewSet):
    """Every agency's name and code. An administrator of the installation adds one."""

    queryset = Agency.objects.all()
    serializer_class = AgencySerializer

    def scope(self, queryset: Any) -> Any:
        posts = Staff.objects.filter(agency=OuterRef("pk"), user=self.user)
        return queryset.annotate(role=Subquery(posts.values("role")))

    def create(self, request: Request) -> Response:
        return self.respond(agencies.create_agency(values=body_of(request), user=self.user), 201)

    @extend_schema(request=inline_serializer("AgencyName", {"name": serializers.CharField()}))
    def partial_update(self, request: Request, pk: int) -> Response:
        agency = self.get_object()
        agencies.rename_agency(agency=agency, name=body_of(request).get("name", agency.name), user=self.user)
        return self.respond(agency)


class UnderAgency(mixins.ListModelMixin, ViewSet):
    """Its staff read, unless the list `is_managed`. The services ask for an administrator where one is needed."""

    is_managed = False

    @cached_property
    def agency(self) -> Agency:
        return agency_for(self.request, self.kwargs["agency_id"], manage=self.is_managed)

    def scope(self, queryset: Any) -> Any:
        return queryset.filter(agency=self.agency)


class StaffSerializer(serializers.ModelSerializer[Staff]):
    email = serializers.EmailField(source="user.email", read_only=True)
    name = serializers.CharField(source="user.name", read_only=True, allow_blank=True)

    class Meta:
        model = Staff
        fields = ["id", "email", "name", "role"]


class StaffViewSet(UnderAgency):
    """The agency's administrator changes roles and removes people."""

    queryset = Staff.objects.select_related("user")
    serializer_class = StaffSerializer

    def partial_update(self, request: Request, agency_id: int, pk: int) -> Response:
        post = self.get_object()
        agencies.change_role(post=post, role=body_of(request).get("role", post.role), user=self.user)
        return self.respond(post)

    def destroy(self, request: Request, agency_id: int, pk: int) -> Response:
        agencies.remove_staff(post=self.get_object(), user=self.user)
        return Response(status=204)


class AgencyInvitationSerializer(serializers.ModelSerializer[AgencyInvitation]):
    class Meta:
        model = AgencyInvitation
        fields = ["id", "email", "role", "facility_name", "expires_at"]
        read_only_fields = ["expires_at"]


class InvitationViewSet(UnderAgency):
    """Open invitations: to the staff or, with the role `facility`, to a facility's certifier."""

    queryset = AgencyInvitation.objects.all()
    serializer_class = AgencyInvitationSerializer
    is_managed = True

    def create(self, request: Request, agency_id: int) -> Response:
        values = dict(body_of(request))
        agency = get_object_or_404(Agency, pk=agency_id) if self.user.is_administrator else self.agency
        if values.get("role") == FACILITY_ROLE:
            return self.respond(
                agencies.invite_facility(agency=agency, values=values | {"role": ""}, user=self.user), 201
            )
        return self.respond(agencies.invite_staff(agency=agency, values=values, user=self.user), 201)

    def destroy(self, request: Request, agency_id: int, pk: int) -> Response:
        agencies.withdraw_invitation(invitation=self.get_object(), user=self.user)
        return Response(status=204)


class AgencyAcceptanceSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(required=False, help_text="For a new account.")
    password = serializers.CharField(required=False, help_text="For a new account.")
    facility = serializers.IntegerField(required=False, help_text="One that you certify. Without it, one is made.")


class AcceptInvitation(APIView):
    """Accept an agency's invitation. Be signed in if its address has an account."""

    permission_classes = [AllowAny]

    @extend_schema(request=AgencyAcceptanceSerializer, responses={204: None})
    def post(self, request: Request, token: str) -> Response:
        user = request.user if isinstance(request.user, User) else None
        agencies.accept_invitation(invitation=agencies.open_invitation(token), user=user, values=body_of(request))
        return Response(status=204)


class ReportingFacilitySerializer(serializers.ModelSerializer[Facility]):
    class Meta:
        model = Facility
        fields = ["id", "name"]


class FacilityViewSet(UnderAgency):
    """The facilities that report to the agency. Deleting one here only ends that."""

    queryset = Facility.objects.all()
    serializer_class = ReportingFacilitySerializer

    def destroy(self, request: Request, agency_id: int, pk: int) -> Response:
        joining.leave_agency(facility=self.get_object(), user=self.user)
        return Response(status=204)


class JoinRequestSerializer(serializers.ModelSerializer[JoinRequest]):
    facility_name = serializers.CharField(source="facility.name")
    asked_by = serializers.EmailField(source="asked_by.email")

    class Meta:
        model = JoinRequest
        fields = ["id", "facility", "facility_name", "asked_by", "asked_at"]


class JoinRequestViewSet(UnderAgency):
    """Facilities whose certifiers ask to report to the agency. Accept one, or delete it to decline."""

    queryset = JoinRequest.objects.select_related("facility", "asked_by")
    serializer_class = JoinRequestSerializer
    is_managed = True

    @extend_schema(request=None, responses={204: None})
    @action(detail=True, methods=["post"])
    def accept(self, request: Request, agency_id: int, pk: int) -> Response:
        joining.answer_request(request=self.get_object(), accept=True, user=self.user)
        return Response(status=204)

    def destroy(self, request: Request, agency_id: int, pk: int) -> Response:
        joining.answer_request(request=self.get_object(), accept=False, user=self.user)
        return Response(status=204)


class DueDateSerializer(serializers.ModelSerializer[DueDate]):
    class Meta:
        model = DueDate
        fields = ["id", "year", "due_on", "facility"]


class DueDateViewSet(UnderAgency):
    """A date for a year and facility that have one replaces it."""

    queryset = DueDate.objects.all()
    serializer_class = DueDateSerializer

    def create(self, request: Request, agency_id: int) -> Response:
        return self.respond(due_dates.set_due_date(agency=self.agency, values=body_of(request), user=self.user), 201)

    def destroy(self, request: Request, agency_id: int, pk: int) -> Response:
        due_dates.delete_due_date(due_date=self.get_object(), user=self.user)
        return Response(status=204)


class FacilityAgencySerializer(serializers.Serializer[Any]):
    agency = serializers.CharField(allow_null=True, help_text="An agency's code.")
    accepted = serializers.BooleanField(read_only=True, help_text="False while the agency has yet to answer.")


class FacilityAgency(APIView):
    """The agency that a facility reports to. A certifier asks to join one, and deletes this to withdraw or leave."""

    serializer_class = FacilityAgencySerializer

    def get(self, request: Request, facility_id: int) -> Response:
        facility = facility_for(request, facility_id)
        agency = facility.agency or Agency.objects.filter(join_requests__facility=facility).first()
        return Response({"agency": agency.code if agency else None, "accepted": bool(facility.agency)})

    def put(self, request: Request, facility_id: int) -> Response:
        facility = facility_for(request, facility_id)
        joining.ask_to_join(facility=facility, code=body_of(request).get("agency"), user=user_of(request))
        return self.get(request, facility_id)

    def delete(self, request: Request, facility_id: int) -> Response:
        joining.leave_agency(facility=facility_for(request, facility_id), user=user_of(request))
        return Response(status=204)

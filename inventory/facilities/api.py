"""Facilities, their members, and inventories."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import filters, mixins, serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from estimation.errors import InvalidInputsError
from estimation.records.facility import FACILITY
from inventory.access import CERTIFIERS, facility_for, inventory_for
from inventory.api.base import ViewSet, body_of
from inventory.api.cells import cells_serializer, version_field
from inventory.facilities import members, services
from inventory.models import Facility, Inventory, Invitation, Membership, Role, User
from inventory.records.api import values_in, with_cells
from inventory.records.editing import API


class FacilitySerializer(serializers.ModelSerializer[Facility]):
    agency = serializers.CharField(source="agency.code", read_only=True, allow_null=True)

    class Meta:
        model = Facility
        fields = ["id", "name", "agency"]


class FacilityViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ViewSet):
    """The facilities that you are a member of. Whoever makes one is its first certifier."""

    queryset = Facility.objects.select_related("agency")
    serializer_class = FacilitySerializer
    filter_backends = [filters.SearchFilter]
    search_fields = ["name"]

    def scope(self, queryset: Any) -> Any:
        return queryset.visible_to(self.user)

    def create(self, request: Request) -> Response:
        return self.respond(services.create_facility(name=body_of(request).get("name"), user=self.user), 201)

    def partial_update(self, request: Request, pk: int) -> Response:
        facility = self.get_object()
        services.rename_facility(facility=facility, name=body_of(request).get("name", facility.name), user=self.user)
        return self.respond(facility)

    def destroy(self, request: Request, pk: int) -> Response:
        services.delete_facility(facility=self.get_object(), user=self.user)
        return Response(status=204)


class _UnderFacility(mixins.ListModelMixin, ViewSet):
    roles: tuple[Role, ...] = tuple(Role)

    @cached_property
    def facility(self) -> Facility:
        return facility_for(self.request, self.kwargs["facility_id"], self.roles)

    def scope(self, queryset: Any) -> Any:
        return queryset.filter(facility=self.facility)


class MemberSerializer(serializers.ModelSerializer[Membership]):
    email = serializers.EmailField(source="user.email", read_only=True)
    name = serializers.CharField(source="user.name", read_only=True, allow_blank=True)

    class Meta:
        model = Membership
        fields = ["id", "facility", "email", "name", "role"]
        read_only_fields = ["facility"]


class MemberViewSet(_UnderFacility):
    """A certifier changes roles and removes members. Anyone may remove themselves."""

    queryset = Membership.objects.select_related("user")
    serializer_class = MemberSerializer
    filterset_fields = ["role"]

    def partial_update(self, request: Request, facility_id: int, pk: int) -> Response:
        membership = self.get_object()
        members.change_role(membership=membership, role=body_of(request).get("role", membership.role), user=self.user)
        return self.respond(membership)

    def destroy(self, request: Request, facility_id: int, pk: int) -> Response:
        members.remove_member(membership=self.get_object(), user=self.user)
        return Response(status=204)


class InvitationSerializer(serializers.ModelSerializer[Invitation]):
    class Meta:
        model = Invitation
        fields = ["id", "email", "role", "expires_at"]
        read_only_fields = ["expires_at"]


class InvitationViewSet(_UnderFacility):
    """Open invitations, for certifiers. The token goes only to the address invited."""

    queryset = Invitation.objects.all()
    serializer_class = InvitationSerializer
    roles = CERTIFIERS

    def create(self, request: Request, facility_id: int) -> Response:
        email, role = body_of(request).get("email"), body_of(request).get("role")
        return self.respond(members.invite(facility=self.facility, email=email, role=role, user=self.user), 201)

    def destroy(self, request: Request, facility_id: int, pk: int) -> Response:
        members.withdraw_invitation(invitation=self.get_object(), user=self.user)
        return Response(status=204)


class AcceptInvitation(APIView):
    """Join with the token of an invitation: signed in if its address has an account, or else with a new password."""

    permission_classes = [AllowAny]

    @extend_schema(
        request=inline_serializer(
            "Acceptance", {name: serializers.CharField(required=False) for name in ("name", "password")}
        ),
        responses=MemberSerializer,
    )
    def post(self, request: Request, token: str) -> Response:
        membership = members.accept_invitation(
            invitation=members.open_invitation(token),
            user=request.user if isinstance(request.user, User) else None,
            name=body_of(request).get("name"),
            password=body_of(request).get("password"),
        )
        return Response(MemberSerializer(membership).data)


class InventoryFilters(django_filters.FilterSet):
    # A plain number: a model filter would tell an outsider which facilities exist.
    facility = django_filters.NumberFilter("facility_id")

    class Meta:
        model = Inventory
        fields = ["facility", "year", "programme"]


class InventoriesViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ViewSet):
    """A facility in one reporting year, with the fields of Form A. A blank name takes the facility's."""

    queryset = Inventory.objects.all()
    filterset_class = InventoryFilters
    serializer_class = cells_serializer(
        "Inventory",
        [replace(field, required=False) if field.name == "name" else field for field in FACILITY.fields],
        id=serializers.IntegerField(read_only=True),
        facility=serializers.IntegerField(help_text="Set when the inventory is made."),
        version=version_field(),
        locked=serializers.CharField(read_only=True, allow_blank=True, help_text="Why it cannot be edited now."),
    )

    def scope(self, queryset: Any) -> Any:
        return queryset.visible_to(self.user)

    def present(self, inventory: Inventory) -> dict[str, Any]:
        return with_cells(inventory, facility=inventory.facility_id, locked=inventory.locked)

    def create(self, request: Request) -> Response:
        pk = str(body_of(request).get("facility"))
        facility = (
            Facility.objects.visible_to(self.user).filter(pk=pk).first() if pk.isdecimal() and len(pk) < 19 else None
        )
        if facility is None:
            raise InvalidInputsError({"facility": ["Give the id of a facility that you are a member of."]})
        values = values_in(request, FACILITY, "facility", "locked")
        return self.respond(services.create_inventory(facility=facility, values=values, user=self.user, via=API), 201)

    def update(self, request: Request, pk: int) -> Response:
        inventory = inventory_for(request, pk)
        if str(body_of(request).get("facility", inventory.facility_id)) != str(inventory.facility_id):
            raise InvalidInputsError({"facility": ["An inventory cannot move to another facility."]})
        values, version = values_in(request, FACILITY, "facility", "locked"), body_of(request).get("version")
        services.change_form_a(inventory=inventory, values=values, version=version, user=self.user, via=API)
        return self.respond(inventory)

    def partial_update(self, request: Request, pk: int) -> Response:
        return self.update(request, pk)

    def destroy(self, request: Request, pk: int) -> Response:
        services.delete_inventory(inventory=self.get_object(), user=self.user, via=API)
        return Response(status=204)

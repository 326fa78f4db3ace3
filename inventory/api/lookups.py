"""The search boxes of the pages, and of any other client."""

from typing import Any

from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory import lookups
from inventory.access import inventory_for
from inventory.models import Inventory

_QUERY = OpenApiParameter("q", str, description="Words, or a code with or without its dashes.")


class MatchSerializer(serializers.Serializer[Any]):
    value = serializers.CharField()
    detail = serializers.CharField(allow_blank=True)
    fills = serializers.DictField(child=serializers.CharField(allow_blank=True), help_text="Values for other fields.")


def _matches(request: Request, name: str, inventory: Inventory | None) -> Response:
    matches = lookups.search(name, request.query_params.get("q", "")[:200], inventory)
    if matches is None:
        raise Http404
    return Response([match._asdict() for match in matches])


class Lookup(APIView):
    """Search a published list: sccs, control_measures, naics, states, substances, unit_descriptions or units."""

    permission_classes = [AllowAny]

    @extend_schema(parameters=[_QUERY], responses=MatchSerializer(many=True))
    def get(self, request: Request, name: str) -> Response:
        return _matches(request, name, None)


class InventoryLookup(APIView):
    """Search a published list, or this inventory's periods, sources, materials, stacks, devices or substances."""

    @extend_schema(parameters=[_QUERY], responses=MatchSerializer(many=True))
    def get(self, request: Request, inventory_id: int, name: str) -> Response:
        return _matches(request, name, inventory_for(request, inventory_id))

"""The change log by API."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inventory.api.base import InventoryViewSet
from inventory.api.cells import describe
from inventory.history.entries import entries_of
from inventory.history.search import FILTERS, changes_matching
from inventory.models import Change


class HistoryDifferenceSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(help_text="A method's input is named like inputs.flow.")
    label = serializers.CharField()  # type: ignore[assignment]
    before = serializers.CharField(allow_blank=True)
    after = serializers.CharField(allow_blank=True)


class HistoryEntrySerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    at = serializers.DateTimeField()
    user = serializers.EmailField(source="user.email", allow_null=True, help_text="Null for a write in SQL.")
    via = serializers.CharField(allow_blank=True, help_text="Such as page, API or import.")
    action = serializers.CharField(help_text="added, changed or deleted.")
    sheet = serializers.CharField()
    record_id = serializers.IntegerField()
    record = serializers.CharField(help_text="The label that the record had at the time.")
    differences = HistoryDifferenceSerializer(many=True)


class HistoryViewSet(InventoryViewSet):
    """Who changed what, when, from what to what, and how. Newest first. Dates are in UTC."""

    queryset = Change.objects.all()
    serializer_class = HistoryEntrySerializer
    filter_backends = ()

    @extend_schema(parameters=[OpenApiParameter(field.name, str, description=describe(field)) for field in FILTERS])
    def list(self, request: Request, inventory_id: int) -> Response:
        matching: Any = changes_matching(self.inventory, request.GET.dict())
        changes = self.paginate_queryset(matching)
        entries = entries_of(self.inventory.pk, changes or [])
        return self.get_paginated_response(self.get_serializer(entries, many=True).data)

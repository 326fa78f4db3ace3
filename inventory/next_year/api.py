"""Starting next year, and reading last year's quantities, by API."""

from typing import Any

from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.access import inventory_for, user_of
from inventory.api.base import InventoryViewSet
from inventory.models import Material
from inventory.next_year.last_year import NOTHING, has_yearly_fields, last_year_of
from inventory.next_year.services import start_next_year
from inventory.records.storage import records_of, stored_kinds

_SHEETS = [sheet for sheet, kind in stored_kinds().items() if has_yearly_fields(kind)]


class NextYearSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(help_text="Of the new inventory.")
    year = serializers.IntegerField()
    copied = serializers.DictField(child=serializers.IntegerField(), help_text="Records, by sheet.")
    left_out = serializers.DictField(child=serializers.IntegerField(), help_text="Records of one year, by sheet.")
    notes = serializers.ListField(child=serializers.CharField(), help_text="References that were left blank.")


class NextYear(APIView):
    """Start the following year with this one's equipment, materials and factors, and none of its quantities."""

    @extend_schema(request=None, responses={201: NextYearSerializer})
    def post(self, request: Request, inventory_id: int) -> Response:
        started, rollover = start_next_year(inventory=inventory_for(request, inventory_id), user=user_of(request))
        answer = {
            "id": started.pk,
            "year": started.year,
            "copied": {sheet: len(records) for sheet, records in rollover.snapshot.records.items()},
            "left_out": rollover.left_out,
            "notes": rollover.notes,
        }
        return Response(NextYearSerializer(answer).data, status=201)


class LastYearQuantitiesSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(help_text="Of this year's record.")
    record = serializers.CharField()
    last_year = serializers.DictField(
        child=serializers.CharField(), help_text="By field, such as used or inputs.activity. Empty where there is none."
    )


class LastYearViewSet(InventoryViewSet):
    """Each record of a sheet, with the quantities that the same record had in the year before."""

    queryset = Material.objects.none()
    serializer_class = LastYearQuantitiesSerializer
    filter_backends = ()

    @extend_schema(parameters=[OpenApiParameter("sheet", str, "path", enum=_SHEETS)])
    def list(self, request: Request, inventory_id: int, sheet: str) -> Response:
        if sheet not in _SHEETS:
            raise Http404
        kind = stored_kinds()[sheet]
        records = self.paginate_queryset(records_of(self.inventory.pk, kind)) or []
        found = last_year_of(self.inventory, kind, records)
        rows = [{"id": one.pk, "record": str(one), "last_year": found.get(one.pk, NOTHING).values} for one in records]
        return self.get_paginated_response(self.get_serializer(rows, many=True).data)

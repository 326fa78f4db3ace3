"""Compliance with permit limits, as data and as files. Masses are in kilograms."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from estimation.limits.compliance import STATUSES
from estimation.limits.potential import VERDICTS
from inventory.access import inventory_for, user_of
from inventory.api.protocol import AnyAccept
from inventory.downloads import XLSX
from inventory.records.editing import API
from reporting.limits import services
from reporting.limits.views import report_file
from reporting.printed.sources import UNIT_SYSTEMS

_QUARTER = OpenApiParameter("quarter", str, description="The last quarter to report, such as 2025-Q2.")
_STATUS = f"One of: {', '.join(STATUSES)}."
_NO_FIGURE = "Null where no part of it has a figure."


def _texts(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


class OtherHapSerializer(serializers.Serializer[Any]):
    pollutant = serializers.CharField()
    kg = serializers.FloatField()


class LimitWindowSerializer(serializers.Serializer[Any]):
    period = serializers.CharField(help_text="The quarter or month that ends the window.")
    months = serializers.IntegerField(source="span.months")
    pollutant = serializers.CharField(allow_blank=True, help_text="Under a limit on any single HAP, the largest.")
    period_kg = serializers.FloatField(allow_null=True, help_text="Null where the period is missing or has no figure.")
    period_is_spread = serializers.BooleanField()
    kg = serializers.FloatField(source="known_kg", allow_null=True, help_text=_NO_FIGURE)
    headroom_kg = serializers.FloatField()
    status = serializers.CharField(help_text=_STATUS)
    is_lower_bound = serializers.BooleanField()
    is_spread = serializers.BooleanField()
    is_stale = serializers.BooleanField()
    missing = serializers.CharField(allow_blank=True, help_text="The periods that have no figures.")
    gaps = _texts("Why the total may be too low.")
    remarks = _texts("Anything else to know of the figures.")
    others = OtherHapSerializer(many=True, help_text="Other single HAPs that are past the warning level.")


class ProjectedWindowSerializer(serializers.Serializer[Any]):
    period = serializers.CharField()
    pollutant = serializers.CharField(allow_blank=True)
    kg = serializers.FloatField()


class LimitProjectionSerializer(serializers.Serializer[Any]):
    windows = ProjectedWindowSerializer(many=True)
    first_exceeded = serializers.CharField(allow_null=True)
    is_spread = serializers.BooleanField()
    is_lower_bound = serializers.BooleanField()


class LimitStandingSerializer(serializers.Serializer[Any]):
    limit = serializers.CharField(source="row.label")
    error = serializers.CharField(allow_blank=True, help_text="Why the limit cannot be read. It then has no windows.")
    allowed_kg = serializers.FloatField(source="limit.kg", allow_null=True)
    warning_kg = serializers.FloatField(source="limit.warning_kg", allow_null=True)
    status = serializers.CharField(help_text=f"The worst of its windows. {_STATUS}")
    entered_through = serializers.CharField(source="latest.period", allow_null=True, help_text="The status ends here.")
    windows = LimitWindowSerializer(many=True)
    projection = LimitProjectionSerializer(allow_null=True)


class PotentialToEmitSerializer(serializers.Serializer[Any]):
    pollutant = serializers.CharField(source="name")
    actual_kg = serializers.FloatField(source="known_actual_kg", allow_null=True, help_text=_NO_FIGURE)
    actual_is_incomplete = serializers.BooleanField()
    potential_kg = serializers.FloatField(source="known_kg", allow_null=True, help_text=_NO_FIGURE)
    is_lower_bound = serializers.BooleanField()
    unrated = _texts("The releases that have no maximum rate.")
    threshold_kg = serializers.FloatField(allow_null=True, help_text="That of a major source of HAPs.")
    verdict = serializers.CharField(allow_blank=True, help_text=f"With a threshold, one of: {', '.join(VERDICTS)}.")


class ComplianceSerializer(serializers.Serializer[Any]):
    is_stale = serializers.BooleanField(source="year.is_stale")
    limits = LimitStandingSerializer(source="standings", many=True)
    potential_to_emit = PotentialToEmitSerializer(source="potential.totals", many=True)


class CarriedFiguresSerializer(serializers.Serializer[Any]):
    figures = serializers.IntegerField()


class LiveCompliance(APIView):
    """Each limit against the latest results of this year and the one before. 409 until the year is estimated."""

    @extend_schema(parameters=[_QUARTER], responses=ComplianceSerializer)
    def get(self, request: Request, inventory_id: int) -> Response:
        inventory, query = inventory_for(request, inventory_id), request.GET.dict()
        return Response(
            services.kept_compliance(inventory, query, "API", lambda found: ComplianceSerializer(found).data)
        )


class ComplianceFile(APIView):
    """The quarterly compliance report, from the latest results of this year and the one before."""

    content_negotiation_class = AnyAccept

    @extend_schema(
        operation_id="inventories_compliance_file",
        parameters=[
            _QUARTER,
            OpenApiParameter("extension", str, "path", enum=["pdf", "xlsx"]),
            OpenApiParameter("units", str, enum=list(UNIT_SYSTEMS)),
        ],
        responses={(200, "application/pdf"): OpenApiTypes.BINARY, (200, XLSX): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, inventory_id: int, extension: str) -> HttpResponse:
        return report_file(request, inventory_id, extension)


class CarryLastYear(APIView):
    """Put last year's sums for each limit into this inventory, so that its runs and submissions hold them."""

    @extend_schema(request=None, responses=CarriedFiguresSerializer)
    def post(self, request: Request, inventory_id: int) -> Response:
        inventory = inventory_for(request, inventory_id)
        return Response({"figures": services.carry_last_year(inventory=inventory, user=user_of(request), via=API)})

"""A run as CERS and FF10 files."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.api.protocol import AnyAccept
from reporting.exports.files import CSV, FILES, XML
from reporting.exports.services import ExportNotes, export_file
from reporting.runs.views import data_of, run_for


class ExportFileSerializer(serializers.Serializer[Any]):
    name = serializers.ChoiceField(list(FILES))
    title = serializers.CharField()
    obstacles = serializers.ListField(child=serializers.CharField(), help_text="Empty where it can be downloaded.")


class LeftOutSerializer(serializers.Serializer[Any]):
    pollutant = serializers.CharField()
    cas = serializers.CharField(allow_blank=True)
    medium = serializers.CharField()
    kg = serializers.FloatField(allow_null=True, help_text="Null where the total is incomplete.")
    reason = serializers.CharField()


class ExportSummarySerializer(serializers.Serializer[Any]):
    files = ExportFileSerializer(many=True)
    left_out = LeftOutSerializer(many=True)
    conversions = serializers.ListField(child=serializers.CharField())


class ExportSummary(APIView):
    """Which files a run can give, what they leave out for want of an EIS code, and what they convert."""

    @extend_schema(responses=ExportSummarySerializer, operation_id="runs_exports_summary")
    def get(self, request: Request, run_id: int) -> Response:
        run = run_for(request, run_id)
        notes = ExportNotes(run, is_stale=data_of(request, run).is_stale)
        files = [{"name": name, "title": one.title, "obstacles": notes.obstacles[name]} for name, one in FILES.items()]
        summary = {"files": files, "left_out": notes.left_out, "conversions": notes.conversions}
        return Response(ExportSummarySerializer(summary).data)


class Export(APIView):
    """One file. 409, with the reasons, where the run is stale or incomplete or lacks a code that the file needs."""

    content_negotiation_class = AnyAccept

    @extend_schema(
        parameters=[OpenApiParameter("name", str, "path", enum=list(FILES))],
        responses={(200, XML): OpenApiTypes.STR, (200, CSV): OpenApiTypes.STR},
    )
    def get(self, request: Request, run_id: int, name: str) -> HttpResponse:
        run = run_for(request, run_id)
        return export_file(run, name, is_stale=data_of(request, run).is_stale)

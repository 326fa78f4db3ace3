from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.access import user_of
from inventory.api.base import JOB_FIELDS
from inventory.api.protocol import AnyAccept
from inventory.downloads import XLSX
from reporting.runs.views import run_for
from reporting.workbooks import services
from reporting.workbooks.models import AuditWorkbook


class AuditWorkbookSerializer(serializers.ModelSerializer[AuditWorkbook]):
    class Meta:
        model = AuditWorkbook
        fields = JOB_FIELDS


class Audit(APIView):
    """Ask for a run's audit workbook, read this until its status is done, then fetch audit.xlsx."""

    @extend_schema(responses=AuditWorkbookSerializer)
    def get(self, request: Request, run_id: int) -> Response:
        job = services.workbook_of(run_for(request, run_id))
        if job is None:
            raise Http404
        return Response(AuditWorkbookSerializer(job).data)

    @extend_schema(request=None, responses={202: AuditWorkbookSerializer})
    def post(self, request: Request, run_id: int) -> Response:
        run = run_for(request, run_id)
        services.start_workbook(run=run, user=user_of(request))
        return Response(AuditWorkbookSerializer(services.workbook_of(run)).data, status=202)


class AuditFile(APIView):
    """The arithmetic of a run as live formulas. 409 until it has been made."""

    content_negotiation_class = AnyAccept

    @extend_schema(responses={(200, XLSX): OpenApiTypes.BINARY})
    def get(self, request: Request, run_id: int) -> HttpResponse:
        return services.workbook_download(run_for(request, run_id))

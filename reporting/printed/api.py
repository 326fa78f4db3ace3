"""The printed forms as files."""

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from inventory.access import inventory_for
from inventory.api.protocol import AnyAccept
from inventory.downloads import XLSX
from inventory.errors import ConflictError
from inventory.extensions import declared_by_apps
from reporting.printed.files import data_for, form_file, needs_a_worker
from reporting.printed.registry import PACKET
from reporting.printed.sources import UNIT_SYSTEMS, FormData
from reporting.runs.views import data_of, run_for

_FORM_IDS = [PACKET, *(form.id for form in declared_by_apps("printed_forms", "PRINTED_FORMS"))]
_PARAMETERS = [
    OpenApiParameter("form_id", str, "path", enum=_FORM_IDS),
    OpenApiParameter(
        "extension", str, "path", enum=["pdf", "xlsx", "csv"], description="CSV is for reports of results."
    ),
    OpenApiParameter("units", str, enum=list(UNIT_SYSTEMS)),
]
_FILES = {
    (200, "application/pdf"): OpenApiTypes.BINARY,
    (200, XLSX): OpenApiTypes.BINARY,
    (200, "text/csv"): OpenApiTypes.STR,
}


def _file(form_id: str, extension: str, data: FormData, inventory_id: int) -> HttpResponse:
    if needs_a_worker(form_id, extension, data, inventory_id):
        raise ConflictError("This inventory is too large to print while you wait. POST to /api/v1/printouts/ instead.")
    return form_file(form_id, extension, data)


class InventoryForm(APIView):
    """A form with the records as they are now and the latest results, or a blank one."""

    content_negotiation_class = AnyAccept

    @extend_schema(parameters=[*_PARAMETERS, OpenApiParameter("blank", bool)], responses=_FILES)
    def get(self, request: Request, inventory_id: int, form_id: str, extension: str) -> HttpResponse:
        data = data_for(form_id, inventory_for(request, inventory_id), request.GET.dict())
        return _file(form_id, extension, data, inventory_id)


class RunForm(APIView):
    """A form with the records and results of one run."""

    content_negotiation_class = AnyAccept

    @extend_schema(parameters=_PARAMETERS, responses=_FILES)
    def get(self, request: Request, run_id: int, form_id: str, extension: str) -> HttpResponse:
        run = run_for(request, run_id)
        return _file(form_id, extension, data_of(request, run), run.inventory_id)

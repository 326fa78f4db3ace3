"""The public copy, the warnings about it, and decisions on claims."""

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.access import inventory_for, user_of
from inventory.api.base import body_of
from inventory.api.cells import cells_serializer
from inventory.api.protocol import AnyAccept
from inventory.downloads import XLSX
from reporting.confidential.decisions import DECISION_FIELDS, decide
from reporting.confidential.serializers import ClaimStateSerializer, ConfidentialitySerializer, PublicCopySerializer
from reporting.confidential.services import Edition, edition_of, preview_of, public_file
from reporting.printed.sources import UNIT_SYSTEMS
from reporting.submissions.services import submission_for

_as_files = extend_schema(
    parameters=[
        OpenApiParameter("extension", str, "path", enum=["json", "pdf", "xlsx"]),
        OpenApiParameter("units", str, enum=list(UNIT_SYSTEMS), description="JSON is always in kilograms."),
    ],
    responses={
        (200, "application/json"): PublicCopySerializer,
        (200, "application/pdf"): OpenApiTypes.BINARY,
        (200, XLSX): OpenApiTypes.BINARY,
    },
)


def _claims_and_warnings(edition: Edition) -> Response:
    warnings = list(edition.warnings())
    return Response(ConfidentialitySerializer({"claims": edition.claims, "warnings": warnings}).data)


class Preview(APIView):
    """The public copy of the latest run. 409 where there is none, or the records have changed since."""

    content_negotiation_class = AnyAccept

    @_as_files
    def get(self, request: Request, inventory_id: int, extension: str) -> HttpResponse:
        return public_file(preview_of(inventory_for(request, inventory_id)), extension, request.GET.dict())


class Confidentiality(APIView):
    """The claims of the latest run, and where its public copy would give one away. Not for publication."""

    @extend_schema(responses=ConfidentialitySerializer)
    def get(self, request: Request, inventory_id: int) -> Response:
        return _claims_and_warnings(preview_of(inventory_for(request, inventory_id)))


class SubmissionPublicCopy(APIView):
    """The public copy of a submitted version, for the facility or the agency to hand out."""

    content_negotiation_class = AnyAccept

    @_as_files
    def get(self, request: Request, submission_id: int, extension: str) -> HttpResponse:
        return public_file(edition_of(submission_for(request, submission_id)), extension, request.GET.dict())


class SubmissionClaims(APIView):
    @extend_schema(responses=ConfidentialitySerializer)
    def get(self, request: Request, submission_id: int) -> Response:
        """A version's claims with the decisions on them, and where its public copy gives one away."""
        return _claims_and_warnings(edition_of(submission_for(request, submission_id)))

    @extend_schema(request=cells_serializer("ClaimRuling", DECISION_FIELDS), responses={201: ClaimStateSerializer})
    def post(self, request: Request, submission_id: int) -> Response:
        """For the agency: reject a claim, or reinstate one. The facility is told by e-mail."""
        state = decide(
            submission=submission_for(request, submission_id), values=body_of(request), user=user_of(request)
        )
        return Response(ClaimStateSerializer(state).data, status=201)

"""A user's own assessments, with their results."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import filters, mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from estimation.photoresist.outcome import ExposureFigures, ReleaseFigures
from estimation.photoresist.scenario import SCENARIO
from inventory.api.base import ViewSet, body_of
from inventory.api.cells import cells_serializer, version_field
from inventory.api.protocol import AnyAccept
from inventory.calculators.api import OutputSerializer, StepSerializer
from inventory.downloads import XLSX
from reporting.assessments import services
from reporting.assessments.models import DETAILS, Assessment
from reporting.assessments.report import SCREENING, assessment_document
from reporting.assessments.views import assessment_for
from reporting.printed.files import document_file

_NOT_CELLS = ("id", "version", "saved_at", "results")


class ReleasedAmountsSerializer(serializers.Serializer[Any]):
    site_day = serializers.FloatField(help_text="kg at one site on a day of release.")
    site_year = serializers.FloatField(help_text="kg at one site in a year.")
    all_sites = serializers.FloatField(help_text="kg at all sites in a year.")


class AssessedReleaseSerializer(serializers.Serializer[ReleaseFigures]):
    number = serializers.IntegerField(source="point.number")
    title = serializers.CharField(source="point.title")
    medium = serializers.CharField()
    destination = serializers.CharField(help_text="The medium in words, with what an undivided one may be.")
    days = serializers.FloatField()
    amounts = ReleasedAmountsSerializer()
    at_least = ReleasedAmountsSerializer(allow_null=True, help_text="With the least staying on the wafer, 1 %.")
    at_most = ReleasedAmountsSerializer(allow_null=True, help_text="With the most staying on the wafer, 7 %.")


class AssessedExposureSerializer(serializers.Serializer[ExposureFigures]):
    letter = serializers.CharField(source="contact.letter")
    title = serializers.CharField(source="contact.title")
    workers = serializers.CharField(source="contact.workers")
    people = serializers.FloatField(help_text="At one site.")
    low = serializers.FloatField(help_text="mg/day on one worker's skin.")
    high = serializers.FloatField(help_text="mg/day on one worker's skin.")
    days = serializers.FloatField()


class AssessmentResultsSerializer(serializers.Serializer[Any]):
    note = serializers.CharField()
    warnings = serializers.ListField(child=serializers.CharField())
    releases = AssessedReleaseSerializer(many=True)
    by_destination = serializers.DictField(child=ReleasedAmountsSerializer())
    exposures = AssessedExposureSerializer(many=True)
    outputs = serializers.DictField(child=OutputSerializer(), help_text="As the calculator gives them.")
    steps = StepSerializer(many=True)


def _serializer(name: str, **others: Any) -> type[serializers.Serializer[Any]]:
    return cells_serializer(
        name,
        DETAILS,
        id=serializers.IntegerField(read_only=True),
        version=version_field(),
        saved_at=serializers.DateTimeField(read_only=True),
        inputs=_Inputs(),
        **others,
    )


_Inputs = cells_serializer("AssessmentInputs", SCENARIO.inputs)
_Listed = _serializer("ListedAssessment")
_Whole = _serializer("Assessment", results=AssessmentResultsSerializer(read_only=True))


def _results(assessment: Assessment) -> dict[str, Any]:
    outcome = assessment.outcome
    return {
        "note": SCREENING,
        "warnings": assessment.warnings,
        "releases": outcome.releases,
        "by_destination": outcome.by_destination,
        "exposures": outcome.exposures,
        "outputs": outcome.sheet.results,
        "steps": outcome.sheet.steps,
    }


class AssessmentViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, ViewSet):
    """Your photoresist assessments. They need no facility, and nobody else can see them."""

    queryset = Assessment.objects.all()
    filter_backends = [filters.SearchFilter]
    search_fields = ["name", "chemical", "cas"]

    def scope(self, queryset: Any) -> Any:
        return services.assessments_of(self.user)

    def get_serializer_class(self) -> type[serializers.Serializer[Any]]:
        return _Listed if self.action == "list" else _Whole

    def present(self, instance: Assessment) -> dict[str, Any]:
        shown = {"id": instance.pk, "version": instance.version, "saved_at": instance.saved_at, **instance.cells()}
        return shown if self.action == "list" else shown | {"results": _results(instance)}

    def create(self, request: Request) -> Response:
        return self.respond(services.add_assessment(values=_cells(request), user=self.user), 201)

    def partial_update(self, request: Request, pk: int) -> Response:
        """Inputs that you leave out stay as they are. Send one as "" to go back to its default."""
        version = body_of(request).get("version")
        return self.respond(services.change_assessment(pk=pk, values=_cells(request), version=version, user=self.user))


def _cells(request: Request) -> dict[str, object]:
    """What a GET gave may be sent back whole."""
    return {name: value for name, value in body_of(request).items() if name not in _NOT_CELLS}


class AssessmentReport(APIView):
    """An assessment's report as a file."""

    content_negotiation_class = AnyAccept

    @extend_schema(
        parameters=[OpenApiParameter("extension", str, "path", enum=["pdf", "xlsx"])],
        responses={(200, "application/pdf"): OpenApiTypes.BINARY, (200, XLSX): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, pk: int, extension: str) -> HttpResponse:
        assessment = assessment_for(request, pk)
        return document_file(assessment_document(assessment), assessment.name, extension)

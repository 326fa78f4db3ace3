"""Uncertainty analyses, as data and as files. Masses are in kilograms, and shares are from 0 to 1."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from estimation.uncertainty.outcome import METHODS_OF_DRAWING
from inventory.api.base import JOB_FIELDS, InventoryViewSet, body_of, validated
from inventory.api.protocol import AnyAccept
from inventory.downloads import XLSX
from reporting.printed.sources import UNIT_SYSTEMS
from reporting.uncertainty import services
from reporting.uncertainty.models import Analysis
from reporting.uncertainty.views import analysis_file

_METHODS = f"One of: {', '.join(METHODS_OF_DRAWING)}."


class UncertaintyDriverSerializer(serializers.Serializer[Any]):
    input = serializers.CharField()
    basis = serializers.CharField(help_text="Its range and distribution.")
    at_low_kg = serializers.FloatField(help_text="The change in the figure with this input at its 2.5th percentile.")
    at_high_kg = serializers.FloatField(help_text="And at its 97.5th.")
    share = serializers.FloatField(help_text="Its squared swing over the sum of all the inputs' squared swings.")


class UncertaintyIntervalSerializer(serializers.Serializer[Any]):
    estimate_kg = serializers.FloatField()
    mean_kg = serializers.FloatField()
    median_kg = serializers.FloatField()
    low_kg = serializers.FloatField(help_text="The 2.5th percentile.")
    high_kg = serializers.FloatField(help_text="The 97.5th percentile.")
    exact_share = serializers.FloatField(allow_null=True, help_text="Of the estimate, in lines that no range moves.")
    failed_lines = serializers.IntegerField(help_text="Lines with no figure, which are in no draw.")
    error = serializers.FloatField(
        allow_null=True, help_text="The largest miss against whole estimates, over half the interval's width."
    )
    is_rough = serializers.BooleanField(help_text="Whether that miss is more than is allowed.")
    drivers = UncertaintyDriverSerializer(many=True)
    histogram = serializers.ListField(child=serializers.IntegerField(), help_text="Draws in equal steps.")
    histogram_from_kg = serializers.FloatField()
    histogram_to_kg = serializers.FloatField()


class UncertaintyTotalSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    key = serializers.CharField(help_text="A CAS number or name, or VOC, HAP or CO2e. These overlap: never add them.")
    pollutant = serializers.CharField()
    medium = serializers.CharField()
    mark = serializers.CharField(allow_blank=True, help_text="A caution, such as provisional.")
    interval = UncertaintyIntervalSerializer()


class UncertaintyLimitSerializer(serializers.Serializer[Any]):
    limit = serializers.CharField()
    what = serializers.CharField(allow_blank=True)
    allowed_kg = serializers.FloatField(allow_null=True)
    chance_exceeded = serializers.FloatField(allow_null=True, help_text="In any window of the year.")
    chance_within = serializers.FloatField(allow_null=True)
    interval = UncertaintyIntervalSerializer(allow_null=True, help_text="Of the year's highest window.")
    caution = serializers.CharField(allow_blank=True, help_text="Why it is incomplete, or cannot be read.")


class UncertaintyNoteSerializer(serializers.Serializer[Any]):
    level = serializers.CharField(help_text="warning or note.")
    code = serializers.CharField()
    about = serializers.CharField()
    message = serializers.CharField()


class UncertaintyOutcomeSerializer(serializers.Serializer[Any]):
    method = serializers.CharField(help_text="The one that was used: whole_engine or responses.")
    checked_draws = serializers.IntegerField()
    inputs = serializers.IntegerField(help_text="How many were drawn.")
    totals = UncertaintyTotalSerializer(many=True)
    limits = UncertaintyLimitSerializer(many=True)
    notes = UncertaintyNoteSerializer(many=True)


class AnalysisSerializer(serializers.ModelSerializer[Analysis]):
    method = serializers.CharField(read_only=True, help_text=_METHODS)
    stale = serializers.BooleanField(source="run.is_stale", read_only=True, help_text="Whether records have changed.")
    incomplete = serializers.BooleanField(source="run.incomplete", read_only=True)

    class Meta:
        model = Analysis
        fields = read_only_fields = [*JOB_FIELDS, "run", "draws", "seed", "method", "stale", "incomplete"]


class AnalysisDetailSerializer(AnalysisSerializer):
    outcome = UncertaintyOutcomeSerializer(read_only=True, allow_null=True, help_text="Null until it is done.")

    class Meta(AnalysisSerializer.Meta):
        fields = [*AnalysisSerializer.Meta.fields, "outcome"]


class AnalysisStartSerializer(serializers.Serializer[Any]):
    draws = serializers.IntegerField(
        min_value=services.FEWEST_DRAWS, max_value=services.MOST_DRAWS, default=services.USUAL_DRAWS
    )
    seed = serializers.IntegerField(min_value=0, max_value=services.LARGEST_SEED, default=1)
    method = serializers.CharField(required=False, help_text=_METHODS)
    run = serializers.IntegerField(
        required=False, help_text="A finished run. Without it, the records as they are now, estimated if need be."
    )


class Analyses(mixins.ListModelMixin, mixins.RetrieveModelMixin, InventoryViewSet):
    """Monte Carlo analyses, newest first. Start one, then read it until it is done or has failed."""

    queryset = Analysis.objects.select_related("run__inventory")
    inventory_path = "run__inventory"
    filterset_fields = ["status"]

    def get_serializer_class(self) -> type[AnalysisSerializer]:
        return AnalysisDetailSerializer if self.action == "retrieve" else AnalysisSerializer

    @extend_schema(request=AnalysisStartSerializer, responses={202: AnalysisSerializer})
    def create(self, request: Request, inventory_id: int) -> Response:
        # The names that the serializer lacks go on too, so that a misspelt setting is refused.
        settings = body_of(request) | validated(request, AnalysisStartSerializer)
        run_id = settings.pop("run", None)
        started = services.start_analysis(inventory=self.inventory, user=self.user, settings=settings, run_id=run_id)
        return self.respond(started, 202)


class AnalysisFile(APIView):
    """The report of an analysis. 409 until it is done."""

    content_negotiation_class = AnyAccept

    @extend_schema(
        operation_id="inventories_uncertainty_file",
        parameters=[
            OpenApiParameter("extension", str, "path", enum=["pdf", "xlsx"]),
            OpenApiParameter("units", str, enum=list(UNIT_SYSTEMS)),
            OpenApiParameter("total", str, description="The id of a total to look into first, such as air:VOC."),
        ],
        responses={(200, "application/pdf"): OpenApiTypes.BINARY, (200, XLSX): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, inventory_id: int, pk: int, extension: str) -> HttpResponse:
        return analysis_file(request, inventory_id, pk, extension)

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, PolymorphicProxySerializer, extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from estimation.what_if.scenario import KINDS
from inventory.access import inventory_for
from inventory.api.base import JOB_FIELDS, InventoryViewSet, body_of
from inventory.api.cells import cells_serializer, version_field
from inventory.api.protocol import AnyAccept
from inventory.downloads import XLSX
from inventory.models import Source
from reporting.dashboard.api import FindingTextSerializer, GaugeSerializer, PollutantTotalSerializer
from reporting.printed.sources import UNIT_SYSTEMS
from reporting.what_if import services
from reporting.what_if.models import Scenario, Trial
from reporting.what_if.panels import technologies_for
from reporting.what_if.views import scenario_file

_CHANGES = {
    kind.id: cells_serializer(
        kind.id.title().replace("_", ""), kind.fields, kind=serializers.ChoiceField([kind.id], help_text=kind.help)
    )
    for kind in KINDS.values()
}


class PollutantChangeSerializer(serializers.Serializer[Any]):
    today = PollutantTotalSerializer()
    scenario = PollutantTotalSerializer()
    change_kg = serializers.FloatField(allow_null=True, help_text="Null where either total is incomplete.")
    change_percent = serializers.FloatField(allow_null=True)


class GaugeChangeSerializer(serializers.Serializer[Any]):
    today = GaugeSerializer(allow_null=True, help_text="Null where there is nothing that the threshold is for.")
    scenario = GaugeSerializer(allow_null=True)


class ScenarioOutcomeSerializer(serializers.Serializer[Any]):
    pollutants = PollutantChangeSerializer(many=True)
    gauges = GaugeChangeSerializer(many=True, help_text="Limits and thresholds.")
    notes = serializers.ListField(child=serializers.CharField(), help_text="What the changes left as it was.")
    findings = FindingTextSerializer(many=True, help_text="The first of those that only the scenario has.")
    finding_count = serializers.IntegerField()


class ScenarioTrialSerializer(serializers.ModelSerializer[Trial]):
    is_stale = serializers.BooleanField(help_text="Whether the inventory or last year's results have changed since.")
    outcome = ScenarioOutcomeSerializer(allow_null=True, help_text="Null until the status is done.")

    class Meta:
        model = Trial
        fields = [*JOB_FIELDS, "is_stale", "outcome"]


@extend_schema_field(PolymorphicProxySerializer("ScenarioChange", _CHANGES, "kind"))  # type: ignore[arg-type]
class _ChangeField(serializers.Field[Any, Any, Any, Any]):
    def to_representation(self, value: Any) -> Any:
        return _CHANGES[value["kind"]](value).data


class ScenarioSummarySerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(read_only=True)
    name = serializers.CharField(max_length=services.NAME.max_length)
    version = version_field()
    changes = serializers.ListField(child=_ChangeField(), required=False, help_text="They apply in this order.")
    descriptions = serializers.ListField(child=serializers.CharField(), read_only=True)


class ScenarioSerializer(ScenarioSummarySerializer):
    trial = ScenarioTrialSerializer(read_only=True, allow_null=True, help_text="Null while it has no changes.")


class ScenarioViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, InventoryViewSet):
    """What-if scenarios. Saving changes queues a trial: read the scenario until its trial is done or failed."""

    queryset = Scenario.objects.select_related("inventory__facility")

    def get_serializer_class(self) -> Any:
        return ScenarioSummarySerializer if self.action == "list" else ScenarioSerializer

    def _values(self) -> dict[str, Any]:
        """What was read may be sent back whole."""
        read_only = ("id", "version", "descriptions", "trial")
        return {name: value for name, value in body_of(self.request).items() if name not in read_only}

    def create(self, request: Request, inventory_id: int) -> Response:
        return self.respond(services.add_scenario(inventory=self.inventory, values=self._values(), user=self.user), 201)

    def partial_update(self, request: Request, inventory_id: int, pk: int) -> Response:
        found, version = self.get_object(), body_of(request).get("version")
        services.change_scenario(scenario=found, values=self._values(), version=version, user=self.user)
        return self.respond(found)

    def destroy(self, request: Request, inventory_id: int, pk: int) -> Response:
        services.delete_scenario(scenario=self.get_object(), user=self.user)
        return Response(status=204)

    @extend_schema(request=None, responses={202: ScenarioSerializer})
    @action(detail=True, methods=["post"])
    def trial(self, request: Request, inventory_id: int, pk: int) -> Response:
        """Work it out again, on the inventory as it is now."""
        found = self.get_object()
        services.work_out(scenario=found, user=self.user)
        return self.respond(found, 202)


class ScenarioFile(APIView):
    """A scenario's figures beside today's."""

    content_negotiation_class = AnyAccept

    @extend_schema(
        operation_id="inventories_scenarios_file",
        parameters=[
            OpenApiParameter("extension", str, "path", enum=["pdf", "xlsx"]),
            OpenApiParameter("units", str, enum=list(UNIT_SYSTEMS)),
        ],
        responses={(200, "application/pdf"): OpenApiTypes.BINARY, (200, XLSX): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, inventory_id: int, pk: int, extension: str) -> HttpResponse:
        return scenario_file(request, inventory_id, pk, extension)


class ControlTechnologySerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    suits = serializers.CharField()
    caution = serializers.CharField(allow_blank=True)
    citation = serializers.CharField()


class ControlTechnologies(APIView):
    """Technologies to consider for a source, from EIIP Tables 6.2-1 and 6.2-2, which give no efficiencies."""

    @extend_schema(responses=ControlTechnologySerializer(many=True))
    def get(self, request: Request, inventory_id: int, pk: int) -> Response:
        source = get_object_or_404(Source, inventory=inventory_for(request, inventory_id), pk=pk)
        return Response(ControlTechnologySerializer(technologies_for(source), many=True).data)

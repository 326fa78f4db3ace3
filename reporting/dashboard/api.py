from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.access import facility_for
from inventory.api.base import JOB_FIELDS
from reporting.dashboard.gauges import KINDS, TONES
from reporting.dashboard.models import Digest
from reporting.dashboard.services import Dashboard, dashboard_of
from reporting.overview.api import OverviewStepSerializer

MOST_FINDINGS = 50


class MassSerializer(serializers.Serializer[Any]):
    kg = serializers.FloatField(allow_null=True, help_text="Null where there is no figure. For CO2e, kg of CO2e.")
    incomplete = serializers.BooleanField(help_text="If so, kg is a lower bound.")
    mark = serializers.CharField(allow_blank=True, help_text="A caution, such as provisional.")


class PollutantTotalSerializer(MassSerializer):
    key = serializers.CharField(help_text="A CAS number or a name, or VOC, HAP or CO2e.")
    medium = serializers.CharField()
    name = serializers.CharField()


class GaugeSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(KINDS)
    name = serializers.CharField()
    basis = serializers.CharField(allow_blank=True, help_text="What is held against it, and over which window.")
    kg = serializers.FloatField(allow_null=True)
    allowed_kg = serializers.FloatField(allow_null=True)
    headroom_kg = serializers.FloatField(allow_null=True)
    actual_kg = serializers.FloatField(allow_null=True, help_text="Where kg may be a potential to emit.")
    is_lower_bound = serializers.BooleanField()
    status = serializers.CharField()
    tone = serializers.ChoiceField(TONES)
    note = serializers.CharField(allow_blank=True)


class FindingTextSerializer(serializers.Serializer[Any]):
    level = serializers.ChoiceField(["error", "warning"])
    code = serializers.CharField()
    sheet = serializers.CharField()
    record = serializers.CharField()
    field = serializers.CharField(allow_blank=True)
    message = serializers.CharField()


class DashboardHeadlineSerializer(serializers.Serializer[Any]):
    total = PollutantTotalSerializer()
    change_percent = serializers.FloatField(allow_null=True, help_text="On the year before, where both are whole.")


class DashboardYearSerializer(serializers.Serializer[Any]):
    year = serializers.IntegerField()
    run = serializers.IntegerField()
    is_stale = serializers.BooleanField()
    total = MassSerializer(allow_null=True)


class DashboardQuarterSerializer(MassSerializer):
    period = serializers.CharField()
    spread_kg = serializers.FloatField(help_text="The part of kg that is a share of a longer period's figure.")


class DashboardShareSerializer(MassSerializer):
    name = serializers.CharField(allow_blank=True)
    others = serializers.IntegerField(help_text="Above 0 for the row that stands for this many smaller ones.")


class DashboardSerializer(serializers.Serializer[Any]):
    inventory = serializers.IntegerField(allow_null=True)
    year = serializers.IntegerField(allow_null=True)
    run = serializers.IntegerField(allow_null=True)
    is_stale = serializers.BooleanField()
    headlines = DashboardHeadlineSerializer(many=True)
    pollutants = PollutantTotalSerializer(many=True)
    pollutant = PollutantTotalSerializer(allow_null=True, help_text="That of years, quarters, sources and materials.")
    years = DashboardYearSerializer(many=True)
    quarters = DashboardQuarterSerializer(many=True)
    sources = DashboardShareSerializer(many=True)
    materials = DashboardShareSerializer(many=True, help_text="For CO2e, the gases emitted.")
    gauges = GaugeSerializer(many=True, help_text="Limits and thresholds.")
    open_findings = serializers.IntegerField()
    findings = FindingTextSerializer(many=True, help_text=f"The first {MOST_FINDINGS} that are open.")
    to_do = OverviewStepSerializer(many=True)


class DigestSerializer(serializers.ModelSerializer[Any]):
    class Meta:
        model = Digest
        fields = JOB_FIELDS


def _present(found: Dashboard) -> dict[str, Any]:
    inventory, makeup = found.inventory, found.makeup
    same = ("is_stale", "headlines", "pollutants", "pollutant", "gauges", "to_do")
    return {name: getattr(found, name) for name in same} | {
        "inventory": inventory and inventory.pk,
        "year": inventory and inventory.year,
        "run": found.current and found.current.run.pk,
        "years": [
            {"year": year.inventory.year, "run": year.run.pk, "is_stale": year.run.is_stale, "total": total}
            for year, total in found.trend
        ],
        "quarters": [quarter for _, quarter in found.quarters],
        "sources": makeup.sources if makeup else [],
        "materials": makeup.materials if makeup else [],
        "open_findings": len(found.findings),
        "findings": found.findings[:MOST_FINDINGS],
    }


class FacilityDashboard(APIView):
    """A facility across its years. 202 means that a worker is still adding up a large run: ask again."""

    @extend_schema(
        parameters=[
            OpenApiParameter("year", int, description="By default the newest that has results."),
            OpenApiParameter("pollutant", str, description="A key, such as HAP, or medium:key outside air."),
        ],
        responses={200: DashboardSerializer, 202: DigestSerializer},
    )
    def get(self, request: Request, facility_id: int) -> Response:
        found = dashboard_of(facility_for(request, facility_id), request.query_params.dict())
        if found.unfinished:
            return Response(DigestSerializer(found.unfinished).data, status=202)
        return Response(DashboardSerializer(_present(found)).data)

"""Runs and their results. Masses are in kg, unrounded."""

from functools import cached_property
from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from estimation.lines import Line
from estimation.plant import Finding
from estimation.totals import FIGURES, Total
from inventory.api.base import JOB_FIELDS, InventoryViewSet, ViewSet
from inventory.calculators.api import StepSerializer
from inventory.records.editing import revision_of
from reporting.runs.models import ResultFinding, ResultLine, ResultTotal, Run
from reporting.runs.reading import StoredResults
from reporting.runs.services import runs_visible_to, start_run
from reporting.runs.views import is_member, run_for
from reporting.runs.writing import TOTAL_COLUMNS


class RunSerializer(serializers.ModelSerializer[Run]):
    stale = serializers.SerializerMethodField(help_text="Whether records have changed since. For members only.")

    class Meta:
        model = Run
        fields = read_only_fields = [*JOB_FIELDS, "inventory", "line_count", "incomplete", "stale"]

    def get_stale(self, run: Run) -> bool:
        if run.status != Run.Status.DONE:
            return False
        if run.inventory_id not in self._revisions:
            is_own = is_member(self.context["request"], run)
            self._revisions[run.inventory_id] = revision_of(run.inventory) if is_own else None
        return self._revisions[run.inventory_id] not in (None, run.revision)

    @cached_property
    def _revisions(self) -> dict[int, int | None]:
        """By inventory, so that a list of its runs asks once."""
        return {}


class InventoryRunViewSet(mixins.ListModelMixin, InventoryViewSet):
    """An inventory's runs, newest first. Start one, then read it at `/runs/{id}/` until it is done or has failed."""

    queryset = Run.objects.select_related("inventory")
    serializer_class = RunSerializer
    filterset_fields = ["status"]

    @extend_schema(request=None, responses={202: RunSerializer})
    def create(self, request: Request, inventory_id: int) -> Response:
        return self.respond(start_run(inventory=self.inventory, user=self.user), 202)


class RunViewSet(mixins.RetrieveModelMixin, ViewSet):
    queryset = Run.objects.all()
    serializer_class = RunSerializer

    def scope(self, queryset: Any) -> Any:
        return runs_visible_to(self.user)


class _UnderRun(mixins.ListModelMixin, ViewSet):
    @cached_property
    def run(self) -> Run:
        return run_for(self.request, self.kwargs["run_id"])

    def scope(self, queryset: Any) -> Any:
        return queryset.filter(run=self.run)


class TotalSerializer(serializers.ModelSerializer[ResultTotal]):
    incomplete = serializers.BooleanField(read_only=True, help_text="Whether a line that it touches has no figure.")

    class Meta:
        model = ResultTotal
        fields = [*TOTAL_COLUMNS, "incomplete"]
        extra_kwargs = {name: {"allow_null": True} for name in FIGURES}

    def to_representation(self, instance: ResultTotal) -> dict[str, Any]:
        return Total(*(getattr(instance, name) for name in TOTAL_COLUMNS)).as_json()


class TotalViewSet(_UnderRun):
    """Form F for the facility. The groups VOC and HAP overlap each other and the substances: never add them.

    A total has null for its figures where none of its lines could be estimated.
    """

    queryset = ResultTotal.objects.filter(source=None)
    serializer_class = TotalSerializer
    filterset_fields = ["pollutant", "cas", "medium", "is_voc", "is_hap"]


class SourceTotalViewSet(TotalViewSet):
    """Form F by source."""

    queryset = ResultTotal.objects.exclude(source=None)
    filterset_fields = [*TotalViewSet.filterset_fields, "source"]


class LineSerializer(serializers.ModelSerializer[ResultLine]):
    class Meta:
        model = ResultLine
        fields = list(Line._fields)


class TracedLineSerializer(LineSerializer):
    trace = serializers.SerializerMethodField()

    class Meta(LineSerializer.Meta):
        fields = [*Line._fields, "trace"]

    @extend_schema_field(StepSerializer(many=True))
    def get_trace(self, row: ResultLine) -> list[dict[str, Any]]:
        line = Line(*(getattr(row, name) for name in Line._fields))
        return [step.as_json() for step in StoredResults(row.run).trace(line)]


class LineFilters(django_filters.FilterSet):
    failed = django_filters.BooleanFilter("kg", "isnull")

    class Meta:
        model = ResultLine
        fields = [
            "source",
            "material",
            "pollutant",
            "cas",
            "medium",
            "method",
            "period",
            "role",
            "subject",
            "in_voc",
            "in_hap",
        ]


class LineViewSet(mixins.RetrieveModelMixin, _UnderRun):
    """The lines that the totals add up. One line by its number comes with its trace."""

    queryset = ResultLine.objects.all()
    filterset_class = LineFilters
    lookup_field = "number"

    def get_serializer_class(self) -> type[LineSerializer]:
        return TracedLineSerializer if self.action == "retrieve" else LineSerializer


class FindingSerializer(serializers.ModelSerializer[ResultFinding]):
    class Meta:
        model = ResultFinding
        fields = list(Finding._fields)


class FindingViewSet(_UnderRun):
    """Why lines failed, and what the engine warns of."""

    queryset = ResultFinding.objects.all()
    serializer_class = FindingSerializer
    filterset_fields = ["level", "code", "sheet"]

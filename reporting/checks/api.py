"""The checks of an inventory's latest results, and the explanations of its warnings."""

from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.access import inventory_for, user_of
from inventory.api.base import JOB_FIELDS, validated
from inventory.errors import ConflictError
from inventory.models import Inventory
from inventory.records.editing import API
from reporting.checks.models import Checking, ExplanationChange
from reporting.checks.services import EXPLANATION, CheckedFinding, checked_findings, checking_of, explain, explained
from reporting.last_year import compared_with
from reporting.paging import PAGING, paged
from reporting.runs.models import Run
from reporting.runs.services import latest_results


class CheckSerializer(serializers.Serializer[Any]):
    level = serializers.ChoiceField(["error", "warning"])
    code = serializers.CharField(help_text="Names the check, and does not change.")
    sheet = serializers.CharField()
    record = serializers.CharField()
    field = serializers.CharField(allow_blank=True)
    message = serializers.CharField()
    key = serializers.CharField(help_text="Names this finding, and is the same in every run that has it.")
    explanation = serializers.CharField(allow_blank=True)
    blocks_submission = serializers.BooleanField()


class CheckReportSerializer(serializers.Serializer[Any]):
    run = serializers.IntegerField()
    stale = serializers.BooleanField(help_text="Whether records have changed since that run.")
    last_years_run = serializers.IntegerField(allow_null=True)
    blocking = serializers.IntegerField(help_text="How many findings hold up submission.")
    count = serializers.IntegerField(help_text="The findings on all pages.")
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)
    findings = CheckSerializer(many=True)


class CheckingSerializer(serializers.ModelSerializer[Checking]):
    class Meta:
        model = Checking
        fields = JOB_FIELDS


class WarningExplanationSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(max_length=EXPLANATION.max_length)


def _latest(inventory: Inventory) -> Run:
    run = latest_results(inventory)
    if run is None:
        raise ConflictError("There are no results to check yet. Estimate the inventory first.")
    return run


def _finding(inventory: Inventory, key: str) -> CheckedFinding:
    for finding in checked_findings(_latest(inventory)):
        if finding.key == key:
            return finding
    raise Http404("The latest results have no finding with this key.")


class Checks(APIView):
    """What the checks found in the latest results, errors first.

    409 where there are no results yet. 202 means that a worker is still checking a large run: ask again.
    """

    @extend_schema(parameters=PAGING, responses={200: CheckReportSerializer, 202: CheckingSerializer})
    def get(self, request: Request, inventory_id: int) -> Response:
        inventory = inventory_for(request, inventory_id)
        run, previous = _latest(inventory), compared_with(inventory).run
        checking = checking_of(run)
        if not checking.is_done:
            return Response(CheckingSerializer(checking).data, status=202)
        findings = explained(checking)
        shown, links = paged(request, findings)
        report = {
            "run": run.pk,
            "stale": run.is_stale,
            "last_years_run": previous.pk if previous else None,
            "blocking": sum(finding.blocks_submission for finding in findings),
            "findings": shown,
        }
        return Response(CheckReportSerializer(report | links).data)


class WarningExplanation(APIView):
    """Write or take back the explanation of a warning. The results stay fresh. 409 while the inventory is locked."""

    @extend_schema(request=WarningExplanationSerializer, responses=CheckSerializer)
    def put(self, request: Request, inventory_id: int, key: str) -> Response:
        inventory = inventory_for(request, inventory_id)
        finding, text = _finding(inventory, key), validated(request, WarningExplanationSerializer)["text"]
        explain(inventory=inventory, key=finding.key, text=text, user=user_of(request), via=API)
        return Response(CheckSerializer(_finding(inventory, key)).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, inventory_id: int, key: str) -> Response:
        inventory = inventory_for(request, inventory_id)
        explain(inventory=inventory, key=_finding(inventory, key).key, text="", user=user_of(request), via=API)
        return Response(status=204)


class ExplanationChangeSerializer(serializers.ModelSerializer[ExplanationChange]):
    user = serializers.EmailField(source="user.email")

    class Meta:
        model = ExplanationChange
        exclude = ["inventory"]


class ExplanationHistory(generics.ListAPIView[ExplanationChange]):
    """Who changed which explanation, when, and from what to what. Newest first."""

    queryset = ExplanationChange.objects.none()
    serializer_class = ExplanationChangeSerializer
    filter_backends = ()

    def get_queryset(self) -> Any:
        return inventory_for(self.request, self.kwargs["inventory_id"]).explanation_changes.select_related("user")

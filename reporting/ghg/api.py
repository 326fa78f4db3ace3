"""The greenhouse gas figures as data."""

from typing import Any

from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from estimation.ghg.assessment import Tally
from estimation.ghg.library import edition
from estimation.ghg.rule import EDITIONS, THRESHOLD_T
from estimation.ghg.workings import Emission
from estimation.plant import Finding
from inventory.access import inventory_for
from reporting.ghg.standing import THRESHOLD_NOTE, Standing, standing_in, standing_now
from reporting.kept.lists import kept_value
from reporting.last_year import last_years_revision
from reporting.runs.services import run_data
from reporting.runs.views import run_for


def _fields(texts: str = "", numbers: str = "") -> dict[str, Any]:
    return {name: serializers.CharField(allow_blank=True) for name in texts.split()} | {
        name: serializers.FloatField(allow_null=True) for name in numbers.split()
    }


class GhgSummarySerializer(serializers.Serializer[Any]):
    edition = serializers.ChoiceField(list(EDITIONS))
    co2e_t = serializers.FloatField(allow_null=True, help_text="Metric tons. It leaves out what has no figure.")
    marks = serializers.CharField(help_text="Any of incomplete, provisional and unconfirmed.")
    provisional = serializers.ListField(child=serializers.CharField(), help_text="Each table that stands in.")
    why_uncertifiable = serializers.CharField(help_text="Empty where the report can be certified.")
    threshold_t = serializers.FloatField()
    threshold_note = serializers.CharField()
    fabs = inline_serializer("GhgFabTotal", _fields("fab marks", "co2e_t effective_dre"), many=True)
    consumption = inline_serializer("GhgConsumption", _fields("fab ledger gas", "kg"), many=True)
    emissions = inline_serializer(
        "GhgEmission",
        _fields("fab record gas cas process_type process formed_from basis marks error", "kg unabated_kg gwp co2e_t"),
        many=True,
    )
    findings = inline_serializer("GhgFinding", _fields(" ".join(Finding._fields)), many=True)


def _emission(one: Emission) -> dict[str, Any]:
    return {
        "fab": one.fab.label,
        "record": one.row.label,
        "gas": one.gas.name,
        "cas": one.gas.cas,
        "formed_from": one.origin,
        "marks": Tally([one]).marks,
        "error": one.error.message if one.error else "",
        "gwp": one.gwp.value if one.gwp else None,
    } | {name: getattr(one, name) for name in ("process_type", "process", "basis", "kg", "unabated_kg", "co2e_t")}


def _summary(standing: Standing) -> Any:
    tally = standing.tally
    fabs = {fab.label: tally.of_fab(fab) for fab in standing.plant.rows("ghg_fabs")}
    summary = {
        "edition": edition(standing.plant),
        "co2e_t": tally.co2e_t,
        "marks": tally.marks,
        "provisional": tally.provisional,
        "why_uncertifiable": standing.why_uncertifiable,
        "threshold_t": THRESHOLD_T,
        "threshold_note": THRESHOLD_NOTE,
        "fabs": [
            {"fab": fab, "marks": own.marks, "co2e_t": own.co2e_t, "effective_dre": own.effective_dre}
            for fab, own in fabs.items()
        ],
        "consumption": [
            {"fab": ledger.fab.label, "ledger": ledger.row.label, "gas": ledger.gas.name, "kg": kg}
            for ledger, kg in standing.consumption
        ],
        "emissions": [_emission(one) for one in tally.emissions],
        "findings": standing.findings,
    }
    return GhgSummarySerializer(summary).data


class InventorySummary(APIView):
    """Subpart I figures from the records as they are now, with opening stocks checked against last year's inventory."""

    @extend_schema(responses=GhgSummarySerializer)
    def get(self, request: Request, inventory_id: int) -> Response:
        return Response(_summary(standing_now(inventory_for(request, inventory_id))))


class RunSummary(APIView):
    """Subpart I figures from the records of one run."""

    @extend_schema(responses=GhgSummarySerializer)
    def get(self, request: Request, run_id: int) -> Response:
        run = run_for(request, run_id)
        subject = ["greenhouse gases", last_years_revision(run.inventory), run.submissions.exists()]
        return Response(kept_value(run, subject, lambda: _summary(standing_in(run_data(run, {})))))

"""A run's closure and NPI report as JSON. Every mass is in kg."""

from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from estimation.context import AUSTRALIA
from reporting.closure import places
from reporting.closure.document import ledger_of, omissions
from reporting.kept.lists import kept_value
from reporting.npi.report import list_note, not_screened, screened_in
from reporting.npi.screening import OUTCOMES, REPORTED_PLACES, Screened
from reporting.printed.sources import FormData
from reporting.runs.views import data_of, run_for

_NO_FIGURE = "Null where it has no figure."


def _texts(help_text: str, **more: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text, **more)


def _masses(keys: dict[str, str]) -> serializers.DictField:
    return serializers.DictField(child=serializers.FloatField(), help_text=f"kg by any of: {', '.join(keys)}.")


class ClosureAccountSerializer(serializers.Serializer[Any]):
    substance = serializers.CharField(source="name")
    cas = serializers.CharField(allow_blank=True)
    came_in_kg = serializers.FloatField(source="known_came_in", allow_null=True, help_text=_NO_FIGURE)
    origins = _masses(places.ORIGINS)
    destinations = _masses(places.DESTINATIONS)
    unaccounted_kg = serializers.FloatField(
        source="known_unaccounted",
        allow_null=True,
        help_text=f"Negative where more went out than came in. {_NO_FIGURE}",
    )
    gaps = _texts("Why some masses have no figure. With any, the account is incomplete.", source="errors")


class ClosureSerializer(serializers.Serializer[Any]):
    stale = serializers.BooleanField()
    omissions = _texts("What is in no account.")
    substances = ClosureAccountSerializer(many=True)


class NpiFigureSerializer(serializers.Serializer[Any]):
    destination = serializers.ChoiceField(list(REPORTED_PLACES))
    kg = serializers.FloatField(source="known_kg", allow_null=True, help_text=_NO_FIGURE)
    technique = serializers.CharField()
    rating = serializers.CharField(allow_blank=True, help_text="A to E, or U for an unrated factor.")
    mark = serializers.CharField(allow_blank=True, help_text="A caution, such as upper-bound.")
    incomplete = serializers.BooleanField()


class NpiScreeningSerializer(serializers.Serializer[Any]):
    substance = serializers.CharField(source="listed.name")
    cas = serializers.CharField(source="listed.cas", allow_blank=True)
    categories = _texts("Empty where they are not known.", source="listed.categories")
    usage_kg = serializers.FloatField(source="known_usage_kg", allow_null=True, help_text=_NO_FIGURE)
    threshold_kg = serializers.FloatField(source="listed.threshold_kg", allow_null=True)
    outcome = serializers.ChoiceField(list(OUTCOMES))
    emissions_kg = serializers.SerializerMethodField(help_text="To air, water and land.")
    transfers_kg = serializers.SerializerMethodField()
    figures = NpiFigureSerializer(source="parts", many=True)
    gaps = _texts("Why the figures may be too low, or why the outcome is undecided.")

    def get_emissions_kg(self, screened: Screened) -> float | None:
        return screened.known_kg_to(*places.EMISSIONS)

    def get_transfers_kg(self, screened: Screened) -> float | None:
        return screened.known_kg_to(*places.TRANSFERS)


class NpiReportSerializer(serializers.Serializer[Any]):
    stale = serializers.BooleanField()
    omissions = _texts("What is not screened.")
    substance_list = serializers.CharField(help_text="Which list was screened against.")
    substances = NpiScreeningSerializer(many=True)


def _closure(data: FormData) -> Any:
    found = {"stale": data.is_stale, "omissions": omissions(data), "substances": ledger_of(data).accounts}
    return ClosureSerializer(found).data


def _npi_report(data: FormData) -> Any:
    found = {"stale": data.is_stale, "omissions": not_screened(data), "substance_list": list_note(data)}
    return NpiReportSerializer(found | {"substances": screened_in(data)}).data


class Closure(APIView):
    """For each substance, what came in, where it went and what is unaccounted for."""

    @extend_schema(responses=ClosureSerializer)
    def get(self, request: Request, run_id: int) -> Response:
        data = data_of(request, run := run_for(request, run_id))
        return Response(kept_value(run, ["closure", data.is_stale], lambda: _closure(data)))


class NpiReport(APIView):
    """Each listed substance's usage against its threshold, and its emissions. For Australian inventories only."""

    @extend_schema(responses=NpiReportSerializer)
    def get(self, request: Request, run_id: int) -> Response:
        data = data_of(request, run := run_for(request, run_id))
        if data.context.programme != AUSTRALIA:
            raise Http404
        return Response(kept_value(run, ["npi", data.is_stale], lambda: _npi_report(data)))

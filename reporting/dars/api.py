"""A run's DARS scores. Adjust them with the records under `/inventories/{id}/dars_adjustments/`."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from estimation.dars.defaults import ATTRIBUTES, SIDES
from estimation.dars.scoring import Scored
from estimation.errors import InvalidInputsError
from reporting.dars.kept import RunScores
from reporting.runs.models import Run
from reporting.runs.views import run_for


class DarsScoreSerializer(serializers.Serializer[Any]):
    low = serializers.FloatField()
    high = serializers.FloatField()


class DarsTotalSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    name = serializers.CharField()
    kg = serializers.FloatField()
    score = DarsScoreSerializer(allow_null=True)
    scored_share = serializers.FloatField(help_text="The fraction of the mass that has a score.")
    incomplete = serializers.BooleanField()


class DarsAttributeSerializer(serializers.Serializer[Any]):
    attribute = serializers.ChoiceField(list(ATTRIBUTES))
    factor = DarsScoreSerializer(allow_null=True)
    activity = DarsScoreSerializer(allow_null=True)
    score = DarsScoreSerializer(allow_null=True)
    adjusted = serializers.ListField(child=serializers.ChoiceField(SIDES))


class DarsEstimateSerializer(serializers.Serializer[Any]):
    sheet = serializers.CharField()
    record = serializers.CharField()
    lines = serializers.ListField(child=serializers.IntegerField(), help_text="The numbers of its result lines.")
    technique = serializers.CharField()
    kg = serializers.FloatField()
    share = serializers.FloatField(help_text="Its fraction of the total.")
    attributes = DarsAttributeSerializer(many=True)
    composite = DarsScoreSerializer(allow_null=True)
    gain = serializers.FloatField(help_text="share × (1 − the lower composite), or the share where there is no score.")
    reasons = serializers.ListField(child=serializers.CharField())


def _estimate(one: Scored) -> dict[str, Any]:
    rating = one.rating
    attributes = [
        {side: rating.score(attribute, side) for side in SIDES}
        | {"attribute": attribute, "score": rating.attribute_score(attribute)}
        | {"adjusted": [side for side in SIDES if rating.is_adjusted(attribute, side)]}
        for attribute in ATTRIBUTES
    ]
    return {
        "sheet": one.lines[0].sheet,
        "record": one.lines[0].record,
        "lines": [line.number for line in one.lines],
        "technique": rating.technique,
        "kg": one.kg,
        "share": one.share,
        "attributes": attributes,
        "composite": rating.composite,
        "gain": one.shortfall,
        "reasons": rating.reasons,
    }


class _Listing(generics.GenericAPIView[Run]):
    queryset = Run.objects.none()
    filter_backends = ()

    def scores(self) -> RunScores:
        return RunScores(run_for(self.request, self.kwargs["run_id"]))

    def page_of(self, items: Any, present: Any = lambda item: item) -> Response:
        page = [present(item) for item in self.paginate_queryset(items) or ()]
        return self.get_paginated_response(self.get_serializer(page, many=True).data)


class DarsTotals(_Listing):
    """The score of all releases to air, then of each total, weighted by emissions."""

    serializer_class = DarsTotalSerializer

    @extend_schema(responses=DarsTotalSerializer(many=True))
    def get(self, request: Request, run_id: int) -> Response:
        return self.page_of(self.scores().roll_ups())


class DarsEstimates(_Listing):
    """The estimates behind one total with their scores, the one that most deserves better data first."""

    serializer_class = DarsEstimateSerializer

    @extend_schema(
        parameters=[OpenApiParameter("total", str, description="The id of a total. Blank is the first.")],
        responses=DarsEstimateSerializer(many=True),
    )
    def get(self, request: Request, run_id: int) -> Response:
        scores = self.scores()
        chosen = request.GET.get("total") or next(iter(scores.names), "")
        if chosen and chosen not in scores.names:
            raise InvalidInputsError({"total": ["This run has no such total. Use an id from its DARS totals."]})
        return self.page_of(scores.ranked(chosen) if chosen else [], _estimate)

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.access import inventory_for
from reporting.overview.steps import steps_of


class OverviewStepSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    state = serializers.ChoiceField(["done", "missing", "optional"])
    summary = serializers.CharField()
    gaps = serializers.ListField(child=serializers.CharField())


class Overview(APIView):
    """What is done and what is missing, in the order in which to do it."""

    @extend_schema(responses=OverviewStepSerializer(many=True))
    def get(self, request: Request, inventory_id: int) -> Response:
        return Response(OverviewStepSerializer(steps_of(inventory_for(request, inventory_id)), many=True).data)

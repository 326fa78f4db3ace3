"""A tool test's factor, and the example library."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from estimation.site_factors.examples import COLUMNS, example_rows
from estimation.site_factors.fields import ENCLOSURE
from estimation.site_factors.records import SITE_FACTORS, TOOL_TESTS
from inventory.access import inventory_for, user_of
from inventory.api.base import body_of
from inventory.api.cells import cells_serializer
from inventory.records.api import with_cells
from inventory.records.editing import API
from inventory.records.views import record_or_404
from inventory.site_factors import services

AdoptedFactorSerializer = cells_serializer(
    "AdoptedFactor", SITE_FACTORS.fields, id=serializers.IntegerField(), version=serializers.IntegerField()
)


class TestedStepSerializer(serializers.Serializer[Any]):
    step = serializers.CharField(source="name")
    used_lb_per_wafer = serializers.FloatField(source="mean_used")
    emitted_lb_per_wafer = serializers.FloatField(source="mean_emitted")
    run_factors = serializers.ListField(child=serializers.FloatField())
    deviation = serializers.FloatField(allow_null=True, help_text="The sample standard deviation of the run factors.")
    relative_deviation = serializers.FloatField(allow_null=True, help_text="In percent of their mean.")


class TestedFactorSerializer(serializers.Serializer[Any]):
    factor = serializers.FloatField()
    abated_factor = serializers.FloatField(allow_null=True)
    steps = TestedStepSerializer(many=True)


class ExampleFactorSerializer(serializers.Serializer[Any]):
    table = serializers.CharField()
    precursor = serializers.CharField()
    pollutant = serializers.CharField(allow_blank=True)
    use = serializers.CharField(allow_blank=True)
    factors = serializers.DictField(child=serializers.CharField(), help_text="By column, or site. A dash is not used.")
    note = serializers.CharField(allow_blank=True)


class ExampleLibrarySerializer(serializers.Serializer[Any]):
    citation = serializers.CharField()
    rows = ExampleFactorSerializer(many=True)


class CopiedFactorsSerializer(serializers.Serializer[Any]):
    added = serializers.IntegerField()
    left_out = serializers.IntegerField(help_text="Those for which the library already has a factor.")


class ToolTestFactor(APIView):
    @extend_schema(responses=TestedFactorSerializer)
    def get(self, request: Request, inventory_id: int, pk: int) -> Response:
        """The test's factor and the spread of its runs. 409 while its records give none."""
        test = record_or_404(inventory_for(request, inventory_id), TOOL_TESTS.sheet, pk)
        return Response(TestedFactorSerializer(services.tested(test)).data)

    @extend_schema(request=cells_serializer("Adoption", services.ADOPTION), responses={201: AdoptedFactorSerializer})
    def post(self, request: Request, inventory_id: int, pk: int) -> Response:
        """Add the test's factor to the library, as its next version."""
        test = record_or_404(inventory_for(request, inventory_id), TOOL_TESTS.sheet, pk)
        factor = services.adopt_test(test=test, values=body_of(request), user=user_of(request), via=API)
        return Response(AdoptedFactorSerializer(with_cells(factor)).data, status=201)


class ExampleLibrary(APIView):
    @extend_schema(responses=ExampleLibrarySerializer)
    def get(self, request: Request, inventory_id: int) -> Response:
        """Another site's factors, which include that site's controls."""
        inventory_for(request, inventory_id)
        rows = [
            row | {"factors": {name: row[name] for name in (*COLUMNS, "site") if row[name]}} for row in example_rows()
        ]
        return Response(ExampleLibrarySerializer({"citation": ENCLOSURE, "rows": rows}).data)

    @extend_schema(request=cells_serializer("ExampleCopy", services.EXAMPLE_COPY), responses=CopiedFactorsSerializer)
    def post(self, request: Request, inventory_id: int) -> Response:
        """Copy one column into the library, marked as another site's figures."""
        inventory = inventory_for(request, inventory_id)
        added, left_out = services.copy_example(
            inventory=inventory, values=body_of(request), user=user_of(request), via=API
        )
        return Response({"added": added, "left_out": left_out})
